using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

public class TntpTests : ScratchFolder
{
    private const string Sizes =
        "<NUMBER OF ZONES> 1\n<NUMBER OF NODES> 4\t\t\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n\n";

    private const string Links = "\t2\t1\t900\t1.5\t3\t0.15\t4\t30\t0\t1\t;\n\t1\t2\t700\t2.5\t3\t0.15\t4\t30\t0\t1\t;\n"
        + "\t2\t4\t500\t0.25\t0\t0.15\t4\t50\t0\t2\t;\n";

    private static readonly string[] Standard =
        ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll"];

    [Theory]
    [InlineData("")]
    [InlineData("~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\tlink_type\t;\n")]
    [InlineData("~ \tInit node \tTerm node \tCapacity \tLength \tFree Flow Time \tB\tPower\tSpeed limit \tToll \tType\t;\n")]
    [InlineData("~ Tail Head Capacity (veh/h) Length (ft) Free Flow Time (min) B Power Speed (ft/min) Toll Type ;\n~ 2 lanes\n")]
    [InlineData("from\tto\tcapacity\tlength\tftime\tB\tpower\tspeed\ttoll\ttype\n")]
    [InlineData("~ From the town's survey\n")]
    public void EveryHeaderAndLayoutReadsAlike(string header)
    {
        string text = Sizes + header + Links;
        string[] layouts =
        [
            text, text.Replace('\t', ' '), text.Replace("\t;", ";"), text.Replace(";", ""), text.Replace("\n", "\r\n"),
            text.Replace('.', ','), "~ A town\n" + text.TrimEnd(), text + "~\t3\t4\t1\t1\t1\t1\t1\t1\t1\t1\t;\n",
        ];
        foreach (string layout in layouts)
        {
            var file = GraphFile.Read(Save("renamed.txt", layout));

            Assert.Equal(["1", "2", "3", "4"], file.Graph.Vertices);
            Assert.Equal(Standard, file.Graph.EdgeColumns);
            Assert.Equal("1-2 2, 2-4 0.25", Edges(file, "length"));
            Assert.Equal("1-2 800, 2-4 500", Edges(file, "capacity"));
            Assert.Empty(file.Warnings);
        }
    }

    [Theory]
    [InlineData("~\tfrom\tto\tLength (km)\tLane count\tlength\t; as surveyed", "length,lane_count,length_5", null)]
    [InlineData("<ORIGINAL HEADER>~ A B toll lanes fftt", "toll,lanes,free_flow_time", null)]
    [InlineData("~ from to length", "capacity,length,free_flow_time", "standard order")]
    public void TheHeaderOverridesTheStandardOrder(string header, string names, string? warning)
    {
        var file = Read($"{Sizes}{header}\n1 2 5 6 7\n2 3 5 6 7\n3 4 5 6 7\n");

        Assert.Equal(names.Split(','), file.Graph.EdgeColumns);
        AssertWarning(warning, file.Warnings);
    }

