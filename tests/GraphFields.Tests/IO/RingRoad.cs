using System.Collections.Concurrent;
using GraphFields.IO;
using QuikGraph;

namespace GraphFields.Tests.IO;

/// <summary>Hourly speeds on a ring of roads with weekday rush hours, and models of them that are each fitted once.</summary>
internal static class RingRoad
{
    public const int Count = 11, FittedRows = 9 * 24;

    private static readonly ConcurrentDictionary<(TimeModel, bool), Lazy<TemporalField<string>>> Fits = [];
    private static readonly double[][] Speeds = Simulate();

    public static Timeline Clock { get; } = Timeline.From(new(2024, 3, 4), TimeSpan.FromHours(1));

    /// <summary>The ring, with its vertices listed that many apart.</summary>
    public static FieldGraph<string> Graph(int stride = 1, double firstWeight = 1, int count = Count)
    {
        var graph = new UndirectedGraph<string, TaggedEdge<string, double>>();
        graph.AddVertexRange(Enumerable.Range(0, count).Select(i => $"r{i * stride % count}"));
        graph.AddEdgeRange(Enumerable.Range(0, count).Select(i =>
            new TaggedEdge<string, double>($"r{i}", $"r{(i + 1) % count}", i == 0 ? firstWeight : 1 + (i % 3))));
        return FieldGraph.From(graph, edge => edge.Tag);
    }

    /// <summary>Some rows with gaps. There are two days more than the fitted ones.</summary>
    public static Readings Rows(FieldGraph<string> graph, bool hasUnwatched, Range rows) => Readings.From(
        graph, Speeds[rows].Select(row => row.Index().Where(cell => !hasUnwatched || cell.Index is not (2 or 7))
            .Select(cell => KeyValuePair.Create($"r{cell.Index}", cell.Item))));

    public static TemporalField<string> Fitted(TimeModel model, bool hasUnwatched) => Fits.GetOrAdd(
        (model, hasUnwatched), new Lazy<TemporalField<string>>(() => Graph().FitInTime(
            Rows(Graph(), hasUnwatched, ..FittedRows), Clock,
            new() { Model = model, Field = new() { Weighting = EdgeWeighting.From("weight") } }))).Value;

    public static string Text(TemporalField<string> field)
    {
        using var text = new StringWriter();
        ModelFile.Write(text, field);
        return text.ToString();
    }

    private static double[][] Simulate()
    {
        var random = new Random(5);
        var (speeds, departures) = (new double[FittedRows + 48][], new double[Count]);
        for (int row = 0; row < speeds.Length; row++)
        {
            double[] last = departures;
            departures = [.. last.Select((own, i) => (0.5 * own) + (0.3 * last[(i + 1) % Count]) + random.NextDouble() - 0.5)];
            double rush = row / 24 % 7 < 5 ? Math.Exp(-Math.Pow((row % 24) - 8, 2) / 4) : 0;
            speeds[row] = [.. departures.Select((departure, i) =>
                random.NextDouble() < 0.08 ? double.NaN : 50 + i - ((10 + i) * rush) + ((2 + (i % 3)) * departure))];
        }

        return speeds;
    }
}
