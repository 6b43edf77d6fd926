using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace PaperTables;

/// <summary>Losses over simulated draws, and their means with 95% intervals.</summary>
internal static class MonteCarlo
{
    /// <summary>A loss is a difference of two variances, and has no correct digits below this.</summary>
    private const double Rounding = 1e-11;

    /// <summary>For each loss that a trial returns, its value in every draw.</summary>
    public static double[][] Run(IEnumerable<Vector<double>> draws, Func<Vector<double>, double[]> trial)
    {
        double[][] rows = [.. draws.AsParallel().AsOrdered().Select(trial)];
        return [.. Enumerable.Range(0, rows[0].Length).Select(loss => Array.ConvertAll(rows, row => row[loss]))];
    }

    public static Cell Risk(string row, string column, string published, double[] losses, double unit) =>
        new(row, column, published, losses.Mean() * unit, Error(losses) * unit);

    /// <summary>
    /// The risk over the oracle's, which is the least among the models' risks. The error is by the delta method.
    /// </summary>
    public static Cell Ratio(string column, string published, double[] losses, IEnumerable<double[]> models)
    {
        double[] oracle = models.MinBy(model => model.Mean())!;
        double ratio = oracle.Mean() == 0 || oracle.Mean() > Rounding ? losses.Mean() / oracle.Mean() : double.NaN;
        return new(
            "risk ratio", column, published, ratio, Error([.. losses.Zip(oracle, (a, b) => a - (ratio * b))]) / oracle.Mean());
    }

    private static double Error(double[] values) => 1.96 * values.StandardDeviation() / Math.Sqrt(values.Length);
}
