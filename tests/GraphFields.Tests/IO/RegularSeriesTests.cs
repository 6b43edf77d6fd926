using System.Globalization;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

public class RegularSeriesTests : SeriesFolder
{
    [Theory]
    [InlineData("08:10|08:00|08:05", "a2|a3|a1", null)]
    [InlineData("00:05|00:00|23:55", "a3|a2|a1", null)]
    [InlineData("08:00|08:05|08:20|08:25", "a1|a2|||a3|a4", "2 of the 6 times have no row, and are gaps. The first is \"08:10\"")]
    [InlineData("08:00|8:00:00|08:05", "a1 a2|a3", "1 of the rows repeat")]
    [InlineData("08:00|08:05|08:05|08:10", "a1|a2 a3|a4", "1 of the rows repeat")]
    [InlineData("08:00:02|08:04:57|08:10:01|08:15:00", "a1|a2|a3|a4", "moved 2 of the times")]
    [InlineData("08:00:00|08:00:31|08:00:59|08:01:30|08:02:00", "a1|a2|a3|a4|a5", null)]
    [InlineData("08:00:00|08:01:30|08:03:00", "a1|a2|a3", null)]
    [InlineData("08:00:00.0|08:00:00.1|08:00:00.2", "a1|a2|a3", null)]
    public void RowsArePutOnTheirGrid(string labels, string readings, string? warning)
    {
        var data = Series(Wide(labels));

        Assert.Equal(readings, Show(data));
        AssertWarning(warning, data.Warnings);
    }

    [Fact]
    public void SensorsWithTheirOwnJitterShareRows()
    {
        var data = Series("time,node,value\n08:00:01,a,1\n08:00:02,b,2\n08:05:00,a,3\n08:05:01,b,4\n08:09:59,a,5\n08:10:00,b,6");

        Assert.Equal(("a1 b2|a3 b4|a5 b6", TimeSpan.FromMinutes(5)), (Show(data), data.Timeline!.Step));
    }

    [Fact]
    public void SomeHoursOfEachDayAreASeries()
    {
        var data = Series(Wide(string.Join('|',
            from day in Enumerable.Range(1, 5)
            from hour in Enumerable.Range(7, 3)
            select Invariant($"2024-01-0{day} {hour}:00"))));

        Assert.Equal((99, 4), (data.Readings.RowCount, data.Observed(24)[0]));
    }

    [Fact]
    public void AShortRunEachDayIsNotJitter()
    {
        var data = Series(Wide(string.Join('|',
            from day in Enumerable.Range(1, 4)
            from minute in Enumerable.Range(0, 6)
            select Invariant($"2024-01-0{day} 08:{minute}0"))));

        Assert.Equal((TimeSpan.FromMinutes(10), 7), (data.Timeline!.Step, data.Observed(144)[0]));
    }

    [Fact]
    public void ATableWithoutTimesIsNumberedAndTheOriginalIsUnchanged()
    {
        var table = Read("a,b\n1.5,2\n3,4\n");
        var data = table.InTime(out _)!;

        Assert.Equal(("a1.5 b2|a3 b4", null, "7"), (Show(data), data.Timeline!.Step, data.TimeAt(7)));
        Assert.Same(data, data.InTime(out _));
        Assert.Null(table.Timeline);
        Assert.Throws<InvalidOperationException>(() => table.TimeAt(0));
    }

    [Fact]
    public void ASnapshotIsNoSeries()
    {
        Assert.Null(Read("node,value\na,1\n").InTime(out string whyNot));
        Assert.Contains("snapshot", whyNot);
    }

