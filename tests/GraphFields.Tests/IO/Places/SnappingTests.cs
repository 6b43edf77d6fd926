using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

public class SnappingTests : ScratchFolder
{
    private const string Planar = "id,x,y\na,500000,4000000\nb,501000,4000000\nc,501000,4002000\n";
    private const string Degrees = "id,lon,lat\na,24,60\nb,24.02,60\nc,24.02,60.02\n";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheIndexFindsWhatBruteForceDoes(bool inDegrees)
    {
        // At 70 degrees north, a degree of longitude is a third of one of latitude.
        var random = new Random(1);
        double unit = inDegrees ? 1e-5 : 1;
        MapPoint Near(MapPoint point, double spread) =>
            new(point.X + (unit * spread * (random.NextDouble() - 0.5)), point.Y + (unit * spread * (random.NextDouble() - 0.5)));
        Road[] roads = [.. Enumerable.Range(0, 60).Select(_ => Near(new(20, 70), 5000))
            .Select((start, i) => new Road($"{i}", $"{i + 1}") { Shape = [start, Near(start, 900), Near(start, 900)] })];
        var index = new RoadIndex(new(roads, inDegrees: inDegrees), _ => true, default);
        double ToLine(MapPoint point, MapPoint start, MapPoint end)
        {
            double At(double part) => MapDistance.Between(
                point, new(double.Lerp(start.X, end.X, part), double.Lerp(start.Y, end.Y, part)), inDegrees);
            var (low, high) = (0.0, 1.0);
            for (int step = 0; step < 40; step++)
            {
                var (left, right) = (double.Lerp(low, high, 1 / 3.0), double.Lerp(low, high, 2 / 3.0));
                (low, high) = At(left) < At(right) ? (low, right) : (left, high);
            }

            return At(low);
        }

        Assert.All(Enumerable.Range(0, 80).Select(_ => Near(new(20, 70), 6000)), point => Assert.Equal(
            roads.Min(road => road.Shape.Zip(road.Shape.Skip(1)).Min(line => ToLine(point, line.First, line.Second))),
            index.Nearest(point, reachInMetres: 1e5).Metres, 0.01));
    }

    [Fact]
    public void SplittingKeepsLengthsAndDirections()
    {
        var graph = Graph("from,to,length,minutes,lanes,oneway\na,b,1200,4,2,yes\nb,c,2000,8,3,no\n", Planar);

        var file = Snap("id,x,y\nt,500750,3999990\ns,500250,4000020\nu,501005,4000500\n", graph);

        Assert.Equal(
            ["a>s 300 1 2", "s>t 600 2 2", "t>b 300 1 2", "b-u 500 2 3", "u-c 1500 6 3"],
            file.Graph.Network.Roads.Select(road => Describe(road) + $" {road.Columns["minutes"]:G6} {road.Columns["lanes"]}"));
        Assert.Equal([10, 20, 5], file.Sensors.Select(sensor => Math.Round(sensor.Distance, 6)));
        Assert.Equal(new(500250, 4000000), file.Graph.PositionOf("s"));
        Assert.Empty(file.Graph.Warnings);
    }

    [Fact]
    public void BothDirectionsOfARoadAreSplitAtOneNode()
    {
        var file = Snap("id,x,y\ns,500250,4000020\n", Graph("from,to\na,b\nb,a\nb,c\n", Planar));

        Assert.Equal(["a>s 250", "s>b 750", "b>s 750", "s>a 250", "b>c 2000"], file.Graph.Network.Roads.Select(Describe));
        Assert.Equal(3, file.Graph.Graph.EdgeCount);
    }

    [Fact]
    public void ABentRoadKeepsItsShapeAndALoopStaysALoop()
    {
        var graph = GraphFile.Read(Save("g.geojson", """
            {"crs":{"properties":{"name":"EPSG:32610"}},"features":[
            {"properties":{"u":"a","v":"a"},"geometry":{"type":"LineString","coordinates":[[0,0],[400,0],[400,300],[0,0]]}}]}
            """));

        var roads = Snap("id,x,y\ns,410,100\nt,100,-5\n", graph).Graph.Network.Roads;

        Assert.Equal(["a-t 100", "t-s 400", "s-a 700"], roads.Select(Describe));
        Assert.All(roads, road => Close.To(road.Length, MapDistance.Along(road.Shape, inDegrees: false)));
    }

