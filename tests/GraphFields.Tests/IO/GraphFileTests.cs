using System.Text;
using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

public class GraphFileTests : ScratchFolder
{
    [Theory]
    [InlineData("from,to,weight\na,b,1.5\nb,c,2\n")]
    [InlineData("a,b,1.5\nb,c,2")]
    [InlineData("\ufeffFROM , To , Weight \r\n a , b , 1.5 \r\n\r\nb,c,2\r\n,,\r\n")]
    [InlineData("from,to,weight\ra,b,1.5\rb,c,2\r")]
    [InlineData("from;to;weight\na;b;1,5\nb;c;2\n")]
    [InlineData("sep=;\nfrom;to;weight\na;b;1,5\nb;c;2\n")]
    [InlineData("a;b;1,5\nb;c;2,0\n")]
    [InlineData("from,to,weight\na,b,\"1,5\"\nb,c,2\n")]
    [InlineData("source\ttarget\tweight\na\tb\t15e-1\nb\tc\t2\n")]
    [InlineData("# A comment, with a comma\n# and another\na  b\t1.5\n b c 2 \n")]
    [InlineData("# from to weight\na b 1.5\nb c 2\n")]
    [InlineData("\"from\", \"to\", \"weight\"\n\"a\", \"b\", \"1.5\"\n\"b\", \"c\", \"2\"\n")]
    [InlineData("Roads of the town,,\n,,\nfrom,to,weight\na,b,1.5\nb,c,2\n")]
    [InlineData("Roads of the town\nfrom,to,weight\na,b,1.5\nb,c,2\n")]
    [InlineData(",from,to,weight\n0,a,b,1.5\n1,b,c,2\n")]
    [InlineData("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 1.5\n\"2\" \"b\" \"c\" 2\n")]
    [InlineData("weight,name,to,edge_id,from\n1.5,\"High St, north\",b,7,a\n2,Low St,c,8,b\n")]
    [InlineData("u,v,key,weight,\na,b,0,1.5,\nb,c,0,2,\n")]
    [InlineData("here,there,weight\na,b,1.5\nb,c,2\n")]
    [InlineData("from,to,weight\na,b,1\nb,a,2\nfrom,to,weight\nb,c,0.5\nb,c,1.5\nc,c,-1\n")]
    [InlineData(",a,b,c\na,1,1.5,0\nb,1.5,1,2\nc,0,2,1\n")]
    [InlineData("id,a,b,c\nc,0,2,0\na,0,1.5,0\nb,1.5,0,2\n")]
    [InlineData("ID,A,B,C\na,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n")]
    [InlineData("#from,to,weight\na,b,1.5\nb,c,2\n")]
    [InlineData("from,to,weight,note\na,b,1.5,\n\nb,c,2,5\" pipe\n")]
    [InlineData("a,b,c\n0,1.5,0\n1.5,0,2\n0,2,0\n")]
    [InlineData("a,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n")]
    [InlineData("a b c\na 0 1.5 0\nb 1.5 0 2\nc 0 2 0\n")]
    public void OneGraphIsReadFromEverySpelling(string text)
    {
        var graph = Read(text).Graph;

        Assert.Equal("a-b 1.5, b-c 2", Edges(graph));
        Assert.Equal(["weight"], graph.EdgeColumns);
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void EncodingsAreRecognised(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("from,to\nCafé,Mühle\nMühle,Straße\n")];

        var file = GraphFile.Read(Save("roads.csv", bytes));

        Assert.Equal(["Café", "Mühle", "Straße"], file.Graph.Vertices);
        Assert.Equal(
            name == "iso-8859-1", file.Warnings.Any(warning => warning.Contains("Windows-1252", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("0,1,1\n1,0,1\n1,1,0\n", "0-1 1, 0-2 1, 1-2 1")]
    [InlineData("0,1,5\n1,2,6\n2,0,7\n", "0-1 5, 0-2 7, 1-2 6")]
    [InlineData("1,2\n2,3\n3,1\n", "1-2 1, 1-3 1, 2-3 1")]
    [InlineData("1,2\n2,3\n", "1-2 1, 2-3 1")]
    [InlineData("0 0.5 0\n0 0 0.25\n0 0 0\n", "0-1 0.5, 1-2 0.25")]
    [InlineData("7,8,9\n0,1,0\n1,0,1\n0,1,0\n", "7-8 1, 8-9 1")]
    [InlineData("#a,#b\n#b,#c\n", "#a-#b 1, #b-#c 1")]
    [InlineData(",X7,X8,X9,X5\n7,0,1,0,0\n8,1,0,0,0\n9,0,0,0,2\n5,0,0,2,0\n", "7-8 1, 9-5 2")]
    [InlineData("u,v\nv,w\n", "u-v 1, v-w 1")]
    [InlineData("07,7\n7,7.0x\n", "07-7 1, 7-7.0x 1")]
    public void SmallListsAndMatricesAreToldApart(string text, string edges) => Assert.Equal(edges, Edges(Read(text).Graph));

    [Theory]
    [InlineData("segment,start_junction,end_junction,weight\n0,0,1,1.5\n1,1,2,2\n", "0-1 1.5, 1-2 2", null)]
    [InlineData("road,node_from,node_to,weight\nHigh St,a,b,1.5\nHigh St,b,c,2\n", "a-b 1.5, b-c 2", null)]
    [InlineData("start_time,end_time,from_lat,to_lat,FromTown,ToTown\n1,2,3,4,a,b\n", "a-b 1", null)]
    [InlineData("a,b,start_time,end_time\n1,2,5,6\n2,3,6,7\n", "1-2 1, 2-3 1", null)]
    [InlineData("u,v,start,end\n1,2,8:00,9:00\n2,3,9:00,9:30\n", "1-2 1, 2-3 1", null)]
    [InlineData("link,a,b,weight\n1,1,2,5\n2,2,3,6\n", "1-2 5, 2-3 6", null)]
    [InlineData("link,a,b,weight\nL1,a,b,5\nL2,b,c,6\n", "a-b 5, b-c 6", null)]
    [InlineData("Kante,von,nach,weight\n11,1,2,5\n12,2,3,6\n", "1-2 5, 2-3 6", "columns 2 and 3 were taken")]
    [InlineData("s1,a,b,5\ns2,b,c,6\ns3,c,d,7\n", "a-b 5, b-c 6, c-d 7", "columns 2 and 3 were taken")]
    [InlineData("11,1,2\n12,2,3\n13,3,1\n", "11-1 2, 12-2 3, 13-3 1", "columns 1 and 2 were taken")]
    [InlineData("a,b,weight\n1,2,3\n2,3,4\n3,4,2\n4,5,1\n", "1-2 3, 2-3 4, 3-4 2, 4-5 1", null)]
    [InlineData("child,parent,weight\n1,0,1\n2,0,1\n3,1,2\n4,1,1\n", "1-0 1, 1-3 2, 1-4 1, 0-2 1", null)]
    [InlineData("leaf,hub,weight\n1,0,1\n2,0,2\n", "1-0 1, 0-2 2", null)]
    [InlineData("road,next,weight\nx,y,1\ny,z,2\n", "x-y 1, y-z 2", null)]
    public void TheEndsNeedNotComeFirst(string text, string edges, string? warning)
    {
        var file = Read(text);

        Assert.Equal(edges, Edges(file.Graph));
        AssertWarning(warning, file.Warnings);
    }

    [Theory]
    [InlineData("0 1 {'weight': 2.0}\n1 2 {'weight': 0.5}\n", "0-1 2, 1-2 0.5", null)]
    [InlineData("a b {'name': 'x, y', 'weight': np.float64(2.0)}\nb c {'weight': 1e-01}\n", "a-b 2, b-c 0.1", null)]
    [InlineData("0 1 {}\n1 2 {}\n", "0-1 1, 1-2 1", null)]
    [InlineData("0 1 {'weight': 2.0}\n1 2 {}\n", "0-1 1, 1-2 1", "line 2: weight is missing")]
    [InlineData("from,to\n1,2.0\n2,3.0\n", "1-2 1, 2-3 1", "2.0 is the node 2")]
    [InlineData("from,to\n1.0,2.0\n2.0,3.0\n", "1.0-2.0 1, 2.0-3.0 1", null)]
    [InlineData("from,to\nZA,NA\nNA,BW\n", "ZA-NA 1, NA-BW 1", null)]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", "1-2 1, 2-3 1", null)]
    [InlineData(",V1,V2,V3\n1,0,1,0\n2,0,0,1\n3,0,0,0\n", "1-2 1, 2-3 1", null)]
    [InlineData("a,b,c,d\n0,1,0,0\n0,0,1,0\n0,0,0,1\n1,0,0,0\n", "a-b 1, a-d 1, b-c 1, c-d 1", null)]
    [InlineData("a,0,1,0\nb,0,0,1\nc,0,0,0\n", "a-b 1, b-c 1", null)]
    [InlineData("FALSE,TRUE,FALSE\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\n", "0-1 1, 1-2 1", null)]
    [InlineData(",a,b\na,False,True\nb,True,False\n", "a-b 1", null)]
    public void WhatOtherToolsWriteIsRead(string text, string edges, string? warning)
    {
        var file = Read(text);

        Assert.Equal(edges, Edges(file.Graph));
        AssertWarning(warning, file.Warnings);
    }

    [Theory]
    [InlineData("a,b,length\n", 1)]
    [InlineData("a,b,w\n", 1)]
    [InlineData("", 1)]
    [InlineData("child,parent,length\n", 2)]
    [InlineData("", 2)]
    public void PathsAndTreesWithWholeWeightsRaiseNoWarning(string header, int children)
    {
        var rows = Enumerable.Range(1, 60).Select(i => Invariant($"{i},{(i - 1) / children},{1 + (7 * i % 30)}\n"));

        var file = Read(header + string.Concat(rows));

        Assert.Equal((61, 60), (file.Graph.VertexCount, file.Graph.EdgeCount));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("link", 21, "columns 2 and 3 were taken")]
    [InlineData("no", 40, "columns 1 and 2 were taken")]
    public void RowNumbersBeforeNumberedEndsAreNoticed(string name, int vertices, string warning)
    {
        var rows = Enumerable.Range(0, 40).Select(i => Invariant($"{i},{i / 2},{(i / 2) + 1},1.5\n"));

        var file = Read($"{name},p,q,length\n" + string.Concat(rows));

        Assert.Equal(vertices, file.Graph.VertexCount);
        AssertWarning(warning, file.Warnings);
    }

    [Fact]
    public void AMissingEndAddsAVertexAndNoEdge()
    {
        var file = Read("from,to,weight\na,b,2\nb,NA,NA\nc,NA,NA\n");

        Assert.Equal(["a", "b", "c"], file.Graph.Vertices);
        Assert.Equal("a-b 2", Edges(file.Graph));
        AssertWarning("line 3: \"NA\" was taken as a missing end (2 in all)", file.Warnings);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void AMatrixLongerThanTheSampleIsRead(bool header, bool rowIds)
    {
        const int Side = 260;
        var lines = Enumerable.Range(0, Side).Select(
            i => (rowIds ? $"s{i}," : "")
                + string.Join(',', Enumerable.Range(0, Side).Select(j => Math.Abs(i - j) == 1 ? 1 : 0)));
        string top = header ? (rowIds ? "," : "") + string.Join(',', Enumerable.Range(0, Side).Select(i => $"s{i}")) + "\n" : "";

        var graph = Read(top + string.Join('\n', lines)).Graph;

        Assert.Equal(
            (Side, Side - 1, header || rowIds ? "s259" : "259"), (graph.VertexCount, graph.EdgeCount, graph.Vertices[^1]));
    }

    [Theory]
    [InlineData("4\nb 2\nc a\nlone 0\n\na 1\nb\nc 1\nb\n", "map.gal")]
    [InlineData("0 4 tracts KEY\r\nb 2\r\nc a \r\nlone 0\r\na 1\r\nb\r\nc 1\r\nb", "map.txt")]
    public void GalKeepsIslandsAndTheOrderOfRecords(string text, string name)
    {
        var graph = GraphFile.Read(Save(name, text)).Graph;

        Assert.Equal(["b", "lone", "a", "c"], graph.Vertices);
        Assert.Equal("b-a 1, b-c 1", Edges(graph));
    }

    [Fact]
    public void AColumnWithABadCellIsLeftOutUnlessItIsNamed()
    {
        string path = Save("roads.csv", "from,to,Length,slope\na,b,10,1\n\nb,c,20,-3\n");

        var file = GraphFile.Read(path, weightColumn: "length");
        var error = Assert.Throws<GraphFieldsException>(() => GraphFile.Read(path, weightColumn: "slope"));

        Assert.Equal(["length"], file.Graph.EdgeColumns);
        Assert.Contains("line 4: slope \"-3\" is negative", Assert.Single(file.Warnings));
        Assert.StartsWith($"{path}, line 4: slope \"-3\" is negative", error.Message);
    }

    [Theory]
    [InlineData("g.csv", "", "is empty")]
    [InlineData("g.csv", "from,to\n", "no edges")]
    [InlineData("g.csv", "id,a,b,c\n", "no edges")]
    [InlineData("g.csv", "\n\nfrom,to,name\n\na,b,\"two\nlines\"\n\n\nb,c\n", "line 9: this row has 2 cells")]
    [InlineData("g.csv", "from,to,length\na,b,1\nb,c,2,5\nc,d,1\n", "line 3: this row has 4 cells")]
    [InlineData("g.csv", "from,to\na,b\nb,\"c\nc,d\nd,e\n", "line 3: a quote opens")]
    [InlineData("g.csv", "from,to\na,b\nb,\n", "line 3: an edge needs an id at each end")]
    [InlineData("g.csv", "node,speed\n1,50.5\n2,61.5\n3,40\n", "does not look like a graph")]
    [InlineData("g.csv", "0,1,2\n3,0,4\n5,6,0\n", "could be an adjacency matrix or an edge list")]
    [InlineData("g.csv", "0,1,0,0,0\n1,0,1,0,0\n0,1,0,1,0\n0,0,1,0,1\n", "5 columns and 4 rows")]
    [InlineData("g.csv", "0,-1,0\n-1,0,1\n0,1,0\n", "line 1: the entry \"-1\" in column 2 is negative")]
    [InlineData("g.csv", ",N,N,S\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "line 1: this matrix has two header rows")]
    [InlineData("g.csv", "N,N,S\na,b,c\n0,1,0\n1,0,1\n0,1,0\n", "two header rows")]
    [InlineData("g.csv", ",N,N,S\n,7,8,9\n7,0,1,0\n8,1,0,1\n9,0,1,0\n", "two header rows")]
    [InlineData("g.csv", "a,b,c\n0,2,3\n1,0,4\n5,6,0\n", "could be an adjacency matrix or an edge list")]
    [InlineData("g.txt", "0 1 {}\n1 2\n", "line 2: this is not two ids and their attributes")]
    [InlineData("g.gal", "3\n1 1\n2\n2 1\n1\n", "declares 3 vertices, and the file has 2")]
    [InlineData("g.gal", "2\n1 2\n2\n2 1\n1\n", "line 3: \"1\" should have 2 neighbours")]
    [InlineData("g.gal", "2\n1 1\n9\n2 1\n1\n", "line 3: the neighbour \"9\"")]
    [InlineData("g.gal", "2000000000\n1 0\n", "at most 100,000,000")]
    [InlineData("g.txt", "ncols 2\nnrows 1\n1 2\n", "this is a raster: give it as --data")]
    [InlineData("g.json", "{ \"nodes\": [] }", "JSON files are not supported")]
    [InlineData("g.XLSX", "PK\u0003\u0004", "cut short")]
    public void BadFilesAreRefusedWithTheCause(string name, string text, string cause)
    {
        var error = Assert.Throws<GraphFieldsException>(() => GraphFile.Read(Save(name, text)));

        Assert.StartsWith(PathOf(name), error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("lattice:3x4", 12, 17)]
    [InlineData("torus:3X4", 12, 24)]
    [InlineData("path:5", 5, 4)]
    [InlineData("rhombus:3", 12, 14)]
    public void NamedGraphsHaveNumberedIds(string name, int vertices, int edges)
    {
        var graph = GraphFile.Read(name).Graph;

        Assert.Equal((vertices, edges, 4), (graph.VertexCount, graph.EdgeCount, graph.IndexOf("4")));
    }

    [Theory]
    [InlineData("lattice:3", "RxC")]
    [InlineData("torus:0x4", "at least 1")]
    [InlineData("path:-2", "path:N")]
    [InlineData("lattice:99999999999x2", "at most 100,000,000")]
    public void BadNamesAreRefused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => GraphFile.Read(name)).Message);

    [RealDataTheory]
    [InlineData("formats/pems08.csv", 170, 274, 1)]
    [InlineData("formats/10740_queen.gal", 195, 606, 2)]
    [InlineData("san-jose/edges.csv", 1016, 1172, 1)]
    [InlineData("los-loop/adjacency.csv", 207, 1313, 2)]
    [InlineData("los-loop/edges.csv", 206, 1313, 1)]
    [InlineData("ny8/tracts.gal", 281, 761, 1)]
    public void RealGraphsHaveTheirPublishedCounts(string path, int vertices, int edges, int components)
    {
        var file = GraphFile.Read(RealData.Path(path));

        Assert.Equal((vertices, edges, components), (file.Graph.VertexCount, file.Graph.EdgeCount, file.Graph.ComponentCount));
        Assert.Empty(file.Warnings);
    }

    [RealDataTheory]
    [InlineData("anaheim.geojson", 416, 634, 1)]
    [InlineData("manhattan.graphml", 2646, 4150, 1)]
    [InlineData("minnesota.mtx", 2642, 3303, 2)]
    [InlineData("rome99.gr", 3353, 4831, 1)]
    [InlineData("baltim_k4.gwt", 211, 512, 1)]
    [InlineData("10740_queen.gal", 195, 606, 2)]
    public void RealFormatsHaveTheirPublishedCountsGzippedAndUnderAnotherName(
        string name, int vertices, int edges, int components)
    {
        var file = GraphFile.Read(Save("renamed.txt", NetworkSamples.Gzip(File.ReadAllBytes(RealData.Path($"formats/{name}")))));

        Assert.Equal((vertices, edges, components), (file.Graph.VertexCount, file.Graph.EdgeCount, file.Graph.ComponentCount));
        Assert.Equal(edges, file.Network.Graph.EdgeCount);
        Assert.Empty(file.Warnings);
    }

    private static string Edges(FieldGraph<string> graph) =>
        string.Join(", ", graph.Edges.Select(edge => Invariant($"{edge.Source}-{edge.Target} {edge.Tag}")));

    private GraphFile Read(string text) => GraphFile.Read(Save("graph.csv", text));
}
