using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>
/// Simulated speeds, which no model of the library describes exactly: each road has a free speed and a load, the load has rush
/// hours on weekdays and spreads from one neighbour, and speeds fall off a cliff as it rises.
/// </summary>
internal static class SimulatedTraffic
{
    /// <summary>Rows by vertices, from a Monday midnight.</summary>
    public static double[][] Speeds(FieldGraph<int> graph, int period, int days, int seed)
    {
        var random = new Random(seed);
        int size = graph.VertexCount;
        int[][] around = [.. graph.Vertices.Select(v =>
            graph.AdjacentEdges(v).Select(e => graph.IndexOf(e.Source == v ? e.Target : e.Source)).ToArray())];
        var smooth = GraphField.Create(graph,
            [new SpectralComponent(SpectralDensity.Matern(0.4, 2)) { EqualVariance = true, Weighting = EdgeWeighting.None }]);
        Vector<double>[] shocks = [.. smooth.Samples(seed, (period * days) + 1)
            .Select(draw => draw / smooth.StandardDeviation(graph.Vertices[0]))];
        double[] free = [.. around.Select(_ => 55 + (15 * random.NextDouble()))], load = new double[size];
        var rows = new double[period * days][];
        for (int row = 0; row < rows.Length; row++)
        {
            double hour = 24.0 * (row % period) / period;
            double rush = (row / period % 7 < 5
                ? 1
                : 0.2) * (Math.Exp(-Math.Pow((hour - 8) / 1.5, 2)) + Math.Exp(-Math.Pow((hour - 17) / 2, 2)));
            load = [.. around.Select((own, v) =>
                (0.5 * load[v]) + (own.Length > 0 ? 0.35 * load[own[0]] : 0) + (0.3 * shocks[row + 1][v]))];
            rows[row] = [.. load.Select((own, v) =>
                Math.Max((free[v] / (1 + Math.Exp(own + (rush * (3 + shocks[0][v])) - 3))) + Normal.Sample(random, 0, 1), 0))];
        }

        return rows;
    }

    /// <summary>The readings that are not hidden.</summary>
    public static Readings Hide(double[][] rows, Func<int, int, bool>? isHidden = null) =>
        Readings.From(rows.Select((values, row) =>
        Vector<double>.Build.DenseOfEnumerable(
            values.Select((value, vertex) => isHidden?.Invoke(row, vertex) == true ? double.NaN : value))).ToArray());

    public static Timeline Clock(int period) => Timeline.From(new DateTime(2024, 1, 1), TimeSpan.FromDays(1) / period);
}