    [Theory]
    [InlineData("a,b,60\nb,c,125\n", 15)]
    [InlineData("a,b,60\nb,c,31\n", 240)]
    public void AWeightIsDividedAsADistanceOrAsAConductance(string edges, double weight) =>
        Close.To(weight, Snap("id,x,y\ns,500250,4000020\n", Graph(edges, Planar)).Graph.Network.Roads[0].Columns["weight"]);

    [Fact]
    public void SensorsAtOneSpotShareAVertexAndKeepTheirReadings()
    {
        var file = Snap("id,x,y\nt,500250,4000020\ns,500250,3999980\nu,501003,3999996\n", Graph(nodes: Planar));

        Assert.Equal(["s", "s", "u"], file.Sensors.Select(sensor => sensor.Vertex));
        Assert.Equal((4, "u"), (file.Graph.Graph.VertexCount, file.Graph.FindNode("b")));
        foreach (string table in (string[])["sensor,speed\ns,10\nt,20\nu,5\n", "time,s,t,u\n1,10,20,5\n2,1,2,3\n"])
            Assert.Equal(15, DataFile.Read(Save("d.csv", table), file.Graph).Observed(0)[file.Graph.Graph.IndexOf("t")]);
    }

    [Fact]
    public void OnlyTheReadingsOfASensorThatIsLeftOutAreDropped()
    {
        var file = Snap("id,x,y\ns,500250,4000020\nfar,500250,3999700\nlost,,\n", Graph(nodes: Planar));

        Assert.Equal(["s", null, null], file.Sensors.Select(sensor => sensor.Vertex));
        Assert.Contains(file.Graph.Warnings, warning => warning.Contains("too far") && warning.Contains("\"far\" (300 m)"));
        Assert.Equal(1, DataFile.Read(Save("d.csv", "sensor,speed\ns,1\nfar,2\nlost,3\n"), file.Graph).Readings.Count);
        Assert.Equal(2, DataFile.Read(Save("d.csv", "time,far,s,lost\n1,5,6,7\n2,5,8,7\n"), file.Graph).Readings.Count);
        Assert.Contains("\"fat\" is not in the graph", Assert.Throws<GraphFieldsException>(() =>
            DataFile.Read(Save("d.csv", "sensor,speed\ns,1\nfat,2\n"), file.Graph)).Message);
        Assert.Equal("far", SensorFile.Read(PathOf("s.csv"), Graph(nodes: Planar), maxDistance: 301).Sensors[1].Vertex);
    }

    [Fact]
    public void ASensorNeverReadsAJunctionElsewhereThatHasItsId()
    {
        var file = Snap("id,x,y\nc,500250,4000020\nb,0,0\n", Graph(nodes: Planar));

        Assert.Equal(["a-c 250", "c-node:b 750", "node:b-node:c 2000"], file.Graph.Network.Roads.Select(Describe));
        Assert.Equal(1, DataFile.Read(Save("d.csv", "sensor,speed\nc,1\nb,2\n"), file.Graph).Readings.Count);
    }

