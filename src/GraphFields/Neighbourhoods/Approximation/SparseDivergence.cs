using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// tr ΣR − log det R, by sparse Cholesky factors. Selected inversion gives the gradient exactly. The Hessian is its difference
/// along directions that the last Hessian makes orthonormal, which keeps it accurate however ill-conditioned it is.
/// </summary>
internal sealed class SparseDivergence : ISmoothCriterion
{
    private const double Step = 1e-4;

    private readonly PrecisionModel model;
    private readonly CancellationToken cancellation;
    private readonly double[] traces, neutral;
    private UpperTriangle? last;

    public SparseDivergence(PrecisionModel model, DenseCovariance covariance, CancellationToken cancellation)
    {
        (this.model, this.cancellation) = (model, cancellation);
        neutral = [.. Enumerable.Range(0, model.Count).Select(k => k < model.DiagonalCount ? 1.0 : 0)];
        var pattern = model.Classes.Combine(0, neutral).Structure.Pattern;
        traces = model.Traces(pattern, covariance.On(pattern));
    }

    /// <summary>The best multiple of the model's diagonal matrix that is above the floor.</summary>
    public double[] Start(double floor)
    {
        var (structure, values) = model.Classes.Combine(0, neutral);
        double scale = Math.Max(model.Size / Loops.Dot(traces, neutral), floor / structure.Diagonal.Min(entry => values[entry]));
        return Array.ConvertAll(neutral, unit => scale * unit);
    }

    public double Value(double[] x)
    {
        var (structure, values) = model.Classes.Combine(0, x);
        using var factor = SparseFactors.TryFactor(structure, values, cancellation);
        return factor is null ? double.PositiveInfinity : Loops.Dot(traces, x) - factor.LogDeterminant;
    }

    public (double[] Gradient, UpperTriangle Root) Differentiate(double[] x)
    {
        int count = x.Length;
        var known = last ?? FirstRoot(x);
        double[] gradient = Gradient(x)!, whitened = new double[count * count];
        for (int k = 0; k < count; k++)
        {
            double[] direction = known.Solve([.. Enumerable.Range(0, count).Select(l => l == k ? 1.0 : 0)]);
            double[]? moved = null;
            double step = 16 * Step;
            while (moved is null)
            {
                step /= 16;
                moved = Gradient([.. x.Zip(direction, (value, change) => value + (step * change))]);
            }

            foreach (var (l, change) in known.SolveTransposed([.. moved.Zip(gradient, (after, before) => after - before)])
                .Index())
            {
                whitened[l + (k * count)] += change / (2 * step);
                whitened[k + (l * count)] += change / (2 * step);
            }
        }

        var root = FlooredSolver.Root(whitened, count);
        last = new(count);
        for (int column = 0; column < count; column++)
        {
            for (int row = 0; row <= column; row++)
                last[row, column] = Enumerable.Range(row, column - row + 1).Sum(k => root[row, k] * known[k, column]);
        }

        return (gradient, last);
    }

    public double Negligible(double value) => 1e-11 * (model.Size + Math.Abs(value));

    /// <summary>The root of the Hessian's diagonal, at a diagonal precision.</summary>
    private UpperTriangle FirstRoot(double[] x)
    {
        var (structure, values) = model.Classes.Combine(0, x);
        double[] scales = Array.ConvertAll(structure.Diagonal, entry => 1 / Math.Sqrt(values[entry]));
        var root = new UpperTriangle(x.Length);
        foreach (var (k, (pattern, entries)) in model.Classes.Matrices.Index())
        {
            double[] scaled = [.. entries];
            SparseMatrices.Scale(pattern, scaled, scales, scales);
            root[k, k] = Loops.Dot(scaled, scaled) is > 0 and var square ? Math.Sqrt(square) : 1;
        }

        return root;
    }

    private double[]? Gradient(double[] x)
    {
        var (structure, values) = model.Classes.Combine(0, x);
        using var factor = structure.Analysis(cancellation).TryFactor(values, DenseKernels.Default, cancellation);
        return factor is null ? null
            : [.. traces.Zip(model.Traces(structure.Pattern, factor.InverseOnPattern(cancellation)), (target, own) =>
                target - own)];
    }
}
