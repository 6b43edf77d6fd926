using static System.FormattableString;

namespace GraphFields.Tests.IO;

public class ClockChangeTests : SeriesFolder
{
    [Fact]
    public void OffsetsSpaceTheRowsInUtc()
    {
        var data = Series(Night("01:00+02:00|02:00+02:00|02:00+01:00|03:00+01:00"));

        Assert.Equal(("a1|a2|a3|a4", "2024-10-27 04:00+01:00"), (Show(data), data.TimeAt(4)));
        Assert.Equal(["01:00", "02:00", "02:00", "03:00"], Enumerable.Range(0, 4).Select(row => Clock(data, row)[11..]));
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void ALoneRowInUtcDoesNotMoveTheClock()
    {
        var data = Series(Night("08:00+01:00|08:00Z|10:00+01:00"));

        Assert.Equal(("a1|a2|a3", "2024-10-27 09:00"), (Show(data), Clock(data, 1)));
    }

    [Theory]
    [InlineData("2024-03-30T00:00+01:00|2024-03-31T00:00+01:00|2024-04-01T00:00+02:00|2024-04-02T00:00+02:00", 1, "04-03")]
    [InlineData("2024-03-18T00:00+01:00|2024-03-25T00:00+01:00|2024-04-01T00:00+02:00|2024-04-08T00:00+02:00", 7, "04-15")]
    public void DaysAndWeeksStayRegularAcrossAChange(string labels, int days, string next)
    {
        var data = Series(Wide(labels));

        Assert.Equal(("a1|a2|a3|a4", TimeSpan.FromDays(days)), (Show(data), data.Timeline!.Step));
        Assert.Equal(($"2024-{next}T00:00+02:00", $"2024-{next} 00:00"), (data.TimeAt(4), Clock(data, 4)));
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("01:00|02:00|02:00|03:00", "a1|a2|a3|a4", "04:00")]
    [InlineData("03:00|02:00|02:00|01:00", "a4|a3|a2|a1", "04:00")]
    [InlineData("01:30|02:00|02:30|02:00|02:30|03:00", "a1|a2|a3|a4|a5|a6", "03:30")]
    [InlineData("01:30|02:00|02:00|02:30|02:30|03:00", "a1|a2|a4|a3|a5|a6", "03:30")]
    [InlineData("02:00|02:30|03:00|02:30|03:00|03:30", "a1|a2|a3|a4|a5|a6", "04:00")]
    [InlineData("01:45|02:15|02:30|02:45|02:00|02:15|02:45|03:00", "a1||a2|a3|a4|a5|a6||a7|a8", "03:15")]
    [InlineData("02:30|02:45|02:00|02:15|02:30|02:45|03:00", "a1|a2|a3|a4|a5|a6|a7", "03:15")]
    public void ARepeatedHourBecomesTwo(string times, string readings, string next)
    {
        var data = Series(Night(times));

        Assert.Equal((readings, $"2024-10-27 {next}"), (Show(data), data.TimeAt(data.Readings.RowCount)));
        Assert.All(Enumerable.Range(0, data.Readings.RowCount + 1), row => Assert.Equal(data.TimeAt(row), Clock(data, row)));
        Assert.Contains(data.Warnings, warning => warning.Contains("comes twice", StringComparison.Ordinal));
        Assert.DoesNotContain(data.Warnings, warning => warning.Contains("repeat", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("13:00|14:00|14:00|15:00", "a1|a2 a3|a4")]
    [InlineData("02:00|02:15|02:15|02:30", "a1|a2 a3|a4")]
    [InlineData("01:00|02:00|03:00|01:00|02:00|03:00", "a1 a4|a2 a5|a3 a6")]
    public void OtherRepeatsAreFurtherReadings(string times, string readings)
    {
        var data = Series(Night(times));

        Assert.Equal(readings, Show(data));
        AssertWarning("repeat an earlier time", data.Warnings);
    }

    [Theory]
    [InlineData("1a 1b 2a 2b 2a 2b 3a", "a1 b2|a3 b4|a5 b6|a7")]
    [InlineData("1a 2a 2a 3a 1b 2b 2b", "a1 b5|a2 b6|a3 b7|a4")]
    [InlineData("1a 1b 1c 2b 2c 2a 2b 2c 3a", "a1 b2 c3|b4 c5|a6 b7 c8|a9")]
    [InlineData("1a 1b 1c 2a 2b 2c 2a 2b 3a", "a1 b2 c3|a4 b5 c6|a7 b8|a9")]
    [InlineData("1a 1b 1c 2a 2c 2a 2b 2c 3a", "a1 b2 c3|a4 c5|a6 b7 c8|a9")]
    public void ALongTablesAbsentRowsShiftNoReading(string rows, string readings)
    {
        var data = Series(Long(rows));

        Assert.Equal(readings, Show(data));
        AssertWarning("comes twice", data.Warnings);
    }

    [Fact]
    public void AnEmptyCellKeepsItsPass() => Assert.Equal(
        "a1 b2|b3|a4|a5 b6",
        Show(Series("time,a,b\n2024-10-27 01:00,1,2\n2024-10-27 02:00,,3\n2024-10-27 02:00,4,\n2024-10-27 03:00,5,6\n")));

    [Fact]
    public void ARowThatCouldBeInEitherPassIsNamed()
    {
        Assert.Contains("line 11:", Refusal(Long("1a 2a 2a 3a 1b 2b 2b 3b 1c 2c 3c")));
        Assert.Contains("which time round", Refusal(Night("01:00|02:00|02:00|02:00|03:00")));
    }

    [Fact]
    public void TwoYearsOfLocalHoursHaveTwoRepeatsAndTwoGaps()
    {
        DateTime[] changes =
            [new(2023, 3, 26, 2, 0, 0), new(2023, 10, 29, 2, 0, 0), new(2024, 3, 31, 2, 0, 0), new(2024, 10, 27, 2, 0, 0)];
        string[] labels = [.. Enumerable.Range(0, 731 * 24).Select(hour => new DateTime(2023, 1, 1).AddHours(hour))
            .Select(time => Invariant($"{time.AddHours(changes.Count(change => change <= time) % 2):yyyy-MM-dd HH:mm}"))];

        var data = Series(Wide(string.Join('|', labels)));

        Assert.Equal((labels.Length + 2, labels.Length), (data.Readings.RowCount, data.Readings.Count));
        Assert.Equal(Enumerable.Range(1, labels.Length).Select(i => (double)i), data.Readings.AllValues.ToArray());
        Assert.Equal(data.Times, Enumerable.Range(0, data.Readings.RowCount).Select(row => Clock(data, row)));
    }

    private static string Night(string times) => Wide(string.Join('|', times.Split('|').Select(time => $"2024-10-27 {time}")));

    /// <summary>A long table from rows such as 2a, for the node a at 02:00, which read 1, 2, 3...</summary>
    private static string Long(string rows) => "time,node,value\n"
        + string.Concat(rows.Split(' ').Select((row, i) => Invariant($"2024-10-27 0{row[0]}:00,{row[1]},{i + 1}\n")));
}
