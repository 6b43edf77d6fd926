using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

/// <summary>Covariates that are text or have gaps, in a table of readings or among a network's attributes.</summary>
public class CovariateColumnTests : ScratchFolder
{
    private const string Links = "id,from,to,kind,lanes,traffic\nL0,a,b,main,2,900\n\nL1,b,c,side,,50\nL2,c,d,,1,70\n";

    private const string Features = """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"id": "none", "kind": "lost"}, "geometry": null},
          {"type": "Feature", "properties": {"id": "L0", "kind": "main", "lanes": 2.0, "traffic": 900},
           "geometry": {"type": "LineString", "coordinates": [[16.50, 49.2], [16.51, 49.2]]}},
          {"type": "Feature", "properties": {"id": "L1", "kind": "side", "lanes": null, "traffic": 50},
           "geometry": {"type": "LineString", "coordinates": [[16.51, 49.2], [16.52, 49.2]]}},
          {"type": "Feature", "properties": {"id": "L2", "lanes": "1", "traffic": 70},
           "geometry": {"type": "LineString", "coordinates": [[16.52, 49.2], [16.53, 49.2]]}}]}
        """;

    private static readonly DataOptions Plain = new() { Covariates = ["x"] };

    [Theory]
    [InlineData("main,side,,NA,main", "main,side,,,main")]
    [InlineData("None,lane,-,?,track", "None,lane,,,track")]
    [InlineData("E6,E18,17,E6,17.0", "E6,E18,17,E6,17")]
    public void TextIsACategory(string cells, string labels)
    {
        var file = Read(cells, Plain);

        Assert.NotNull(file.Covariates.Levels("x"));
        Assert.Equal(labels, string.Join(',', file.Covariates.Labels("x")));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("1.5,,None,.,-2", "1.5,,,,-2", null)]
    [InlineData("50,30,signals,50,70", "50,30,,50,70", "line 4: the covariate \"x\" was read as numbers")]
    [InlineData("unknown,unknown,1,unknown,2", ",,1,,2", "(unknown): here and in 2 more")]
    public void NumbersStayNumbersBesideGapsAndStrayWords(string cells, string values, string? warning)
    {
        var file = Read(cells, Plain);

        Assert.Null(file.Covariates.Levels("x"));
        Assert.Equal(values, string.Join(',', file.Covariates.Labels("x")));
        AssertWarning(warning, file.Warnings);
    }

    [Theory]
    [InlineData("(1.5)")]
    [InlineData("1.5-")]
    public void ANumberInAnotherSpellingIsNoGap(string cell) => Assert.Contains(
        $"line 3: \"{cell}\" in column \"x\" is not a number",
        Assert.Throws<GraphFieldsException>(() => Read($"1,{cell},3", Plain)).Message);

    [Fact]
    public void LevelsThatAreSpelledAlmostAlikeAreNamed() =>
        AssertWarning("(main, Main.)", Read("main,side,Main.", Plain).Warnings);

    [Fact]
    public void NumbersWithAUnitAreNoCategoryUnlessThatIsAsked()
    {
        string cells = string.Join(',', Enumerable.Range(0, 60).Select(i => Invariant($"{i} km")));

        Assert.Contains("60 different values", Assert.Throws<GraphFieldsException>(() => Read(cells, Plain)).Message);
        Assert.Equal(60, Read(cells, Plain with { Categories = ["x"] }).Covariates.Levels("x")!.Count);
        Assert.Equal(["1", "2", "4a"], Read("1,2,2.0,4a", Plain with { Categories = ["X"] }).Covariates.Levels("x"));
    }

    [Fact]
    public void ANodeHasOneLevel()
    {
        string path = Save("data.csv", "time,node,value,x\n1,0,5,main\n1,1,6,side\n2,0,5,\n2,1,7,main\n");

        var fault = Assert.Throws<GraphFieldsException>(() => DataFile.Read(path, GraphFile.Read("path:2"), Plain));

        Assert.Contains(
            "line 5: a covariate has one value for each node, but x at \"1\" is main here and side above", fault.Message);
    }

    [Fact]
    public void DrawsAreWrittenWithTheirLevels()
    {
        var file = Read("main,,side", Plain);
        using StringWriter output = new();

        ResultTables.WriteValues(output, file.Graph, [CreateVector.Dense(3, 1.0)], covariates: file.Covariates);

        Assert.Equal("node,value,x\n0,1,main\n1,1,\n2,1,side\n", output.ToString());
    }

    [Theory]
    [InlineData("roads.csv", Links, "id,crashes\nL0,4\nL2,1\n")]
    [InlineData("roads.csv", Links, "year,L0,L2\n2023,4,1\n2024,3,\n")]
    [InlineData("roads.geojson", Features, "id,crashes\nL0,4\nL2,1\n")]
    public void TheRoadsAttributesServeWhereTheTableHasNoColumn(string name, string network, string table)
    {
        var roads = GraphFile.Read(Save(name, network)).OnEdges();

        var options = new DataOptions { Covariates = ["Kind", "lanes"], ExposureColumn = "traffic" };
        var data = DataFile.Read(Save("data.csv", table), roads, options).ToDataset();

        int[] vertices = [.. ((string[])["L0", "L1", "L2"]).Select(data.Graph.IndexOf)];
        Assert.Equal(["main", "side", null], vertices.Select(vertex => data.Covariates.Labels("Kind")[vertex]));
        Assert.Equal([2, double.NaN, 1], vertices.Select(vertex => data.Covariates.Values("lanes")[vertex]));
        Assert.Equal([900, 50, 70], vertices.Select(vertex => data.Sizes!.At(0, vertex)));
    }

    [Fact]
    public void TheTablesColumnWinsAndAFaultIsNamedInItsOwnFile()
    {
        var roads = GraphFile.Read(Save("roads.csv", Links.Replace(",50", ",-50"))).OnEdges();
        string table = Save("data.csv", "id,crashes,kind\nL0,4,own\n");
        string Fault(DataOptions options) =>
            Assert.Throws<GraphFieldsException>(() => DataFile.Read(table, roads, options)).Message;

        Assert.Equal(["own"], DataFile.Read(table, roads, new() { Covariates = ["kind"] }).Covariates.Levels("kind"));
        Assert.Contains("roads.csv, line 4: an exposure cannot be negative", Fault(new() { ExposureColumn = "traffic" }));
        Assert.Contains("The network's are: id, from, to, kind, lanes, traffic.", Fault(new() { Covariates = ["width"] }));
    }

    private DataFile Read(string cells, DataOptions options)
    {
        string[] rows = [.. cells.Split(',').Select((cell, node) => Invariant($"{node},{50 + node},{cell}\n"))];
        string path = Save("data.csv", "node,value,x\n" + string.Concat(rows));
        return DataFile.Read(path, GraphFile.Read(Invariant($"path:{rows.Length}")), options);
    }
}
