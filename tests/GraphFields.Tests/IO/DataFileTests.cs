using System.Globalization;
using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

public class DataFileTests : ScratchFolder
{
    private const string Roads = "from,to\na,b\nb,c\nc,401\n";

    [Theory]
    [InlineData("node,value\nc,3\na,1234.5\nb,\n")]
    [InlineData("c,3\na,1234.5\nb,NA\n")]
    [InlineData("b,\nc,3\na,1234.5\n")]
    [InlineData("Speed ,NODE \n3,c\n1234.5,a\nnull,b\n")]
    [InlineData("place,mph\nc,3\na,\"1,234.5\"\nb,NaN\n")]
    [InlineData("node;value\nc;3\na;1.234,5\n")]
    [InlineData("node;value\nc;3\na;1\u00a0234,5\n")]
    [InlineData(",0\nc,3\na,1234.5\n")]
    [InlineData("\"\",\"node\",\"value\"\n\"1\",\"c\",3\n\"2\",\"a\",1234.5\n")]
    [InlineData("id,sensor_id,lat,lon,name,mph\n1,c,37.1,-121.5,x,3\n2,a,37.2,-121.6,y,1234.5\n")]
    [InlineData("Source,PeMS\nExported,2024-01-02\n\nnode,mph\nc,3\na,1234.5\nTotal,1237.5\n")]
    [InlineData("Detector data,Values\nid,mph\na,1234.5\nc,3\n")]
    [InlineData("Mean speeds,\nnode,mph\nc,3\na,1234.5\n")]
    public void ASnapshotIsMatchedById(string text)
    {
        var data = Read(text);

        Assert.Equal(("snapshot", "a=1234.5 c=3"), (data.Format, Show(data)));
        Assert.Null(data.Times);
    }

    [Theory]
    [InlineData("time,c,a\n08:00,3,1\n08:05,,2\n", "wide", "08:00|08:05")]
    [InlineData(",c,a\n2024-01-02 08:00,3,1\n2024-01-02 08:05,NA,2\n", "wide", "2024-01-02 08:00|2024-01-02 08:05")]
    [InlineData("a,c,Time,note\n1,3,08:00,dry\n2,,08:05,wet\n", "wide", "08:00|08:05")]
    [InlineData(",North,South\ntime,c,a\nMon,3,1\nTue,,2\n", "wide", "Mon|Tue")]
    [InlineData("when,c,a\nMon,3,1\nTue,,2\n", "wide", "Mon|Tue")]
    [InlineData("c,a\n3,1\n,2\n", "wide", "0|1")]
    [InlineData("time,node,value\n9,c,3\n10,a,2\n9,a,1\n", "long", "9|10")]
    [InlineData(
        "speed,detector,date,time\n3,c,1/2/24,8:00\n1,a,1/2/24,8:00\n2,a,1/2/24,8:05\n", "long", "1/2/24 8:00|1/2/24 8:05")]
    [InlineData("run,node,value\nx,c,3\nx,a,1\ny,a,2\n", "long", "x|y")]
    [InlineData("08:00,c,3\n08:00,a,1\n08:05,a,2\n", "long", "08:00|08:05")]
    public void WideAndLongTablesHaveARowForEachTime(string text, string format, string times)
    {
        var data = Read(text);

        Assert.Equal((format, times, "a=1 c=3 | a=2"), (data.Format, string.Join('|', data.Times!), Show(data)));
    }

    [Theory]
    [InlineData("0,5.5\n1,7\n", "0=5.5 1=7")]
    [InlineData("0,5\n1,7\n2,5\n3,1\n4,0\n", "0=5 1=7 2=5 3=1 4=0")]
    [InlineData("3,1\n5.5,7.5\n6.5,8\n", "1=7.5 3=5.5 | 1=8 3=6.5")]
    [InlineData(",0,1\n0,5.5,6\n1,7,8\n", "0=5.5 1=6 | 0=7 1=8")]
    [InlineData("id,node,value\n0,5,1\n1,7,2\n", "5=1 7=2")]
    [InlineData("node,value\n1,2\n1,3\n", "1=2 1=3")]
    public void NumberedIdsAreToldFromReadings(string text, string expected) =>
        Assert.Equal(expected, Show(DataFile.Read(Save("data.csv", text), GraphFile.Read("path:9"))));

