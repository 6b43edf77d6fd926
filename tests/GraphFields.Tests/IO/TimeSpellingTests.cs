using System.Globalization;

namespace GraphFields.Tests.IO;

public class TimeSpellingTests : SeriesFolder
{
    [Theory]
    [InlineData("yyyy-MM-ddTHH:mm:ss")]
    [InlineData("yyyy-MM-dd HH:mm")]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fff'Z'")]
    [InlineData("yyyy-MM-dd HH:mm:ss.fffffff'00+05:30'")]
    [InlineData("yyyy-MM-dd HH:mm:ss'-08'")]
    [InlineData("yyyy-MM-dd HH:mm:ss' -0800'")]
    [InlineData("yyyy-MM-dd HH:mm' UTC'")]
    [InlineData("yyyy/MM/dd HH:mm")]
    [InlineData("dd/MM/yyyy HH:mm")]
    [InlineData("MM/dd/yyyy HH:mm:ss")]
    [InlineData("dd.MM.yyyy HH:mm")]
    [InlineData("dd.MM.yy HH:mm")]
    [InlineData("M/d/yy H:mm")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("M/d/yyyy htt")]
    [InlineData("dd-MMM-yyyy HH:mm")]
    [InlineData("ddMMMyyyy:HH:mm:ss")]
    [InlineData("MMMM d, yyyy h:mm tt")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'")]
    [InlineData("HH:mm dd/MM/yyyy")]
    [InlineData("yyyyMMddHH")]
    [InlineData("yyyyMMddHHmm")]
    [InlineData("yyyyMMddHHmmss")]
    [InlineData("yyyyMMddTHHmmss'Z'")]
    [InlineData("yyyy-MM-dd H")]
    [InlineData("yyyy-MM-dd HHmm")]
    public void HoursAreReadAndContinuedInTheirOwnSpelling(string format) => Check(format, new(2024, 3, 31, 8, 0, 0), 1);

    [Theory]
    [InlineData("yyyy-MM-dd", 1)]
    [InlineData("yyyy-MM-dd", 7)]
    [InlineData("yyyyMMdd", 1)]
    [InlineData("d/M/yyyy", 1)]
    [InlineData("MM/dd/yy", 7)]
    [InlineData("dddd, d MMMM yyyy", 1)]
    public void DaysAreReadAndContinuedInTheirOwnSpelling(string format, int days) => Check(format, new(2024, 2, 20), 24 * days);

    [Theory]
    [InlineData("time", "1704182400|1704182700|1704183300", "2024-01-02 08:00", "1704183000|1704183600")]
    [InlineData("time", "1704182400000|1704182700000|1704183300000", "2024-01-02 08:00", "1704183000000|1704183600000")]
    [InlineData("time", "45293.33333|45293.33681|45293.34375", "2024-01-02 08:00", "45293.34028|45293.34722")]
    [InlineData("time", "45293,25|45293,5|45294", "2024-01-02 06:00", "45293,75|45294,25")]
    [InlineData("date", "45293|45294|45296", "2024-01-02 00:00", "45295|45297")]
    [InlineData("time", "08:00|08:05|08:15", "2001-01-01 08:00", "08:10|08:20")]
    [InlineData("time", "23:50|23:55|00:05", "2001-01-01 23:50", "00:00|00:10")]
    [InlineData("time", "2024-01-02 23:00|2024-01-02 24:00|2024-01-03 02:00", "2024-01-02 23:00",
        "2024-01-03 01:00|2024-01-03 03:00")]
    [InlineData("time", "2024-01-02 23:00|2024-01-03|2024-01-03 02:00", "2024-01-02 23:00", "2024-01-03 01:00|2024-01-03 03:00")]
    [InlineData("time", "0|5|15", "", "10|20")]
    [InlineData("time", "-2|-1|1", "", "0|2")]
    [InlineData("time", "0.1|0.2|0.4", "", "0.3|0.5")]
    [InlineData("year", "2019|2020|2022", "", "2021|2023")]
    [InlineData("step", "45293|45294|45296", "", "45295|45297")]
    public void AMissingRowAndTheNextGetLabels(string header, string labels, string start, string added)
    {
        var data = Series(Wide(labels, header));

        Assert.Equal(("a1|a2||a3", start, added), (Show(data), Clock(data, 0), $"{data.TimeAt(2)}|{data.TimeAt(4)}"));
    }

    [Fact]
    public void HoursNumberedFromOneEndTheDayAt24()
    {
        var data = Series("date,hour,a\n2024-01-02,23,1\n2024-01-02,24,2\n2024-01-03,1,3\n");

        Assert.Equal(("2024-01-03 00:00", "2024-01-03 24"), (Clock(data, 1), data.TimeAt(25)));
    }

    [Theory]
    [InlineData("01/02/2024|02/02/2024|03/02/2024", "2024-02-01 00:00", "3 February 2024")]
    [InlineData("02/01/2024|02/02/2024|02/03/2024", "2024-02-01 00:00", "3 February 2024")]
    [InlineData("01/02/2024 23:00|02/02/2024 00:00|02/02/2024 01:00", "2024-02-01 23:00", "2 February 2024")]
    [InlineData("01/02/2024 08:00|01/02/2024 09:00", "2024-02-01 08:00", "1 February 2024")]
    [InlineData("01/02/2024 8:00 AM|01/02/2024 9:00 AM", "2024-01-02 08:00", "2 January 2024")]
    [InlineData("01.02.2024 08:00|01.02.2024 09:00", "2024-02-01 08:00", null)]
    [InlineData("02/12/2024|02/13/2024", "2024-02-12 00:00", null)]
    public void AnOrderOfDayAndMonthThatIsNotCertainIsAnnounced(string labels, string start, string? warning)
    {
        var data = Series(Wide(labels));

        Assert.Equal(start, Clock(data, 0));
        AssertWarning(warning, data.Warnings);
    }

    private void Check(string format, DateTime start, int hours)
    {
        string Label(int row) => start.AddHours(hours * row).ToString(format, CultureInfo.InvariantCulture);
        string text = Wide(string.Join('|', Enumerable.Range(0, 30).Where(row => row != 20).Select(Label)));
        var culture = CultureInfo.CurrentCulture;
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (foreign.DateTimeFormat.DateSeparator, foreign.DateTimeFormat.PMDesignator) = ("!", "nm");
        CultureInfo.CurrentCulture = foreign;
        try
        {
            var data = Series(text);

            Assert.Equal((start, TimeSpan.FromHours(hours)), (data.Timeline!.ClockAt(0), data.Timeline.Step));
            Assert.Equal(Enumerable.Range(0, 30).Select(Label), data.Times);
            Assert.Equal(Enumerable.Range(0, 400).Select(Label), Enumerable.Range(0, 400).Select(data.TimeAt));
            Assert.Equal((double.NaN, 21), (data.Observed(20)[0], data.Observed(21)[0]));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