    [Theory]
    [InlineData("id,lat,lon\ns,60.0001,24.005\nt,60.01,24.0201\n", null)]
    [InlineData("s,60.0001,24.005\nt,60.01,24.0201\n", null)]
    [InlineData("s,24.005,60.0001\nt,24.0201,60.01\n", null)]
    [InlineData("Longitude;Name;Latitude (deg);Sensor ID\n24,005;North;60,0001;s\n24,0201;East;60,01;t\n", null)]
    [InlineData(",sensor_id,POINT_X,POINT_Y\n0,s,24.005,60.0001\n1,t,24.0201,60.01\n", null)]
    [InlineData("id,lon,lat\ns,60.0001,24.005\nt,60.01,24.0201\n", "swapped in the file as a whole")]
    [InlineData("id,lat,lon\ns,60.0001,24.005\nt,24.0201,60.01\n", "swapped, which was put right: \"t\"")]
    [InlineData("""
        {"features":[{"id":0,"properties":{"sensor":"s"},"geometry":{"type":"Point","coordinates":[24.005,60.0001]}},
        {"id":"t","geometry":{"type":"MultiPoint","coordinates":[[24.0201,60.01,7]]}}]}
        """, null)]
    public void EverySpellingGivesTheSameSensors(string text, string? warning)
    {
        var file = Snap(text, Graph(nodes: Degrees));

        Assert.Equal([("s", new(24.005, 60.0001)), ("t", new(24.0201, 60.01))], file.Sensors.Select(s => (s.Id, s.Position)));
        Assert.Equal([11.1, 5.6], file.Sensors.Select(sensor => Math.Round(sensor.Distance, 1)));
        AssertWarning(warning, file.Graph.Warnings);
    }

    [Theory]
    [InlineData(Planar, "id,lat,lon\ns,60.1,24.1\n", "the network is projected")]
    [InlineData(Planar, "s,60.1,24.1\n", "the network is projected")]
    [InlineData(Degrees, "id,x,y\ns,500250,4000020\n", "the network is in degrees")]
    [InlineData(Degrees, "id,lat,lon\ns,60,-24.01\n", "no sensor is within 200 m")]
    [InlineData(Degrees, "id,lat,lon\ns,60,24.01\ns,60,24.015\n", "line 3: the sensor \"s\" is already at another place")]
    [InlineData(Degrees, "id,lat,lon\ns,60,24.01\nt,sixty,24\n", "line 3: the coordinate \"sixty\"")]
    [InlineData(Degrees, "101,60.0001,24.005E\n102,60.01,24.02E\n", "line 1: the coordinate \"24.005E\"")]
    [InlineData(Degrees, "lat,lon\n60,24.01\n", "needs an id")]
    [InlineData(Degrees, "id,speed\ns,60\n", "an id and two coordinates")]
    [InlineData(null, "id,lat,lon\ns,60,24.01\n", "Give them with --nodes")]
    public void SensorsThatCannotBeSnappedAreExplained(string? nodes, string sensors, string cause) =>
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => Snap(sensors, Graph(nodes: nodes))).Message);

    [Fact]
    public void DistancesAreMetresOnAMapInFeet()
    {
        var graph = Graph("from,to,length_ft\na,b,1000\nb,c,2000\n", Planar);

        Close.To(152.4, Snap("id,x,y\ns,500250,3999500\n", graph).Sensors[0].Distance);
    }

    [Fact]
    public void OnEdgesASensorFindsItsSegmentAndNothingIsSplit()
    {
        var graph = Graph("id,from,to\n1,a,b\n2,b,c\n", Planar).OnEdges();

        var file = Snap("id,x,y\n2,500250,4000020\nt,501010,4001000\n", graph);

        Assert.Equal(["1", "link:2"], file.Sensors.Select(sensor => sensor.Vertex));
        Assert.Equal([0, 0, 1, 1], ((string[])["2", "b-a", "t", "b-c"]).Select(file.Graph.Graph.IndexOf));
        Assert.Equal((2, 1), (file.Graph.Network.Roads.Count, file.Graph.Graph.EdgeCount));
        Assert.Equal(new(501000, 4001000), file.Graph.PositionOf("t"));
    }

    private static string Describe(Road road) =>
        Invariant($"{road.Source}{(road.IsOneWay ? '>' : '-')}{road.Target} {road.Length:G6}");

    private GraphFile Graph(string edges = "from,to\na,b\nb,c\n", string? nodes = null)
    {
        var graph = GraphFile.Read(Save("g.csv", edges));
        return nodes is null ? graph : graph.WithNodes(Save("n.csv", nodes));
    }

    private SensorFile Snap(string sensors, GraphFile graph) => SensorFile.Read(Save("s.csv", sensors), graph);
}
