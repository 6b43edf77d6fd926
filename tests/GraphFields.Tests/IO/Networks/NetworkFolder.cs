using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

/// <summary>A scratch folder, with short ways to state what a network should be.</summary>
public abstract class NetworkFolder : ScratchFolder
{
    /// <summary>The roads, as <c>a>b</c> if one-way and <c>a-b</c> if not.</summary>
    protected static string Roads(GraphFile file) =>
        string.Join(' ', file.Network.Roads.Select(road => $"{road.Source}{(road.IsOneWay ? '>' : '-')}{road.Target}"));

    protected static string Weights(FieldGraph<string> graph, string column)
    {
        double[] weights = graph.Topology.Weights(EdgeWeighting.From(column));
        return string.Join(", ", graph.Topology.Edges()
            .Select(edge => Invariant($"{graph.Vertices[edge.Source]}-{graph.Vertices[edge.Target]} {weights[edge.Entry]:G6}")));
    }

    protected static void AssertRefused(string path, string cause, string? weightColumn = null)
    {
        var error = Assert.Throws<GraphFieldsException>(() => GraphFile.Read(path, weightColumn));
        Assert.StartsWith(path, error.Message);
        Assert.Contains(cause, error.Message);
    }

    /// <summary>Reads a text under a name that says nothing of its format.</summary>
    protected GraphFile Read(string text, string? weightColumn = null) => GraphFile.Read(Save("network.txt", text), weightColumn);
}