    [Theory]
    [InlineData("08:00", "one time")]
    [InlineData("08:00|8:00", "one time")]
    [InlineData("Mon|Tue|Wed", "\"Mon\" are not")]
    [InlineData("2024-01-01|2024-02-01|2024-03-01", "months")]
    [InlineData("2024-01-31|2024-02-29|2024-03-31|2024-04-30", "months")]
    [InlineData("2021-07-01|2022-07-01|2023-07-01", "years")]
    [InlineData("2024-01|2024-02|2024-03", "months")]
    [InlineData("202311|202312|202401|202402", "months")]
    [InlineData("01/11/2023|01/12/2023|01/01/2024|01/02/2024", "months")]
    [InlineData("2024-01-03|2024-01-04|2024-02-17|2024-05-09|2024-05-30", "not equally spaced")]
    [InlineData("08:00|08:07|08:19|08:23|08:41|08:58", "not equally spaced")]
    [InlineData("00:00|08:00|16:00|00:00|08:00|16:00", "no dates")]
    [InlineData("1|2|3|90001|90002|90003", "too little")]
    public void OtherLabelsAreNoSeries(string labels, string reason)
    {
        Assert.Null(Read(Wide(labels)).InTime(out string whyNot));
        Assert.Contains(reason, whyNot);
    }

    [Theory]
    [InlineData("08:00|08:05|08:12|08:15|08:20|08:25", 4, "nearest to \"08:10\"")]
    [InlineData("2024-01-01|2024-01-02|2042-01-03|2024-01-04|2024-01-05", 4, "far from")]
    [InlineData("2024-01-01 08:00|0224-01-01 08:05|2024-01-01 08:10|2024-01-01 08:15|2024-01-01 08:20", 3, "far from")]
    [InlineData("1704182400|1704182700|1704183000|1704183300000", 5, "far from")]
    [InlineData("2023-02-26|2023-02-27|2023-02-28|2023-02-29", 5, "not a valid date")]
    [InlineData("1|2|x|4", 4, "not a number")]
    [InlineData("13/01/2024|14/01/2024|01/15/2024", 4, "another order")]
    [InlineData("2024-01-01 08:00Z|2024-01-01 09:00|2024-01-01 10:00Z", 3, "no offset")]
    [InlineData("01/02/2024|02/01/2024", 2, "1 February 2024 or on 2 January 2024")]
    public void AWrongRowOfASeriesIsNamed(string labels, int line, string fault)
    {
        string message = Refusal(Wide(labels));

        Assert.Contains(Invariant($"data.csv, line {line}:"), message);
        Assert.Contains(fault, message);
    }

    [Theory]
    [InlineData("date,time,b,a\n2024-01-02,23:00,1,\n2024-01-03,01:00,2,3\n2024-01-03,02:00,4,5\n",
        "date,time,b,a\n2024-01-02,23:00,1,100\n2024-01-03,00:00,111,110\n2024-01-03,01:00,2,3\n2024-01-03,02:00,4,5\n")]
    [InlineData("time,a\n3,\n0,1\n1,\n", "time,a\n3,130\n0,1\n1,110\n2,120\n")]
    [InlineData("time,node,value\n0,a,1\n1,a,2\n1,b,\n3,b,4\n",
        "time,node,value\n0,a,1\n0,b,101\n1,a,2\n1,b,111\n2,a,120\n2,b,121\n3,b,4\n3,a,130\n")]
    [InlineData("time,node,value\n3,a,\n0,a,1\n1,a,2\n", "time,node,value\n3,a,130\n0,a,1\n1,a,2\n2,a,120\n")]
    [InlineData("time,a\n2024-11-03 00:00,1\n2024-11-03 01:00,\n2024-11-03 01:00,\n2024-11-03 03:00,2\n2024-11-03 04:00,3\n",
        "time,a\n2024-11-03 00:00,1\n2024-11-03 01:00,110\n2024-11-03 01:00,120\n2024-11-03 02:00,130\n2024-11-03 03:00,2\n"
        + "2024-11-03 04:00,3\n")]
    public void AFilledTableGainsItsMissingTimes(string text, string filled)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);

        Series(text).WriteFilled(output, (row, vertex) => 100 + (10 * row) + vertex);

        Assert.Equal(filled, output.ToString());
    }
}
