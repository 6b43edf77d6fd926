using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A whole covariance matrix Σ, with what the criteria need of it.</summary>
internal sealed class DenseCovariance
{
    /// <summary>An eigenvalue that is negative by less than this share of the variances is rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A conditional variance below this share of the variance has too few digits to be used.</summary>
    private const double Singular = 1e-13;

    private readonly int size;
    private readonly double[] entries;

    public DenseCovariance(int size, double[] entries, CancellationToken cancellation)
    {
        (this.size, this.entries) = (size, entries);
        var kernels = DenseKernels.Default;
        double[] factor = [.. entries], variances = Diagonal(entries);
        if (Array.FindIndex(variances, variance => !(variance > 0)) is var certain and >= 0)
        {
            throw new GraphFieldsException(
                Invariant($"A Markov field has a variance above zero everywhere, and the vertex at position {certain} has ")
                + Invariant($"{variances[certain]}. If the field was given exact readings, give them some noise."));
        }

        if (kernels.TryCholesky(size, factor))
        {
            cancellation.ThrowIfCancellationRequested();
            LogDeterminant = 2 * Diagonal(factor).Sum(Math.Log);
            kernels.InvertFromCholesky(size, factor);
            double[] precisions = Diagonal(factor);
            Precisions = precisions.Zip(variances).All(site => site.First * site.Second < 1 / Singular) ? precisions : null;
        }
        else
        {
            entries.CopyTo(factor, 0);
            for (int i = 0; i < size; i++)
                factor[i * (size + 1)] *= 1 + Rounding;
            if (!kernels.TryCholesky(size, factor))
                throw NotPositive();
        }

        LargestEigenvalue = Largest(size, variances.Sum(), x =>
            [.. Enumerable.Range(0, size).Select(row => Lanes.Dot(entries.AsSpan(row * size, size), x))], cancellation);
    }

    /// <summary>The diagonal of Σ⁻¹; null if Σ is singular to rounding.</summary>
    public double[]? Precisions { get; }

    /// <summary>It has a meaning only where <see cref="Precisions"/> has.</summary>
    public double LogDeterminant { get; }

    public double LargestEigenvalue { get; }

    public static GraphFieldsException NotPositive() => new(
        "A covariance has no negative eigenvalue, and this one has. If it is a rounded matrix, give more digits or add to its "
        + "diagonal. If it is a correlation on a torus, use a larger torus, a shorter range or a nugget.");

    public static GraphFieldsException NotInvertible() => new(
        "The criteria c and d take their scale from the covariance's inverse, and it is singular to rounding. "
        + "Use v, or add a nugget.");

    public static void RequireSize(int size)
    {
        const string WayOut = "Use the criterion v, with a field or with a correlation on a grid.";
        if (size > DenseLimit.MaxOrder)
        {
            throw new GraphFieldsException(
                Invariant($"This fit needs the whole covariance, which may have {DenseLimit.MaxOrder:N0} vertices, ")
                + Invariant($"not {size:N0}. {WayOut}"));
        }

        MemoryBudget.Require(24.0 * size * size, "The whole covariance", WayOut);
    }

    /// <summary>The largest eigenvalue of a positive semi-definite matrix, given a bound on it.</summary>
    public static double Largest(int size, double bound, Func<double[], double[]> multiply, CancellationToken cancellation) =>
        bound * Lanczos.Extreme(
            size,
            (x, result) =>
            {
                cancellation.ThrowIfCancellationRequested();
                multiply(x.ToArray()).CopyTo(result);
                Loops.Scale(1 / bound, result);
            },
            isGreatest: true);

    /// <summary>Σ on a pattern.</summary>
    public double[] On(SparsePattern pattern) =>
        [.. Enumerable.Range(0, size)
            .SelectMany(row => pattern.Row(row).ToArray().Select(column => entries[(row * size) + column]))];

    /// <summary>
    /// Σ_i weight_i (A_k Σ A_l)_ii over some rows, for all k and l. Over all rows, with weight 1, it is tr A_k Σ A_l.
    /// </summary>
    public double[] Gram(EdgeClasses classes, IEnumerable<(int Row, double Weight)> rows, CancellationToken cancellation)
    {
        var gram = new double[classes.Count * classes.Count];
        List<(int Class, int Column, double Value)> terms = [];
        foreach (var (row, weight) in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            terms.Clear();
            for (int k = 0; k < classes.Count; k++)
            {
                var (pattern, values) = classes.Matrices[k];
                for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
                {
                    if (values[entry] != 0)
                        terms.Add((k, pattern.Columns[entry], values[entry]));
                }
            }

            foreach (var (k, column, value) in terms)
            {
                foreach (var other in terms)
                    gram[(k * classes.Count) + other.Class] += weight * value * other.Value * entries[(column * size)
                        + other.Column];
            }
        }

        return gram;
    }

    /// <summary>The scores of a precision, given its log determinant if it is proper.</summary>
    public ApproximationScores Score(
        SparseStructure structure, double[] values, double? logDeterminant, CancellationToken cancellation)
    {
        var precision = new EdgeClasses(size, [(structure.Pattern, values)]);
        double[] diagonal = Array.ConvertAll(structure.Diagonal, entry => values[entry]);
        double[] squares = [.. Enumerable.Range(0, size).Select(row => Gram(precision, [(row, 1)], cancellation)[0])];
        double trace = diagonal.Sum(), c = squares.Zip(diagonal, (square, entry) => entry == 0 ? 0 : square / entry)
            .Sum() / trace;
        var scores = new ApproximationScores { C = c, U = squares.Sum() / (trace * trace), V = squares.Sum() - (2 * trace) };
        return Precisions is null ? scores : scores with
        {
            ExcessC = c - (size / Precisions.Sum()),
            Zeta = diagonal.Min() > 0
                ? Math.Max(0, Precisions.Select((best, i) => best * squares[i] / (diagonal[i] * diagonal[i])).Average() - 1)
                : null,
            KullbackLeibler = logDeterminant is { } own
                ? Math.Max(0, (Loops.Dot(On(structure.Pattern), values) - own - LogDeterminant - size) / 2)
                : null,
        };
    }

    private double[] Diagonal(double[] matrix) => [.. Enumerable.Range(0, size).Select(i => matrix[i * (size + 1)])];
}
