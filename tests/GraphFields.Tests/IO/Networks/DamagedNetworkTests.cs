using System.Text;
using GraphFields.IO;
using static GraphFields.Tests.IO.NetworkSamples;

namespace GraphFields.Tests.IO;

public class DamagedNetworkTests : ScratchFolder
{
    private const int Trials = 120;

    private static readonly byte[] Shapes = Shp([[[0, 0, 300, 0, 300, 400], [300, 400, 0, 0]], [], [[300, 0, 900, 0]]], 13);
    private static readonly byte[] Table = Dbf("C:id|L:oneway|N:lanes", ["a|T|2", "b|F|1", "c|F|3"]);

    /// <summary>The files of each folder, of which the first is the one that is named.</summary>
    private static readonly (string Name, byte[] Bytes)[][] Folders =
    [
        [("a.shp", Shapes), ("a.dbf", Table), Text("a.prj", "PROJCS['S',UNIT['Foot',0.3048]]"), Text("a.cpg", "1252")],
        [("b.zip", Zip(("b.shp", Shapes), ("b.dbf", Table), ("c.shp", Shp([], type: 1))))],
        [("c.pbf", Pbf(isDense: true, isCompressed: false))],
        [("d.pbf", Pbf(isDense: false, isCompressed: true))],
        [Text("e.geojson", """
            {'crs':{'properties':{'name':'EPSG:4326'}},'features':[
            {'id':1,'properties':{'u':1,'v':2,'w':3,'n':'\ud83d\ude97'},'geometry':{'type':'LineString','coordinates':[[24,60],[24.5,60,1]]}},
            {'properties':{'u':2,'v':3,'w':4},'geometry':{'type':'MultiLineString','coordinates':[[[24.5,60],[25,61]]]}}]}
            """)],
        [Text("f.osm", """
            <osm><node id='1' lat='60' lon='24'/><node id='2' lat='60.5' lon='24'/>
            <way id='3'><nd ref='1'/><nd ref='2'/><tag k='highway' v='road'/><tag k='maxspeed' v='20 mph'/></way></osm>
            """)],
        [Text("g.graphml", """
            <graphml><key id='l' attr.name='length'><default>2</default></key><graph edgedefault='directed'>
            <node id='a'><data key='x'>1.5</data><data key='y'>2</data></node><node id='b'><data key='x'>3</data><data key='y'>4</data></node>
            <edge source='a' target='b'><data key='geometry'>LINESTRING (1.5 2, 2.25 3.25, 2.5 3.75, 3 4)</data></edge></graph></graphml>
            """)],
        [
            Text("h_net.tntp", "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n~ from to capacity length ;\n1 2 9 1.5 ;\n2 3 8 2 ;\n"),
            Text("h_node.tntp", "node x y\n1 0 0\n2 1500 0\n3 1500 2000\n"),
            Text("h_flow.tntp", "from to volume cost\n1 2 5 6\n2 3 7 8\n"),
        ],
        [Text("i.gr", "c roads\np sp 3 2\na 1 2 15\na 2 3 20\n"),
            Text("i.co", "p aux sp co 3\nv 1 9000000 1\nv 2 9000100 2\nv 3 9000200 3\n")],
        [Text("j.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1.5\n2 1 2\n3 2 1e1\n")],
        [Text("k.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2.5\n0\n")],
        [Text("l.gwt", "0 4 map KEY\n1 2 1.5\n2 1 1.5\n3 2 4\n")],
        [Text("m.csv", "id,from,to,length_km,oneway\nx,a,b,1.5,yes\ny,b,c,2,no\nz,c,c,1,-1\n")],
    ];

    public static TheoryData<string> Names => [.. Folders.SelectMany(folder => folder).Select(file => file.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task ADamagedFileGivesASoundNetworkOrAClearError(string name)
    {
        var folder = Folders.Single(files => files.Any(file => file.Name == name));
        Array.ForEach(folder, file => Save(file.Name, file.Bytes));
        byte[] whole = folder.Single(file => file.Name == name).Bytes;
        Assert.NotEmpty(GraphFile.Read(PathOf(folder[0].Name)).Network.Roads);

        await Task.Run(() => Assert.All(Enumerable.Range(0, Trials), seed =>
        {
            Save(name, Damage(whole, new Random(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Check(PathOf(folder[0].Name));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        })).WaitAsync(TimeSpan.FromMinutes(5));
    }

    private static void Check(string path)
    {
        GraphFile file;
        try
        {
            file = GraphFile.Read(path);
        }
        catch (GraphFieldsException error)
        {
            Assert.StartsWith(Path.GetDirectoryName(path)!, error.Message);
            return;
        }

        Assert.Equal(file.Graph.EdgeCount, file.Network.Graph.EdgeCount);
        Assert.All(file.Network.Roads, road => Assert.False(road.Length < 0));
        Assert.All(file.Network.Positions.Values, point => Assert.True(double.IsFinite(point.X + point.Y)));
    }

    /// <summary>Cuts a file short, changes, drops or repeats some of its bytes, or writes a large number into it.</summary>
    internal static byte[] Damage(byte[] whole, Random random)
    {
        List<byte> bytes = [.. whole];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), run = Math.Min(random.Next(1, 9), bytes.Count - at);
            switch (random.Next(10))
            {
                case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                case 1: bytes.RemoveRange(at, run); break;
                case 2: bytes.InsertRange(at, bytes.GetRange(at, run)); break;
                case 3: bytes.InsertRange(at, "9999999"u8); break;
                case 4: bytes[at] = (byte)(random.Next(2) == 0 ? 0x7f : 0xff); break;
                case 5 or 6: bytes[at] = (byte)random.Next(256); break;
                default: bytes[at] = whole[random.Next(whole.Length)]; break;
            }
        }

        return [.. bytes];
    }

    private static (string Name, byte[] Bytes) Text(string name, string text) =>
        (name, Encoding.UTF8.GetBytes(text.Replace('\'', '"')));
}
