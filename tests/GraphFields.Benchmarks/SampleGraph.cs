using GraphFields.IO;
using QuikGraph;
using static System.FormattableString;

namespace GraphFields.Benchmarks;

/// <summary>A graph that the library, the tool and a peer are all timed on. Its vertices are numbered from 0.</summary>
/// <param name="Name">What the tables call it.</param>
/// <param name="Build">Makes it anew, so that nothing is remembered from an earlier run.</param>
/// <param name="Source">What the tool takes as --graph; null for the edge list.</param>
internal sealed record SampleGraph(string Name, Func<FieldGraph<int>> Build, string? Source = null)
{
    public static SampleGraph Lattice(int side) =>
        new($"lattice {side}×{side}", () => FieldGraph.Lattice(side, side), $"lattice:{side}x{side}");

    /// <summary>Chicago's roads without their isolated vertices. Copies are joined in a row, at one junction in 500.</summary>
    public static SampleGraph Chicago(Workspace space, int copies)
    {
        var city = GraphFile.Read(space.Data("formats/ChicagoRegional_net.tntp")).Graph;
        var numbers = city.Vertices.Where(id => city.AdjacentDegree(id) > 0).Index().ToDictionary(id => id.Item, id => id.Index);
        int size = numbers.Count;
        var edges = new AdjacencyGraph<int, Edge<int>>();
        edges.AddVertexRange(Enumerable.Range(0, copies * size));
        for (int first = 0; first < copies * size; first += size)
        {
            edges.AddEdgeRange(
                city.Edges.Select(road => new Edge<int>(first + numbers[road.Source], first + numbers[road.Target])));
            for (int junction = first; first > 0 && junction < first + size; junction += 500)
                edges.AddEdge(new(junction - size, junction));
        }

        return new(copies == 1 ? "Chicago" : $"{copies} × Chicago", () => FieldGraph.From(edges));
    }

    /// <summary>Writes its edge list, and gives that and the tool's flag.</summary>
    public (string Edges, string[] Flag) Save(Workspace space)
    {
        string path = space.Scratch("edges.csv");
        File.WriteAllLines(path, Build().Edges.Select(edge => Invariant($"{edge.Source},{edge.Target}")).Prepend("from,to"));
        return (path, ["--graph", Source ?? path]);
    }
}
