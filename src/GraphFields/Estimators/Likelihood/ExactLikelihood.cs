using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>The exact Gaussian likelihood: −2 log L = N log 2π + Σ log det C + Σ rᵀC⁻¹r, over the rows.</summary>
internal static class ExactLikelihood
{
    /// <param name="data">The readings.</param>
    /// <param name="engine">The field's covariance.</param>
    /// <param name="noise">The variance of a reading's error.</param>
    /// <param name="withDeterminant">Whether to add Σ log det C, which Szegő's likelihood replaces.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidModelException">The covariance cannot be computed with.</exception>
    public static LikelihoodSums Sums(
        FitData data, CovarianceEngine engine, double noise, bool withDeterminant, CancellationToken cancellation)
    {
        int terms = data.Design.Count;
        var sums = new LikelihoodSums(data, noise);
        var shared = SharedCovariance.IsCheaper(data, engine, cancellation)
            ? new SharedCovariance(data.Sensors, engine, noise, cancellation)
            : null;
        foreach (var (mask, rowCount, columns, total) in data.Groups)
        {
            cancellation.ThrowIfCancellationRequested();
            int sites = mask.Vertices.Length;
            double[] solved = [.. columns];
            double logDeterminant;
            if (shared is null)
            {
                using var conditional = engine.Observe(Sites.Of(mask, noise), cancellation);
                conditional.CancellableSolve(solved, solved.Length / sites, cancellation);
                logDeterminant = withDeterminant ? conditional.LogDeterminant(cancellation) : 0;
                sums.Error += withDeterminant ? rowCount * conditional.LogDeterminantError(cancellation) / 2 : 0;
            }
            else
            {
                logDeterminant = shared.Solve(mask.Vertices, solved);
            }

            sums.LogDeterminant += withDeterminant ? rowCount * logDeterminant : 0;
            sums.Squares += TensorPrimitives.Dot<double>(columns.AsSpan(terms * sites), solved.AsSpan(terms * sites));
            for (int j = 0; j < terms; j++)
            {
                var term = solved.AsSpan(j * sites, sites);
                sums.Moments[j] += TensorPrimitives.Dot<double>(total, term);
                for (int i = 0; i < terms; i++)
                    sums.Gram[i + (j * terms)] += rowCount * TensorPrimitives.Dot<double>(columns.AsSpan(i * sites, sites), term);
            }
        }

        return sums;
    }
}
