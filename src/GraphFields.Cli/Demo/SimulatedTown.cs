using MathNet.Numerics.Distributions;
using QuikGraph;
using QuikGraph.Algorithms.ShortestPath;
using static System.FormattableString;
using Street = QuikGraph.TaggedEdge<string, double>;

namespace GraphFields.Cli;

/// <summary>
/// An invented town: an irregular street grid, denser at its centre and cut by a river with three bridges. Its speeds come from
/// jams that spread along the roads, not from any model that the library fits, so the demo is a fair test.
/// </summary>
internal sealed class SimulatedTown
{
    public const double FreeFlowKmh = 58;
    public const double SensorErrorKmh = 1.5;

    private const int Side = 17;
    private const double BlockMetres = 260;
    private const double LongestRoadMetres = 300;
    private const double SensorShare = 0.3;

    private readonly Random random = new(1);
    private readonly UndirectedGraph<string, Street> roads = new();
    private readonly Dictionary<string, MapPoint> positions = [];

    public SimulatedTown()
    {
        LayStreets();
        Places = [.. roads.Vertices];
        Jams = [.. random.GetItems(Places, 45).Select(
            source => new Jam(MetresFrom(source), 0.06 + (0.3 * random.NextDouble()), 350 + (700 * random.NextDouble())))];
        Snapshot = new(Places.Where(_ => random.NextDouble() < SensorShare).Select(place =>
        {
            double speed = FreeFlowKmh * Math.Exp(-Jams.Sum(jam => jam.Load(jam.Metres[place], size: 1)));
            return KeyValuePair.Create(place, Math.Round(speed + Normal.Sample(random, 0, SensorErrorKmh), 1));
        }));
    }

    public IEdgeListGraph<string, Street> Roads => roads;

    public string[] Places { get; }

    /// <summary>The bottlenecks, as they are in a usual rush hour.</summary>
    public Jam[] Jams { get; }

    /// <summary>What the sensors read in a usual rush hour, in km/h.</summary>
    public OrderedDictionary<string, double> Snapshot { get; }

    public Dictionary<string, double> MetresFrom(string place)
    {
        var search = new UndirectedDijkstraShortestPathAlgorithm<string, Street>(roads, road => road.Tag);
        search.Compute(place);
        return search.GetDistances().ToDictionary();
    }

    /// <summary>The roads, with each place's position in metres east and north of the centre.</summary>
    public RoadNetwork ToNetwork() => new(
        roads.Edges.Select(road => new Road(road.Source, road.Target) { Length = road.Tag }), Places,
        Places.ToDictionary(place => place, place => positions[place]));

    public void WriteNodes(TextWriter output)
    {
        output.Write("id,x,y\n");
        foreach (string place in Places)
            output.Write(Invariant($"{place},{positions[place].X:0.0},{positions[place].Y:0.0}\n"));
    }

    public void WriteRoads(TextWriter output)
    {
        output.Write("from,to,length_m\n");
        foreach (var road in roads.Edges)
            output.Write(Invariant($"{road.Source},{road.Target},{road.Tag}\n"));
    }

    public void WriteSnapshot(TextWriter output)
    {
        output.Write("node,speed\n");
        foreach (var (place, speed) in Snapshot)
            output.Write(Invariant($"{place},{speed:0.0}\n"));
    }

    private static string Junction(int row, int column) => Invariant($"{(char)('A' + row)}{column + 1}");

    private static double FromCentre(double row, double column) =>
        double.Hypot(row - (Side / 2), column - (Side / 2)) / (Side / 2);

    private void LayStreets()
    {
        for (int cell = 0; cell < Side * Side; cell++)
        {
            var (row, column) = Math.DivRem(cell, Side);
            double spread = BlockMetres * (0.7 + (0.5 * FromCentre(row, column)));
            double Place(int index) => spread * (index - (Side / 2) + (0.5 * (random.NextDouble() - 0.5)));
            positions[Junction(row, column)] = new(Place(column), Place(row));
        }

        for (int cell = 0; cell < Side * Side; cell++)
        {
            var (row, column) = Math.DivRem(cell, Side);
            foreach (var (nextRow, nextColumn) in ((int, int)[])[(row, column + 1), (row + 1, column)])
            {
                if (nextRow == Side || nextColumn == Side || !IsStreet(row, column, runsEast: nextRow == row))
                    continue;
                AddStreet(Junction(row, column), Junction(nextRow, nextColumn));
            }
        }

        var fromCentre = MetresFrom(Junction(Side / 2, Side / 2));
        roads.RemoveVertexIf(place => fromCentre[place] >= double.MaxValue);
    }

    // Every fourth street is an avenue, which always runs through. Side streets thin out towards the edge of town.
    private bool IsStreet(int row, int column, bool runsEast)
    {
        double fromCentre = FromCentre(row, column);
        if (fromCentre > 1.15)
            return false;
        if (!runsEast && row == 5)
            return column is 4 or 8 or 12;
        return (runsEast ? row : column) % 4 == 0 || random.NextDouble() < 0.85 - (0.35 * fromCentre);
    }

    private void AddStreet(string from, string to)
    {
        var (start, end) = (positions[from], positions[to]);
        double metres = double.Hypot(end.X - start.X, end.Y - start.Y);
        if (metres <= LongestRoadMetres)
        {
            roads.AddVerticesAndEdge(new(from, to, Math.Round(metres)));
            return;
        }

        double share = 0.3 + (0.4 * random.NextDouble());
        positions[$"{from}-{to}"] = new(double.Lerp(start.X, end.X, share), double.Lerp(start.Y, end.Y, share));
        roads.AddVerticesAndEdge(new(from, $"{from}-{to}", Math.Round(share * metres)));
        roads.AddVerticesAndEdge(new($"{from}-{to}", to, Math.Round((1 - share) * metres)));
    }
}
