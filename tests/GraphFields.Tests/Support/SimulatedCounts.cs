using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>
/// Simulated hourly Poisson counts. The rate is a site's size, times a daily wave, times a swing that fades and spreads.
/// </summary>
internal static class SimulatedCounts
{
    public const int Period = 24;

    /// <summary>
    /// Rows by vertices, from a midnight. At noon a typical site has the given rate, and at midnight a twentieth of it.
    /// </summary>
    public static double[][] Hourly(
        FieldGraph<int> graph, double peak, int days, int seed, Func<int, int, double>? exposure = null)
    {
        var random = new Random(seed);
        var smooth = GraphField.Create(graph,
            [new SpectralComponent(SpectralDensity.Matern(0.4, 2)) { EqualVariance = true, Weighting = EdgeWeighting.None }]);
        Vector<double>[] shocks = [.. smooth.Samples(seed, (Period * days) + 1)
            .Select(draw => draw / smooth.StandardDeviation(graph.Vertices[0]))];
        var swing = 0 * shocks[0];
        var rows = new double[Period * days][];
        for (int row = 0; row < rows.Length; row++)
        {
            swing = (0.8 * swing) + (0.12 * shocks[row + 1]);
            double wave = peak * Math.Pow(20, -(1 + Math.Cos(2 * Math.PI * row / Period)) / 2);
            rows[row] = [.. swing.Select((own, vertex) => (double)Poisson.Sample(
                random, (exposure?.Invoke(row, vertex) ?? 1) * wave * Math.Exp(own + (0.6 * shocks[0][vertex]))))];
        }

        return rows;
    }
}