    [Theory]
    [InlineData("-1", "is negative")]
    [InlineData("inf", "is infinite")]
    [InlineData("fast", "is not a number")]
    [InlineData("", "is missing")]
    public void AColumnThatCannotWeighIsLeftOutUnlessAskedFor(string cell, string cause)
    {
        string path = Save("town_net.tntp", Sizes + Links.Replace("\t50\t", $"\t{cell}\t"));
        var file = GraphFile.Read(path, "Length");

        Assert.Equal(Standard.Where(name => name != "speed"), file.Graph.EdgeColumns, StringComparer.OrdinalIgnoreCase);
        Assert.Equal("1-2 2, 2-4 0.25", Edges(file, "Length"));
        AssertWarning($"line 9: speed \"{cell}\" {cause}", file.Warnings);
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => GraphFile.Read(path, "speed")).Message);
    }

    [Theory]
    [InlineData("70 50\n50 60\n60 900\n", "50,60,70,900", null)]
    [InlineData("0 1\n1 2\n2 3\n", "0,1,2,3", null)]
    [InlineData("1 2\n2 9\n9 1\n", "1,2,9", "declares 4 nodes, and the links name 3")]
    [InlineData("1.0 2.0\n2 3\n3 1\n1 1\n", "1,2,3,4", "declares 3 links, and the file has 4")]
    public void TheLinksOverrideTheDeclaredSizes(string links, string vertices, string? warning)
    {
        var file = Read(Sizes + links);

        Assert.Equal(vertices.Split(','), file.Graph.Vertices);
        AssertWarning(warning, file.Warnings);
    }

    [Fact]
    public void AFileCutAnywhereIsRefused()
    {
        string text = (Sizes + Links).TrimEnd();
        for (int length = 0; length < text.Length; length++)
            Assert.Throws<GraphFieldsException>(() => Read(text[..length]));
    }

    [Theory]
    [InlineData(Sizes + "1 2 5 ;\n2 3 5 ;\n", "declares 3 links, and the file has 2. It may be cut short")]
    [InlineData(Sizes + "1 2 5 ;\n2 3 5 ;\n3 4", "line 9: a link needs 3 entries here, and this line has 2")]
    [InlineData(Sizes + "1 2 5 ;\n2 x 5 ;\n3 4 5 ;", "line 8: a link starts with two node numbers, and \"x\"")]
    [InlineData("<NUMBER OF NODES> 4000000000\n<NUMBER OF LINKS> 1\n1 2\n", "at most 100,000,000 vertices")]
    [InlineData("<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 4000000000\n1 2\n", "at most 1,000,000,000 edges")]
    [InlineData("<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 999999999\n1 2\n", "cut short")]
    [InlineData("<NUMBER OF NODES> many\n<NUMBER OF LINKS> 1\n1 2\n", "line 1: <NUMBER OF NODES> must be a whole number")]
    [InlineData("Node\tX\tY\t;\n1\t5\t6\t;\n", "node file, which has no links. Pass the network file")]
    [InlineData("From To Volume Cost\n1 2 40 6\n", "flow file. Pass the network file")]
    [InlineData(Sizes + "~ Tail Head : Volume Cost ;\n1 2 : 40 6 ;\n", "flow file. Pass")]
    [InlineData("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\nOrigin 1\n2 : 5;\n", "trips file, which has no links. Pass the network")]
    public void BadFilesAreRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => Read(text)).Message);

    [Theory]
    [InlineData("town_node.tntp", "Node\tX\tY\t;\n1\t24\t60\t;\n2\t24.01\t60\t;\n3\t24\t61\t;\n4\t24.01\t60.002\t;\n")]
    [InlineData("Town_Nodes.TNTP", "id lat lon\n4 60.002 24.01\n3 61 24\n2 60 24.01\n1 60 24\n9 0 0\n")]
    public void TheNodeFileBesideItGivesPositions(string name, string nodes)
    {
        Save(name, nodes);
        var file = Read(Sizes + "1 2 9 0.6\n2 1 9 0.6\n2 4 9 0.25\n");

        Assert.Equal((new MapPoint(24.01, 60), 4, true),
            (file.Network.Positions["2"], file.Network.Positions.Count, file.Network.InDegrees));
        Assert.Equal([600, 600, 250], file.Network.Roads.Select(road => road.Length));
        Assert.Empty(file.Warnings);
        AssertWarning("taken as kilometres, which fits", file.NetworkWarnings);
    }

    [Theory]
    [InlineData("From To Volume Cost\n2 4 30 3\n1 2 20 2\n2 1 10 1\n")]
    [InlineData("From To Volume Capacity Cost\n2 4 30 3\n1 2 20 2\n2 1 10 1\n")]
    [InlineData(Sizes + "~ Tail Head : Volume Cost ;\n2 4 : 30 3 ;\n1 2 : 20 2 ;\n2 1 : 10 1 ;\n")]
    public void TheFlowFileBesideItGivesColumnsByLink(string flows)
    {
        Save("town_flow.tntp", flows);
        var file = Read(Sizes + Links);

        Assert.Equal(("1-2 15, 2-4 30", "1-2 1.5, 2-4 3"), (Edges(file, "volume"), Edges(file, "cost")));
    }

    [Fact]
    public void AFaultyFlowFileIsLeftOutUnlessItIsNeeded()
    {
        Save("town_flow.tntp", "From To Volume Cost\n2 1 10 1\n1 2 20 2\n");
        string path = Save("town_net.tntp", Sizes + Links);

        AssertWarning("the link from 2 to 4 has no line", GraphFile.Read(path).Warnings);
        Assert.Contains("2 to 4 has no line", Assert.Throws<GraphFieldsException>(() => GraphFile.Read(path, "volume")).Message);
    }

    [Theory]
    [InlineData("~ Tail Head Capacity (veh/h) Length\u00a0(ft)", 0.3048, null)]
    [InlineData("<ORIGINAL HEADER>~ from to cap Length [km]\n~ init_node term_node capacity length", 1000, null)]
    [InlineData("~ init_node term_node capacity length", 1609.344, "gives no unit for the lengths, and they were taken as miles")]
    public void LengthsAreInTheHeadersUnit(string header, double metres, string? warning)
    {
        var file = Read($"{Sizes}{header}\n1 2 9 2\n2 1 9 2\n2 4 9 2\n");

        Assert.All(file.Network.Roads, road => Assert.Equal((2 * metres, true), (road.Length, road.IsOneWay)));
        Assert.Empty(file.Warnings);
        AssertWarning(warning, file.NetworkWarnings);
    }

    [RealDataFact]
    public void ChicagoHasItsPublishedCounts()
    {
        var file = GraphFile.Read(RealData.Path("formats/ChicagoRegional_net.tntp"));
        var graph = file.Graph;

        Assert.Equal((12982, 20627, 4, 3), (graph.VertexCount, graph.EdgeCount, graph.ComponentCount, graph.IsolatedCount));
        Assert.Equal([.. Standard, "volume", "cost"], graph.EdgeColumns);
        Assert.Equal((39018, 12982, false), (file.Network.Roads.Count, file.Network.Positions.Count, file.Network.InDegrees));
        Assert.Equal(
            (0.45 * 1609.344, 1380.4200000001001), (file.Network.Roads[0].Length, file.Network.Roads[0].Columns["volume"]));
        AssertWarning("taken as miles, which fits the nodes' positions", file.NetworkWarnings);
        Assert.Empty(file.Warnings);
    }

    [RealDataFact]
    public void ChicagosRoadsAreTooIrregularForATaper()
    {
        var graph = GraphFile.Read(RealData.Path("formats/ChicagoRegional_net.tntp")).Graph;
        var random = new Random(1);
        string[] observed = [.. graph.Vertices.Where(_ => random.NextDouble() < 0.7)];

        Assert.All([1, 2], hops => Assert.Contains(
            "its own local measure",
            Assert.Throws<GraphFieldsException>(
                () => graph.BoundaryTaper(observed, hops, new() { Operator = GraphOperator.Adjacency })).Message));
    }

    private static string Edges(GraphFile file, string column)
    {
        var (topology, ids) = (file.Graph.Topology, file.Graph.Vertices);
        double[] weights = topology.Weights(EdgeWeighting.From(column));
        return string.Join(
            ", ", topology.Edges().Select(edge => Invariant($"{ids[edge.Source]}-{ids[edge.Target]} {weights[edge.Entry]}")));
    }

    private GraphFile Read(string text) => GraphFile.Read(Save("town_net.tntp", text));
}
