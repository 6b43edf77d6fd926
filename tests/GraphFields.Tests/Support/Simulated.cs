using System.Collections.Concurrent;
using QuikGraph;

namespace GraphFields.Tests;

/// <summary>Simulated graphs and readings.</summary>
internal static class Simulated
{
    /// <summary>Noisy draws of a field, each read at its own random share of the vertices.</summary>
    public static Dictionary<int, double>[] Rows(GraphField<int> field, int seed, int count, double share)
    {
        var random = new Random(seed);
        return [.. field.Samples(seed, count, withNoise: true).Select(draw =>
            field.Graph.Vertices.Where(_ => random.NextDouble() < share)
                .ToDictionary(vertex => vertex, vertex => draw[field.Graph.IndexOf(vertex)]))];
    }

    /// <summary>
    /// A street grid with a third of its streets missing, whose edges have a <c>length</c> and an irrelevant <c>toll</c>.
    /// </summary>
    public static FieldGraph<int> Streets(int side, int seed)
    {
        var random = new Random(seed);
        var streets = FieldGraph.Lattice(side, side).Edges.Where(_ => random.Next(3) > 0)
            .Select(edge => new TaggedEdge<int, (double Length, double Toll)>(
                edge.Source, edge.Target, (50 * Math.Exp(3 * random.NextDouble()), random.Next(1, 9))))
            .ToAdjacencyGraph<int, TaggedEdge<int, (double Length, double Toll)>>();
        return FieldGraph.FromColumns(streets, new Dictionary<string, Func<TaggedEdge<int, (double Length, double Toll)>, double>>
        {
            ["toll"] = edge => edge.Tag.Toll,
            ["length"] = edge => edge.Tag.Length,
        });
    }
}

/// <summary>Keeps progress reports, and may react to each at once.</summary>
internal sealed class ProgressLog(Action? onReport = null) : IProgress<FitProgress>
{
    public ConcurrentQueue<FitProgress> Reports { get; } = [];

    public void Report(FitProgress value)
    {
        Reports.Enqueue(value);
        onReport?.Invoke();
    }
}
