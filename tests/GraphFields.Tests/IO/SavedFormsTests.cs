using System.Text;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

/// <summary>The same readings as different programs save them, and the options that settle what a file leaves open.</summary>
public class SavedFormsTests : SeriesFolder
{
    private const string Roads = "from,to\nKöln,b\n";

    [Theory]
    [InlineData("Time,Köln,b\n1,1.5,2\n2,3,\n")]
    [InlineData("TIME\tKöln\tb\r\n1\t1,5\t2\r\n\r\n2\t3\t#DIV/0!\r\n")]
    [InlineData("sep=;\nSpeeds;;\n;;\n time ; Köln ; b \n1; 1,5 ;2\n2;3;\n;;\n")]
    [InlineData(",,Köln,b,\n,,1.5,2,\n,,3,,\n")]
    [InlineData("1;Köln;1,5\n1;b;2\n2;Köln;3\n")]
    public void EveryEncodingGivesTheCleanResult(string text)
    {
        Encoding[] marked = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        Encoding[] bare = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        var files = marked.Select(code => (byte[])[.. code.GetPreamble(), .. code.GetBytes(text)])
            .Concat(bare.Select(code => code.GetBytes(text)));
        var graph = GraphFile.Read(Save("roads.csv", Roads));

        Assert.All(
            files.SelectMany(bytes => new[] { bytes, GzipTests.Pack(bytes) }),
            bytes => Assert.Equal("Köln1.5 b2|Köln3", Show(DataFile.Read(Save("data.csv", bytes), graph))));
    }

    [Theory]
    [InlineData("Köln", "Ko\u0308ln")]
    [InlineData("Plzen\u030c", "Plzeň")]
    public void AnAccentMatchesHoweverItIsStored(string inGraph, string inTable) => Assert.Equal(
        [5, double.NaN],
        DataFile.Read(Save("d.csv", $"node,value\n{inTable},5\n"), GraphFile.Read(Save("g.csv", $"from,to\n{inGraph},b\n")))
            .Observed(0));

    [Theory]
    [InlineData("node,value\n0,\"1,234\"\n", 1234, 1.234)]
    [InlineData("node;value\n0;1.234\n1;987\n", 1.234, 1234)]
    public void TheDecimalMarkCanBeGiven(string text, double withPoint, double withComma)
    {
        double First(DecimalMark mark) => OnPath(text, new() { DecimalMark = mark }).Observed(0)[0];

        Assert.Contains("--decimal point or --decimal comma", Assert.Throws<GraphFieldsException>(() => First(default)).Message);
        Assert.Equal((withPoint, withComma), (First(DecimalMark.Point), First(DecimalMark.Comma)));
    }

    [Fact]
    public void ANumberWithTheOtherMarkIsRefused() => Assert.Contains(
        "\"1.5\" in column",
        Assert.Throws<GraphFieldsException>(() => OnPath("node;value\n0;1.5\n", new() { DecimalMark = DecimalMark.Comma }))
            .Message);

    [Fact]
    public void TheOrderOfDatesCanBeGiven()
    {
        DataFile Dated(DateOrder? order, string last = "01/02/24") =>
            OnPath($"date,0\n01/01/24,1\n{last},2\n", new() { DateOrder = order }).InTime(out _)!;

        Assert.Equal("2024-01-02 00:00", Clock(Dated(DateOrder.MonthFirst), 1));
        Assert.Equal("2001-02-25 00:00", Clock(Dated(DateOrder.YearFirst, "01/02/25"), 1));
        Assert.Equal("2024-02-02 00:00", Clock(Dated(DateOrder.DayFirst, "02/02/24"), 1));
        Assert.Empty(Dated(DateOrder.MonthFirst).Warnings);
        AssertWarning("--date-order", Dated(null).Warnings);
        Assert.Contains(
            "line 3: the time \"01/13/24\" is no date in the order",
            Assert.Throws<GraphFieldsException>(() => Dated(DateOrder.DayFirst, "01/13/24")).Message);
    }

    [Theory]
    [InlineData("March 1st, 2024 8:00 a.m.|March 2nd, 2024 8:00 a.m.")]
    [InlineData("1st of March 2024 08:00|2nd of March 2024 08:00")]
    [InlineData("Fri Mar  1 08:00:00 2024|Sat Mar  2 08:00:00 2024")]
    [InlineData("Fri, 01 Mar 2024 08:00:00 +0100|Sat, 02 Mar 2024 08:00:00 +0100")]
    [InlineData("2024年3月1日 8:00|2024年3月2日 8:00")]
    [InlineData("1. 3. 2024 8:00|2. 3. 2024 8:00")]
    [InlineData("2024. 03. 01. 8:00|2024. 03. 02. 8:00")]
    public void FurtherSpellingsOfDatesAreRead(string labels)
    {
        var series = Series(Wide(labels));

        Assert.Equal(("2024-03-01 08:00", "2024-03-02 08:00"), (Clock(series, 0), Clock(series, 1)));
        Assert.Equal("2024-03-03 08:00", Clock(Series(Wide($"{labels}|{series.TimeAt(2)}")), 2));
    }

    [Theory]
    [InlineData(TableShape.Snapshot, "01 12 23")]
    [InlineData(TableShape.Wide, "01 12 23|02 13 24")]
    [InlineData(TableShape.Long, "12|23|34")]
    public void TheShapeCanBeGiven(TableShape shape, string expected)
    {
        const string Text = "0,1,2\n1,2,3\n2,3,4\n";

        Assert.Contains("--shape", Assert.Throws<GraphFieldsException>(() => OnPath(Text, new())).Message);
        Assert.Equal(expected, Show(OnPath(Text, new() { Shape = shape })));
    }

    [Theory]
    [InlineData("d.osm.gz", "<osm/>", "this is a network (OpenStreetMap): give it as --graph.")]
    [InlineData("d.txt", "%%MatrixMarket matrix coordinate real general\n", "(Matrix Market): give it as --graph.")]
    [InlineData("d.json", "{ \"type\": \"FeatureCollection\" }", "(GeoJSON): give it as --graph.")]
    [InlineData("d.json", "{ \"format\": \"graphfields-model\" }", "give it as --model.")]
    [InlineData("d.dbf", "x", "give its .shp as --graph.")]
    [InlineData("d.txt", "ncols 2\nnrows 1\n1 2\n", "this is a raster: give it as --data")]
    [InlineData("d.ods", "PK", "only xlsx and xls are read")]
    [InlineData("d.xls", "<html><table>", "XML and HTML files are not supported.")]
    public void WhatIsNoTableIsSentWhereItBelongs(string name, string text, string advice) => Assert.Contains(
        advice, Assert.Throws<GraphFieldsException>(() => OtherFormats.Refuse(new(Save(name, text)), "")).Message);

    [RealDataFact]
    public void SanJosesExportIsReadAsItStands()
    {
        var sensors = new IdList();
        foreach (string line in File.ReadLines(RealData.Path("san-jose/gis/sensors.csv")))
            sensors.Add(line.Split(',')[0]);

        var series = DataFile.Read(RealData.Path("san-jose/gis/mondays.csv"), sensors.Name(FieldGraph.Lattice(325).Topology))
            .InTime(out _)!;

        Assert.Equal((26 * 325, 37.3, "2017-01-09 17:30"), (series.Readings.Count, series.Observed(0)[1], Clock(series, 1)));
        Assert.Empty(series.Warnings);
    }

    private DataFile OnPath(string text, DataOptions options) =>
        DataFile.Read(Save("data.csv", text), GraphFile.Read("path:5"), options);
}