    [Fact]
    public void AThousandsPointAmongCountsIsNotTakenForADecimalPoint()
    {
        Readings ReadValues(string first) =>
            DataFile.Read(Save("counts.csv", $"node;value\n0;{first}\n1;1.204\n"), GraphFile.Read("path:2")).Readings;
        Assert.Contains("thousands mark", Assert.Throws<GraphFieldsException>(() => ReadValues("987")).Message);
        Assert.Equal([9.875, 1.204], ReadValues("9.875").Values(0).ToArray());
    }

    [Fact]
    public void ZerosAmongSmallCountsAreNotTakenForGaps()
    {
        var rows = Enumerable.Range(0, 60).Select(node => $"{node},{(node < 30 ? node % 3 : 10 * node)}\n");
        Assert.Empty(DataFile.Read(Save("counts.csv", "node,value\n" + string.Concat(rows)), GraphFile.Read("path:60")).Warnings);
    }

    [Fact]
    public void ValueAndCovariatesAreChosenByName()
    {
        var data = Read("node,flow,Speed,Lanes\na,9,50,2\nb,9,,3\n", new() { ValueColumn = "speed", Covariates = ["lanes"] });

        Assert.Equal(("Speed", "a=50"), (data.ValueColumn, Show(data)));
        Assert.Equal([2, 3, double.NaN, double.NaN], data.Covariates.Values("lanes").ToArray());
    }

    [Fact]
    public void UnknownIdsCanBeDroppedWithACount()
    {
        var data = Read("time,a,x,y\n0,1,2,3\n1,4,5,\n", new() { IgnoreUnknown = true });

        Assert.Equal("a=1 | a=4", Show(data));
        Assert.EndsWith("dropped 3 readings of 2 ids that the graph lacks: x, y.", Assert.Single(data.Warnings));
    }

    [Fact]
    public void ManyZerosAreQuestionedAndCanBeGaps()
    {
        const string Text = "a,b,c\n0,60,0.0\n55,0,down\n";

        var kept = Read(Text, new() { MissingCodes = ["down"] });
        var dropped = Read(Text, new() { MissingCodes = ["0", "down"] });

        Assert.Contains(
            "3 of the 5 readings are exactly 0. If that marks a gap, pass --missing 0.", Assert.Single(kept.Warnings));
        Assert.Equal("b=60 | a=55", Show(dropped));
        Assert.Empty(dropped.Warnings);
    }

    [Fact]
    public void ABareMatrixTakesAWideTablesIdsOnlyIfTheCountsAgree()
    {
        var matrix = GraphFile.Read(Save("matrix.csv", "0,1,0\n1,0,1\n0,1,0\n"));

        var data = DataFile.Read(Save("all.csv", "time,z,y,x\n0,1,2,3\n"), matrix);
        var error = Assert.Throws<GraphFieldsException>(() => DataFile.Read(Save("some.csv", "time,z,y\n0,1,2\n"), matrix));

        Assert.Equal("z=1 y=2 x=3", Show(data));
        Assert.True(data.Graph.ContainsEdge("z", "y") && !data.Graph.ContainsEdge("z", "x"));
        Assert.Contains("its vertices are 0 to 2", error.Message);
    }

