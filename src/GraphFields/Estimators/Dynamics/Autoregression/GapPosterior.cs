using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// An autoregression's gaps given all the readings, before and after them. It is not safe to share between threads.
/// </summary>
internal sealed class GapPosterior(Autoregression model, Series series, Workers workers)
{
    /// <summary>The random solves behind a sampled variance.</summary>
    public const int Draws = 16;

    private const int MaxIterations = 2000;

    /// <summary>Single precision serves a solve whose tolerance is at least this.</summary>
    private const double RoughTolerance = 0.005;

    /// <summary>Errors that last converge last, and they rule a sum, so joint draws and products are solved closely.</summary>
    private const double DrawTolerance = 1e-4, ProductTolerance = 1e-7;

    public GapPrecision Precision => field ??= new(model, series, workers);

    /// <summary>Whether every solve so far reached its tolerance.</summary>
    public bool HasConverged { get; private set; } = true;

    private bool HasGaps { get; } = series.Values.AsSpan().Contains(double.NaN);

    /// <summary>The series with the posterior mean in its gaps.</summary>
    /// <param name="tolerance">The typical error allowed, in posterior standard deviations.</param>
    /// <param name="start">A guess, to save work.</param>
    public Series Mean(double tolerance, Series? start = null) =>
        HasGaps ? Complete(Solve(Passes(tolerance).Pull(), tolerance, start)) : series;

    /// <summary>The series with a random vector in its gaps that has the posterior's mean and covariance.</summary>
    public Series Draw(int stream, Series? start = null)
    {
        if (!HasGaps)
            return series;
        double[] right = Precision.Rough.Pull();
        TensorPrimitives.Add(right, Precision.Rough.Noise(stream), right);
        return Complete(Solve(right, 0.05, start));
    }

    /// <summary>A Gaussian draw of the gaps less their means, in the order of <see cref="GapPrecision"/>.</summary>
    public double[] Error(NormalStream random) => HasGaps ? Solve(Precision.Exact.NormalNoise(random), DrawTolerance, null) : [];

    /// <summary>The gaps' posterior covariance times a weight for each.</summary>
    public double[] Covary(double[] weights)
    {
        // A solve's tolerance is for a right side of the size that a draw's has.
        double[] solved = [.. weights];
        Precision.SolveBlocks(solved);
        double size = Math.Sqrt(Loops.Dot(weights, solved) / weights.Length);
        if (!(size > 0))
            return new double[weights.Length];
        solved = Solve(Array.ConvertAll(weights, weight => weight / size), ProductTolerance, null);
        Loops.Scale(size, solved);
        return solved;
    }

    /// <summary>The posterior variances, which are 0 at readings, and whether they are exact.</summary>
    /// <param name="mayFactor">Whether to use a factor where that is affordable.</param>
    public (Series Variances, bool IsExact) Variances(bool mayFactor = true)
    {
        var table = new Series(series.Count, series.Rows);
        if (!HasGaps)
            return (table, true);
        double[]? exact = mayFactor ? GapFactor.Variances(Precision, workers) : null;
        Scatter(exact ?? SampledVariances(), table);
        return (table, exact is not null);
    }

    /// <summary>
    /// The variance given the other sensors' gaps, which is exact, plus that of the mean given them, which is sampled. With
    /// J x = b, that mean is x − B⁻¹b, where B holds the sensors' own blocks.
    /// </summary>
    private double[] SampledVariances()
    {
        double[] variances = Precision.BlockVariances();
        for (int draw = 0; draw < Draws; draw++)
        {
            double[] right = Precision.Rough.Noise(-1 - draw), solved = Solve(right, 0.01, null);
            Precision.SolveBlocks(right);
            for (int gap = 0; gap < variances.Length; gap++)
                variances[gap] += (solved[gap] - right[gap]) * (solved[gap] - right[gap]) / Draws;
        }

        return variances;
    }

    /// <summary>Conjugate gradients, preconditioned by the sensors' own blocks.</summary>
    private double[] Solve(double[] right, double tolerance, Series? start)
    {
        int count = right.Length;
        double[] x = new double[count], residual = [.. right], product = new double[count];
        if (start is not null)
        {
            for (int sensor = 0; sensor < series.Count; sensor++)
            {
                for (int gap = Precision.Starts[sensor]; gap < Precision.Starts[sensor + 1]; gap++)
                    x[gap] = start[sensor][Precision.Times[gap]];
            }

            Passes(tolerance).Multiply(x, product);
            TensorPrimitives.Subtract(residual, product, residual);
        }

        var direction = new double[count];
        double last = double.PositiveInfinity;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            residual.CopyTo(product, 0);
            Precision.SolveBlocks(product);
            double size = TensorPrimitives.Dot<double>(residual, product);
            if (size <= tolerance * tolerance * count)
                return x;
            TensorPrimitives.MultiplyAdd(direction, size / last, product, direction);
            Passes(tolerance).Multiply(direction, product);
            double step = (last = size) / TensorPrimitives.Dot<double>(direction, product);
            TensorPrimitives.MultiplyAdd(direction, step, x, x);
            TensorPrimitives.MultiplyAdd(product, -step, residual, residual);
        }

        HasConverged = false;
        return x;
    }

    private IPrecisionPasses Passes(double tolerance) => tolerance >= RoughTolerance ? Precision.Rough : Precision.Exact;

    private Series Complete(double[] gaps)
    {
        var completed = series.Copy();
        Scatter(gaps, completed);
        return completed;
    }

    private void Scatter(double[] gaps, Series table)
    {
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            var own = table[sensor];
            for (int gap = Precision.Starts[sensor]; gap < Precision.Starts[sensor + 1]; gap++)
                own[Precision.Times[gap]] = gaps[gap];
        }
    }
}
