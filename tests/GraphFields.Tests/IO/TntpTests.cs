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
        ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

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
    [InlineData("Node\tX\tY\t;\n1\t5\t6\t;\n", "node files are not supported. Pass the network file")]
    [InlineData("From To Volume Cost\n1 2 40 6\n", "flow files are not supported. Pass the network file")]
    [InlineData(Sizes + "~ Tail Head : Volume Cost ;\n1 2 : 40 6 ;\n", "flow files are not supported")]
    [InlineData("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\nOrigin 1\n2 : 5;\n", "trips files are not supported. Pass the network")]
    public void BadFilesAreRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => Read(text)).Message);

    [RealDataFact]
    public void ChicagoHasItsPublishedCounts()
    {
        var file = GraphFile.Read(RealData.Path("formats/ChicagoRegional_net.tntp"));
        var graph = file.Graph;

        Assert.Equal((12982, 20627, 4, 3), (graph.VertexCount, graph.EdgeCount, graph.ComponentCount, graph.IsolatedCount));
        Assert.Equal(Standard, graph.EdgeColumns);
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
                () => BoundaryTaper.Find(graph, observed, hops, GraphOperator.Adjacency)).Message));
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
