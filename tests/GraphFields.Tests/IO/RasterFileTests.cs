using FsCheck.Xunit;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class RasterFileTests : ScratchFolder
{
    private const string Header = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n";

    /// <summary>The rows 1.5, gap, 3 and 4.5, 5.5, 6.5, as different programs write them.</summary>
    private static readonly string[] Spellings =
    [
        Header + "NODATA_value -1\n1.5 -1 3\n4.5 5.5 6.5\n",
        Header + "1.5 -9999.0 3 4.5\n5.5\n\n6.5",
        "CELLSIZE\t0,5\r\nNROWS 2\r\nYLLCENTER 1\r\nXLLCENTER 1\r\nNCOLS 3\r\nNODATA_VALUE nan\r\n 1,500 NaN "
        + "3\r\n 4,5 5,5 6,5\r\n",
        Header + "nodata_value -3.4028234663852886e+38\n1.5 -3.402823e+38 3\n4.5 5.5 6.5\n",
        "1.5,,3\n4.5,5.5,6.5\n",
        "  1.5  nan  3\n  4.5  5.5  6.5\n",
        "1,5;NA;3\n4,5;5,5;6,5\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,NA,3\n\"2\",4.5,5.5,6.5\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1.5 NA 3\n\"2\" 4.5 5.5 6.5\n",
        "V1,V2,V3\n1.5,NA,3\n4.5,5.5,6.5\n",
        ",0,1,2\n0,1.5,,3\n1,4.5,5.5,6.5\n",
        "row,col,value\n0,0,1.5\n0,2,3\n1,0,4.5\n1,1,5.5\n1,2,6.5\n",
        "Value;Column;Row\n6,5;7;-3\n5,5;6;-3\n4,5;5;-3\n3;7;-4\nNA;6;-4\n1,5;5;-4\n",
        "x,y,z\n0.333,9,1.5\n1,9,3\n0.333,7,4.5\n0.667,7,5.5\n1,7,6.5\n",
    ];

    public static TheoryData<string> Samples => [.. Spellings];

    [Theory]
    [MemberData(nameof(Samples))]
    public void EverySpellingGivesTheSameCellsAndIsFilledInItsOwnLayout(string text)
    {
        var data = Read(text);
        using var filled = new StringWriter();
        data.WriteFilled(filled, (_, cell) => cell + 1.25);

        Assert.Equal((2, 3, 7), (data.Raster!.Rows, data.Raster.Columns, data.Graph.EdgeCount));
        Assert.Equal([1.5, double.NaN, 3, 4.5, 5.5, 6.5], data.Observed(0));
        Assert.Empty(data.Warnings);
        Assert.Equal(data.Observed(0), DataFile.Read(Save("r.txt", text), GraphFile.Read("torus:2x3")).Observed(0));
        Assert.Equal([1.5, 2.25, 3, 4.5, 5.5, 6.5], Read(filled.ToString()).Observed(0));
        Assert.Equal(data.Format, Read(filled.ToString()).Format);
    }

    [Theory]
    [InlineData("1 2 3\n4 5 6\n", 2, 3, 6)]
    [InlineData("1.5\n2.5\nNA\n", 3, 1, 2)]
    [InlineData("1.5,2.5,3,4\n", 1, 4, 4)]
    [InlineData(",,\n1,2,3\n,,\n4,5,6\n,,\n", 5, 3, 6)]
    [InlineData("0,1,2,3\n1.5,2.5,3.5,4.5\n", 1, 4, 4)]
    [InlineData("1 1 0.5\n1 2 0.6\n2 1 0.7\n2 2 0.8\n", 2, 2, 4)]
    public void AMatrixKeepsItsShape(string text, int rows, int columns, int count)
    {
        var data = Read(text);
        Assert.Equal((rows, columns, count), (data.Raster!.Rows, data.Raster.Columns, data.Readings.Count));
    }

    [Fact]
    public void ALastColumnThatStartsLateIsKept()
    {
        var data = Read(string.Concat(Enumerable.Repeat("1.5,2.5,\n", 300)) + "1,2,3\n");
        Assert.Equal((301, 3, 3.0), (data.Raster!.Rows, data.Raster.Columns, data.Observed(0)[^1]));
    }

    [Theory]
    [InlineData(Header + "1 2 3 4 5", "ends after 5")]
    [InlineData(Header + "1 2 3\n4 5 6\n7", "line 8: the header declares 2x3 = 6 cells, and there are more")]
    [InlineData(Header + "1 2 3\n4 x 6", "line 7: \"x\" is not a number")]
    [InlineData("ncols 9000\nnrows 9000\n1 2", "bytes cannot hold")]
    [InlineData("ncols 4000000000\nnrows 4000000000\n1 2", "at most 100,000,000 cells")]
    [InlineData("ncols 1.5\nnrows 1\n1 2", "ncols must be a whole number")]
    [InlineData("ncols 2\n1 2", "needs nrows")]
    [InlineData("ncols 1\nnrows 1\ncellsize 0\n1", "cellsize must be a number above 0")]
    [InlineData("ncols 1\nnrows 1\n-9999", "every cell is a gap")]
    [InlineData("1.5,2,3\n4,5\n7,8,9\n", "line 2: every row of a matrix")]
    [InlineData("row,col,value\n1,1.5,3\n", "line 2: a cell's row and column must be whole")]
    [InlineData("row,col,value\n1,1,3\n99999,99999,4\n", "too many for a raster")]
    [InlineData("x,y,value\n0,0,1\n1,0.37,2\n2.41,1,3\n", "scattered points need --graph")]
    [InlineData("node,value\na,1\nb,2\n", "--graph")]
    [InlineData("0,1.5\n1,2.5\n", "--graph")]
    [InlineData("time,a,b\n0,1,2\n", "--graph")]
    public void WhatIsNoRasterIsRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => Read(text)).Message);

    [Fact]
    public void AGivenLatticeMustHaveTheRastersShapeAndStillTakesTablesByNode()
    {
        DataFile On(string graph, string text) => DataFile.Read(Save("r.txt", text), GraphFile.Read(graph));

        Assert.Contains(
            "is 2x3, and the graph is 3x2", Assert.Throws<GraphFieldsException>(() => On("lattice:3x2", Spellings[0])).Message);
        Assert.Contains("Leave out --graph", Assert.Throws<GraphFieldsException>(() => On("path:6", Spellings[0])).Message);
        Assert.Equal("snapshot", On("lattice:2x2", "0,1.5\n3,2.5\n").Format);
        Assert.Equal("wide", On("lattice:2x2", "0,1,2,3\n1.5,2.5,3.5,4.5\n").Format);
        Assert.Equal([double.NaN, double.NaN, double.NaN, 7], On("lattice:2x2", "row,col,value\n2,2,7\n").Observed(0));
    }

    [Fact]
    public void ATableHasReplicatesCovariatesAndAChosenValue()
    {
        var data = DataFile.ReadRaster(
            Save("r.csv", "year,row,col,depth,yield\n2001,1,1,0,5\n2001,1,2,7,-1\n2002,1,2,7,6\n"),
            new() { ValueColumn = "yield", Covariates = ["depth"], MissingCodes = ["-1", "0"] });

        Assert.Equal(["2001", "2002"], data.Times);
        Assert.Equal([5, double.NaN, double.NaN, 6], [.. data.Observed(0), .. data.Observed(1)]);
        Assert.Equal([0, 7], data.Covariates.Values("depth").ToArray());
        Assert.Null(data.InTime(out _));
    }

    [Fact]
    public void AGridKeepsItsGeoreferenceAndNeverHidesAValueAsAGap()
    {
        var raster = Read("ncols 2\nnrows 1\nxllcenter -95.911529992\nyllcorner 4\ndx 0.5\ndy 2\nnodata_value 0\n1 0").Raster!;
        using var text = new StringWriter();

        raster.Write(text, [0, double.NaN]);

        Assert.Equal((-95.911529992 - 0.25, 4, 0.5, 2), (raster.West, raster.South, raster.CellWidth, raster.CellHeight));
        Assert.Equal(
            "ncols 2\nnrows 1\nxllcenter -95.911529992\nyllcorner 4\ndx 0.5\ndy 2\nNODATA_value "
            + "-9999\n0 -9999\n", text.ToString());
    }

    [RealDataTheory]
    [InlineData("wheat/mercer-hall.tsv", 20, 25, 500)]
    [InlineData("formats/meuse.asc", 115, 80, 3103)]
    [InlineData("satellite/train.asc", 300, 500, 105_569)]
    public void PublishedRastersAreRead(string name, int rows, int columns, int count)
    {
        var data = DataFile.ReadRaster(RealData.Path(name));
        Assert.Equal((rows, columns, count), (data.Raster!.Rows, data.Raster.Columns, data.Readings.Count));
    }

    [Property(Replay = "1,3", MaxTest = 150)]
    public void ADamagedRasterIsValidOrRefusedByName(ushort seed, byte more) => Assert.All(Spellings, text =>
    {
        string path = Save("r.txt", TextPropertyTests.Damage(text, (256 * seed) + more));
        TextPropertyTests.AssertValidOrRefused(path, () =>
        {
            var data = more % 2 == 0 ? DataFile.ReadRaster(path) : DataFile.Read(path, GraphFile.Read("lattice:2x3"));
            data.WriteFilled(TextWriter.Null, (_, _) => 1);
            Assert.Equal(data.Graph.VertexCount, data.Readings.VertexCount);
            Assert.All(data.Readings.AllValues.ToArray(), value => Assert.True(double.IsFinite(value)));
        });
    });

    private DataFile Read(string text) => DataFile.ReadRaster(Save("r.txt", text));
}
