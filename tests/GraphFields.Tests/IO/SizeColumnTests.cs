using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

/// <summary>Exposures, trials and known errors, on their way from a table to a dataset.</summary>
public class SizeColumnTests : ScratchFolder
{
    private static readonly DataOptions Exposure = new() { ExposureColumn = "size" };

    [Theory]
    [InlineData("node,Size,cases\na,2.5,7\nb,4,\nc,8,0\n")]
    [InlineData("size;node;cases\n2,5;a;7\n4;b;NA\n8;c;0\n")]
    public void ASizeIsNotTheReadingAndIsKeptWithoutOne(string table)
    {
        var file = Read(table, Exposure);
        var data = file.ToDataset();

        Assert.Empty(file.Warnings);
        Assert.Equal([7, 0], data.Readings.Values(0).ToArray());
        Assert.Equal([2.5, 4, 8], file.Sizes!.Values(0).ToArray());
        Assert.Equal((SizeKind.Exposure, 4), (data.Sizes!.Kind, data.Sizes.At(0, 1)));
    }

    [Fact]
    public void RepeatsKeepTheirOwnSizesInTheFilesRowsAndInTheSeries()
    {
        var random = new Random(1);
        var lines = Enumerable.Range(1, 600).Select(size => Invariant(
            $"2024-01-0{"1246357"[random.Next(6)]},{"abc"[random.Next(3)]},{(size % 4 == 0 ? "" : size - 1)},{size}\n"));
        var file = Read("date,node,value,size\n" + string.Concat(lines), new() { TrialsColumn = "size" });

        foreach (var use in (TimeUse[])[TimeUse.IfAsked, TimeUse.Required])
        {
            var data = file.Arrange(use: use).Data;
            var readings = new Exposures(data.Sizes).Of(data.Readings).ToList();
            Assert.Equal((SizeKind.Trials, 450), (data.Sizes!.Kind, readings.Count));
            Assert.All(readings, reading => Assert.Equal(reading.Value + 1, reading.Size));
        }
    }

    [Fact]
    public void ARastersTableHasSizesAndCategories()
    {
        var file = DataFile.ReadRaster(
            Save("r.csv", "row,col,size,cases,soil\n1,1,5,4,clay\n0,0,2,1,sand\n0,1,3,,\n1,0,4,3,sand\n"),
            Exposure with { Covariates = ["soil"] });

        Assert.Equal([1, 3, 4], file.Readings.Values(0).ToArray());
        Assert.Equal([2, 3, 4, 5], file.ToDataset().Sizes!.Table.Values(0).ToArray());
        Assert.Equal(["sand", null, "sand", "clay"], file.Covariates.Labels("soil").AsEnumerable());
    }

    [Fact]
    public void NoCasesAmongNobodyAreLeftOut()
    {
        var file = Read("node,cases,size\na,0,0\nb,3,9\n", Exposure);

        Assert.Equal([1], file.Readings.Vertices(0).ToArray());
        AssertWarning("line 2: the exposure is 0", file.Warnings);
    }

    [Fact]
    public void AMissingKnownErrorIsTheMedian()
    {
        var file = Read("node,value,size\na,-1.5,1\nb,2,\nc,3,5\nd,4,2\n", new() { KnownErrorColumn = "size" });

        Assert.Equal([1, 2, 5, 2], file.Sizes!.Values(0).ToArray());
        Assert.Equal(SizeKind.KnownError, file.ToDataset().Sizes!.Kind);
        AssertWarning("line 3: a reading has no known error", file.Warnings);
    }

    [Theory]
    [InlineData("exposure", "3,-2", "an exposure cannot be negative")]
    [InlineData("exposure", ",-2", "an exposure cannot be negative")]
    [InlineData("exposure", "3,0", "a count of 3 cannot arise from an exposure of 0")]
    [InlineData("exposure", "3,", "this count has no exposure")]
    [InlineData("exposure", "-3,2", "a count cannot be negative")]
    [InlineData("exposure", "3,many", "\"many\" in column \"size\" is not a number")]
    [InlineData("trials", "3,2", "there cannot be 3 successes in 2 trials")]
    [InlineData("trials", "1,2.5", "a number of trials is a whole number")]
    [InlineData("trials", "0.5,2", "successes are a whole number")]
    [InlineData("error", "3,0", "a known error is a standard deviation above 0")]
    public void AFaultIsNamedWithItsLine(string kind, string cells, string cause)
    {
        var options = kind == "exposure" ? Exposure
            : kind == "trials" ? new() { TrialsColumn = "size" }
            : new() { KnownErrorColumn = "size" };

        var fault = Assert.Throws<GraphFieldsException>(() => Read($"node,value,size\na,1,2\nb,{cells}\n", options));

        Assert.Contains("data.csv, line 3: " + cause, fault.Message);
    }

    [Theory]
    [InlineData("node,value\na,1\n", null, "there is no column \"size\"")]
    [InlineData("node,size\na,1\n", "size", "cannot be the exposure too")]
    [InlineData("node,size\na,1\n", null, "there is no column of readings")]
    [InlineData("time,a,b,c\n1,1,2,3\n", null, "no column for --exposure")]
    public void TheColumnMustBeThereAndHaveNoOtherUse(string table, string? value, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<GraphFieldsException>(() => Read(table, Exposure with { ValueColumn = value })).Message);

    private DataFile Read(string table, DataOptions options) =>
        DataFile.Read(Save("data.csv", table), GraphFile.Read(Save("roads.csv", "from,to\na,b\nb,c\nc,d\n")), options);
}
