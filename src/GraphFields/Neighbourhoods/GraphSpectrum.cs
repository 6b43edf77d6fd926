using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The eigenvalues of combined edge classes on any graph. The vectors that have broken a limit span a small space, where further
/// ones are found cheaply. Only a combination that passes there is factored, which either proves it or adds a vector.
/// </summary>
internal sealed class GraphSpectrum(EdgeClasses classes, CancellationToken cancellation) : IClassSpectrum
{
    private const int MaxCuts = 4;
    private const int InverseSteps = 25;

    private readonly List<double[]> basis = [];

    // For each class, the columns of VᵀA V down to the diagonal.
    private readonly List<double[]>[] projected = [.. classes.Matrices.Select(_ => new List<double[]>())];

    public IReadOnlyList<double[]> Above(double[] x, double limit)
    {
        for (int attempt = 0; ; attempt++)
        {
            // Three failures to find what the factorisation saw leave only rounding as its cause.
            if (WithinBasis(x, limit) is var found && (found.Count > 0 || attempt == 3 || !Grow(x, limit)))
                return found;
        }
    }

    private List<double[]> WithinBasis(double[] x, double limit)
    {
        int size = basis.Count;
        if (size == 0)
            return [];
        double[] matrix = new double[size * size], values = new double[size];
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k < x.Length; k++)
            {
                for (int i = 0; i <= j; i++)
                    matrix[j + (i * size)] += x[k] * projected[k][j][i];
            }
        }

        DenseKernels.Managed.Eigen(size, matrix, values, cancellation);
        List<double[]> found = [];
        for (int rank = size - 1; rank >= 0 && values[rank] > limit && found.Count < MaxCuts; rank--)
        {
            var v = matrix.AsSpan(rank * size, size);
            var symbols = new double[x.Length];
            for (int k = 0; k < x.Length; k++)
            {
                for (int j = 0; j < size; j++)
                    symbols[k] += v[j] * ((2 * Loops.Dot(projected[k][j], v)) - (projected[k][j][j] * v[j]));
            }

            found.Add(symbols);
        }

        return found;
    }

    /// <summary>Adds the vectors that inverse iteration finds above the limit; false if the factorisation shows none.</summary>
    private bool Grow(double[] x, double limit)
    {
        var (structure, values) = classes.Combine(limit, Array.ConvertAll(x, value => -value));
        double scale = Loops.Largest(values);
        SparseCholesky? Shifted(double power)
        {
            double[] shifted = [.. values];
            foreach (int entry in structure.Diagonal)
                shifted[entry] += scale * Math.Pow(10, power);
            return structure.Analysis(cancellation).TryFactor(shifted, DenseKernels.Default, cancellation);
        }

        // The smaller the shift that makes it positive definite, the faster the iteration.
        double failed = -14, passed = Math.Log10(classes.Size) + 1;
        using (var proof = scale > 0 ? Shifted(failed) : null)
        {
            if (proof is not null || scale == 0)
                return false;
        }

        while (passed - failed > 0.6)
        {
            using var trial = Shifted((failed + passed) / 2);
            (failed, passed) = trial is null ? ((failed + passed) / 2, passed) : (failed, (failed + passed) / 2);
        }

        using var factor = Shifted(passed)!;
        double[] v = new NormalStream(seed: 0, basis.Count).Next(classes.Size);
        for (int step = 1; step <= InverseSteps; step++)
        {
            factor.Solve(v);
            Loops.Scale(1 / Math.Sqrt(Loops.Dot(v, v)), v);
            if (step is InverseSteps / 2 or InverseSteps)
                Add([.. v]);
        }

        return true;
    }

    private void Add(double[] v)
    {
        Loops.Orthogonalise(basis, v);
        double norm = Math.Sqrt(Loops.Dot(v, v));
        if (!(norm > 1e-9))
            return;
        Loops.Scale(1 / norm, v);
        basis.Add(v);
        for (int k = 0; k < projected.Length; k++)
        {
            double[] product = classes.Multiply(k, v);
            projected[k].Add([.. basis.Select(other => Loops.Dot(other, product))]);
        }
    }
}