    [Theory]
    [InlineData("node,value\na,1\n\n4O1,2\n",
        "line 4: node \"4O1\" is not in the graph. The nearest id is \"401\". Fix it, or pass --ignore-unknown.")]
    [InlineData("time,a,B\n0,1,2\n", "line 1: node \"B\" is not in the graph. The nearest id is \"b\".")]
    [InlineData("node,value\na,1\nb,fast\n", "line 3: \"fast\" in column \"value\" is not a number.")]
    [InlineData("node,value\na,1\nb,Inf\n", "line 3: \"Inf\" in column \"value\" is infinite")]
    [InlineData(
        "node,value\na,1\nb,\"1,234\"\n", "line 3: \"1,234\" in column \"value\" could have a decimal mark or a thousands mark")]
    [InlineData("node;value\na;1,5\nb;1.234\n", "line 3: \"1.234\" in column \"value\" could have")]
    [InlineData("node,value\na,1\nb,2,5\nc,3\n", "line 3: this row has 3 cells")]
    [InlineData("time,node,value\n0,a,1\n,b,2\n", "line 3: this row has no time")]
    [InlineData("node,value\n", "no rows below it")]
    [InlineData("node,value\na,NA\n", "every cell is a gap")]
    [InlineData("row,col,value\n0,0,1\n", "this is a raster (row,col,value)")]
    [InlineData("1.5,2.5,3.5,4.5\n1.5,2.5,3.5,4.5\n", "For a raster, leave out --graph")]
    [InlineData(Roads, "this is an edge list")]
    public void BadTablesAreRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => Read(text)).Message);

    [Theory]
    [InlineData("time,c,a\n08:00,3.0,NA\n08:05,,2\n", "time,c,a\n08:00,3.0,0.5\n08:05,12.5,2\n")]
    [InlineData("c;a\n3,25;\n", "c;a\n3,25;0,5\n")]
    [InlineData("node,value,note\nb,,\"x, y\"\na,7,\n", "node,value,note\nb,1.5,\"x, y\"\na,7,\nc,2.5,\n401,3.5,\n")]
    [InlineData("time,node,value\nx,a,1\nx,c,\ny,c,4\n", "time,node,value\nx,a,1\nx,c,2.5\ny,c,4\ny,a,10.5\n")]
    public void GapsAreFilledInTheTablesOwnLayout(string text, string expected)
    {
        using var output = new StringWriter();

        Read(text).WriteFilled(output, (row, vertex) => (10 * row) + vertex + 0.5);

        Assert.Equal(expected, output.ToString());
    }

    [Theory]
    [InlineData("sensor,measured_at,speed\na,2024-01-01,1\nc,2024-01-01,3\na,2024-01-02,2\n", "2024-01-01|2024-01-02", null)]
    [InlineData("sensor,mph,seen\na,1,2 Jan 2024\nc,3,2 Jan 2024\na,2,3 Jan 2024\n", "2 Jan 2024|3 Jan 2024", null)]
    [InlineData("sensor,Date/Time,speed\na,Mon,1\nc,Mon,3\na,Tue,2\n", "Mon|Tue", null)]
    [InlineData(",timestamp_utc,sensor,speed\n1,8:00,a,1\n2,8:00,c,3\n3,8:05,a,2\n", "8:00|8:05", null)]
    [InlineData("date,interval,node,mph\n1/2/24,1,a,1\n1/2/24,1,c,3\n1/2/24,2,a,2\n", "1/2/24 1|1/2/24 2", null)]
    [InlineData("node,built,at,speed\na,1999-01-01,8:00,1\nc,2001-01-01,8:00,3\na,1999-01-01,8:05,2\n", "8:00|8:05", null)]
    [InlineData("sensor,at,speed\na,8:00,1\nc,8:00,3\na,8:05,2\nTotal,,6\n", "8:00|8:05", "sums up the others")]
    [InlineData("a,8:00,1\nc,8:00,3\na,8:05,2\n", "8:00|8:05", null)]
    [InlineData("a,1,1\nc,1,3\na,2,2\nc,2,\n", "1|2", "read as node,time,value")]
    [InlineData("sensor,Zeit,kmh\na,1,1\nc,1,3\na,2,2\nc,2,\n", "1|2", "\"Zeit\" was taken as the time")]
    [InlineData("date,interval,a,c\n1/2/24,1,1,3\n1/2/24,2,2,\n", "1/2/24 1|1/2/24 2", null)]
    [InlineData(",seen,a,c\n1,8:00,1,3\n2,8:05,2,\n", "8:00|8:05", null)]
    public void TheTimeIsFoundUnderAnyName(string text, string times, string? warning)
    {
        var data = Read(text);

        Assert.Equal((times, "a=1 c=3 | a=2"), (string.Join('|', data.Times!), Show(data)));
        AssertWarning(warning, data.Warnings);
    }

    [Theory]
    [InlineData("sensor,measured_at,speed\n", "{0},2024-01-0{1},{0}.5\n")]
    [InlineData("date,interval,node,speed\n", "2024-01-01,{1},{0},{0}.5\n")]
    [InlineData("", "{0},2024-01-0{1},{0}.5\n")]
    public void TheTimeIsFoundWhereTheSampleEndsWithinTheFirst(string header, string row)
    {
        var rows = Enumerable.Range(0, 900).Select(i => string.Format(CultureInfo.InvariantCulture, row, i % 300, 1 + (i / 300)));

        var data = DataFile.Read(Save("data.csv", header + string.Concat(rows)), GraphFile.Read("path:300"));

        Assert.Equal((3, 900), (data.Readings.RowCount, data.Readings.Count));
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("node,value\na,1\na,2\nc,3\na,4\n", "a=1 a=2 a=4 c=3", "2 of the 4 readings repeat a node, such as \"a\"")]
    [InlineData("time,node,value\n0,a,1\n0,a,2\n1,a,3\n", "a=1 a=2 | a=3", "1 of the 3 readings repeats a node")]
    [InlineData("node,built,value\na,1999-01-01,1\nc,2001-01-01,3\n", "a=1 c=3", "\"built\" were not taken as the time")]
    [InlineData("a,1,50\nc,3,60\n", "a=1 c=3", "column 2 was read as the readings")]
    public void WhatCouldBeAMissedTimeIsReported(string text, string expected, string warning)
    {
        var data = Read(text);

        Assert.Equal(expected, Show(data));
        AssertWarning(warning, data.Warnings);
    }

    [Theory]
    [InlineData("X,road,speed\n1,5,50\n2,3,51\n3,1,20\n", null)]
    [InlineData("row,road,speed\n1,5,50\n2,3,51\n3,1,20\n", null)]
    [InlineData("id,road,speed\n1,5,50\n2,3,51\n3,1,20\n", null)]
    [InlineData("X,cell,kmh\n1,5,50\n2,3,51\n3,1,20\n", null)]
    [InlineData(",name,lanes,road,speed\n0,x,2,5,50\n1,y,1,3,51\n2,z,3,1,20\n", "the readings are the column \"speed\"")]
    [InlineData("Zeile,Ort,kmh\n1,5,50\n2,3,51\n3,1,20\n", "the nodes were taken from the column \"Ort\"")]
    public void RowNumbersAreNotTakenForNodes(string text, string? warning)
    {
        var data = DataFile.Read(Save("data.csv", text), GraphFile.Read("path:6"));

        Assert.Equal("1=20 3=51 5=50", Show(data));
        AssertWarning(warning, data.Warnings);
    }

    [Theory]
    [InlineData("road,lanes,speed\n0,2,40\n1,3,50\n2,1,60\n", "0=40 1=50 2=60", "the readings are")]
    [InlineData(",name,speed\n0,x,40\n1,y,50\n", "0=40 1=50", "though it may only number the rows")]
    [InlineData("X,when,cell,kmh\n1,8:00,5,50\n2,8:00,3,51\n3,8:05,5,20\n", "3=51 5=50 | 5=20", null)]
    [InlineData("\"\",\"X0\",\"X1\",\"X2\"\n\"1\",1,2,3\n\"2\",4,5,NA\n", "0=1 1=2 2=3 | 0=4 1=5", "X0 is the node 0")]
    [InlineData("X0,X1\n1,2\n2,5\n3,1\n", "0=1 1=2 | 0=2 1=5 | 0=3 1=1", "X0 is the node 0")]
    public void TablesWithACounterSayWhatWasTaken(string text, string expected, string? warning)
    {
        var data = DataFile.Read(Save("data.csv", text), GraphFile.Read("path:6"));

        Assert.Equal(expected, Show(data));
        AssertWarning(warning, data.Warnings);
    }

    [Fact]
    public void NodeAndTimeColumnsCanBeNamed()
    {
        const string Text = "node,next,year,shift,value\na,b,2020,early,1\na,c,2020,late,2\n";

        Assert.Equal("b=1 | c=2", Show(Read(Text, new() { NodeColumn = "NEXT", TimeColumns = ["shift"] })));
        Assert.Null(Read(Text, new() { NodeColumn = "next", TimeColumns = [] }).Times);
        Assert.Equal(["7", "3"], Read("a,run\n1,7\n2,3\n", new() { TimeColumns = ["run"] }).Times!);
        Assert.Contains(
            "no column \"at\"", Assert.Throws<GraphFieldsException>(() => Read(Text, new() { TimeColumns = ["at"] })).Message);
    }

    [Fact]
    public void MissingCodesOtherThanZeroAreGapsInCovariates()
    {
        var data = Read(
            "node,value,slope\na,1,-999.0\nb,2,0\nc,3,down\n401,4,2\n",
            new() { Covariates = ["slope"], MissingCodes = ["-999", "0", "down"] });

        Assert.Equal([double.NaN, 0, double.NaN, 2], data.Covariates.Values("slope").ToArray());
    }

    [Fact]
    public void AnEmptyRowKeepsItsPlaceWhereThePlaceIsTheTime()
    {
        var data = Read("a,b\n1,2\n,\n\n4,5\n,\n,\n");
        using var output = new StringWriter();

        data.WriteFilled(output, (row, vertex) => (10 * row) + vertex);

        Assert.Equal("a=1 b=2 |  | a=4 b=5", Show(data));
        Assert.Equal("a,b\n1,2\n10,11\n4,5\n", output.ToString());
        Assert.Equal("a=1 | a=4", Show(Read("time,a\n0,1\n,\n1,4\n")));
    }

    [RealDataTheory]
    [InlineData("san-jose/edges.csv", "san-jose/mean-speed.csv", 1, 325, "29", 71.211538)]
    [InlineData("san-jose/edges.csv", "san-jose/mondays.csv", 26, 26 * 325, "895", 37.3)]
    [InlineData("los-loop/adjacency.csv", "los-loop/speeds.csv", 2016, 2016 * 207, "767541", 67.625)]
    [InlineData("los-loop/edges.csv", "los-loop/speeds.csv", 2016, 2016 * 206, "767541", 67.625)]
    [InlineData("ny8/tracts.gal", "ny8/leukemia.csv", 1, 281, "1", 0.35555)]
    public void RealTablesAreRead(string graph, string table, int rows, int count, string id, double first)
    {
        var data = DataFile.Read(
            RealData.Path(table), GraphFile.Read(RealData.Path(graph)), new() { IgnoreUnknown = graph == "los-loop/edges.csv" });

        Assert.Equal((rows, count), (data.Readings.RowCount, data.Readings.Count));
        Assert.Equal(first, data.Readings.Values(0)[data.Readings.Vertices(0).IndexOf(data.Graph.IndexOf(id))]);
    }

    private static string Show(DataFile data) =>
        string.Join(" | ", Enumerable.Range(0, data.Readings.RowCount).Select(row => string.Join(
        ' ', data.Readings.Vertices(row).ToArray().Zip(
            data.Readings.Values(row).ToArray(), (vertex, value) => Invariant($"{data.Graph.Vertices[vertex]}={value}")))));

    private DataFile Read(string text, DataOptions? options = null) =>
        DataFile.Read(Save("data.csv", text), GraphFile.Read(Save("roads.csv", Roads)), options);
}
