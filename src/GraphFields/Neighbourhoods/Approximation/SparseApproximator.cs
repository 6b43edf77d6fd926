using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Fits a model of sparse precisions to a covariance on any graph.</summary>
internal sealed class SparseApproximator(
    PrecisionModel asked, CovarianceSource source, ApproximationOptions options, CancellationToken cancellation)
{
    /// <summary>About how many residuals stand for a covariance that is too large to hold.</summary>
    private const int ProbedRows = 400_000;

    public FittedPrecision Fit()
    {
        bool isProjection = options.Criterion is ApproximationCriterion.U or ApproximationCriterion.V;
        var multiply = isProjection && asked.Size > DenseLimit.SlowOrder ? source.Multiply : null;
        var dense = multiply is null ? source.Dense(cancellation) : null;
        var model = options.Criterion == ApproximationCriterion.D ? asked.WithDiagonal(KnownDiagonal(dense!)) : asked;
        double floor = FlooredSolver.FloorOf(options, () => dense?.LargestEigenvalue ?? LargestEigenvalue(multiply!));
        var solver = FlooredSolver.For(options, new GraphSpectrum(model.Classes, cancellation), floor, cancellation);
        double[] x = dense is null ? Probe(multiply!, solver) : Minimise(model, dense, solver, floor);

        var (structure, values) = model.Classes.Combine(0, x);
        using var factor = dense is null || (solver.IsAtFloor && floor == 0)
            ? null
            : SparseFactors.TryFactor(structure, values, cancellation);
        var scores = dense?.Score(structure, values, factor?.LogDeterminant, cancellation) ?? new();
        var terms = model.Labels.Zip(x, (label, value) => new PrecisionTerm(label.Name, label.Category, value));
        return new(structure.Pattern, values, terms, floor, solver.IsAtFloor, solver.IsValid(x), scores)
        {
            Warnings = [.. model.Warnings, .. Warnings(model, isProbed: dense is null)],
        };
    }

    private double[] Minimise(PrecisionModel model, DenseCovariance dense, FlooredSolver solver, double floor)
    {
        int count = model.Count;
        double[][] diagonals = model.Diagonals();
        double[] traces = Array.ConvertAll(diagonals, diagonal => diagonal.Sum()), first = [1, .. new double[count - 1]];
        double[] Gram(Func<int, double> weight) =>
            dense.Gram(model.Classes, Enumerable.Range(0, model.Size).Select(row => (row, weight(row))), cancellation);
        double[] Pinned(double[] gram, double[] x, double[] pinned) =>
            solver.Step(x, SmallMatrix.Multiply(gram, x, count), FlooredSolver.Root(gram, count), pinned);

        switch (options.Criterion)
        {
            case ApproximationCriterion.D:
                return Pinned(Gram(row => 1 / diagonals[0][row]), first, first);
            case ApproximationCriterion.C:
                double trace = (dense.Precisions ?? throw DenseCovariance.NotInvertible()).Sum();
                double[] start = Pinned(Gram(_ => 1), Array.ConvertAll(first, unit => unit * trace / traces[0]), traces);
                return solver.Descend(new ConditionalMeanCriterion(model, dense, cancellation), start, traces);
            case ApproximationCriterion.KullbackLeibler:
                var divergence = new SparseDivergence(model, dense, cancellation);
                return solver.Descend(divergence, divergence.Start(floor));
            default:
                Loops.Scale(-1, traces);
                return solver.Step(new double[count], traces, FlooredSolver.Root(Gram(_ => 1), count), null);
        }
    }

    /// <summary>
    /// Minimises Σ (Rz)ᵀΣ(Rz) − 2 zᵀRz over random vectors z of signs, which is v on average. Up to a constant it is the size of
    /// (R − Σ⁻¹)z, so its error shrinks with the misfit, and a precision that lies in the model is found exactly.
    /// </summary>
    private double[] Probe(Func<double[], CancellationToken, double[]> multiply, FlooredSolver solver)
    {
        int count = asked.Count;
        MemoryBudget.Require(8.0 * count * asked.Size, "The fit", "Use a smaller neighbourhood, or fewer categories.");
        double[] gram = new double[count * count], gradient = new double[count];
        for (int probe = 0; probe < Math.Clamp(ProbedRows / asked.Size, 4, 32); probe++)
        {
            double[] z = Array.ConvertAll(new NormalStream(seed: 0, probe).Next(asked.Size), value => Math.CopySign(1, value));
            double[][] products = [.. Enumerable.Range(0, count).Select(k => asked.Classes.Multiply(k, z))];
            for (int k = 0; k < count; k++)
            {
                cancellation.ThrowIfCancellationRequested();
                double[] weighted = multiply(products[k], cancellation);
                gradient[k] -= Lanes.Dot(z, products[k]);
                for (int l = 0; l <= k; l++)
                    gram[k + (l * count)] = gram[l + (k * count)] += Lanes.Dot(weighted, products[l]);
            }
        }

        return solver.Step(new double[count], gradient, FlooredSolver.Root(gram, count), null);
    }

    /// <summary>To about a percent, which is all that a default floor needs, by the power method from a smooth start.</summary>
    private double LargestEigenvalue(Func<double[], CancellationToken, double[]> multiply)
    {
        const int Steps = 50;
        double[] v = Array.ConvertAll(new NormalStream(seed: 0, stream: 0).Next(asked.Size), value => 1 + value);
        for (int step = 0; step < Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Loops.Scale(1 / Math.Sqrt(Loops.Dot(v, v)), v);
            v = multiply(v, cancellation);
        }

        return Math.Sqrt(Loops.Dot(v, v));
    }

    private double[] KnownDiagonal(DenseCovariance dense)
    {
        double[] own = dense.Precisions ?? throw DenseCovariance.NotInvertible();
        double[] diagonal = [.. options.ConditionalVariances?.Select(variance => 1 / variance) ?? own];
        Loops.Scale(own.Sum() / diagonal.Sum(), diagonal);
        return diagonal;
    }

    private IEnumerable<string> Warnings(PrecisionModel model, bool isProbed)
    {
        if (isProbed)
        {
            yield return
                Invariant($"Beyond {DenseLimit.SlowOrder:N0} vertices the criterion is estimated from fixed random vectors, ")
                + "and the fit is not scored.";
        }

        if (options.Criterion == ApproximationCriterion.C && model.Diagonals().Any(diagonal => diagonal.Min() != diagonal.Max()))
        {
            yield return "The criterion c favours the sites that are easiest to predict, and misstates the conditional variances "
                + "where they may differ. Prefer v or d.";
        }
    }
}
