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
        var sums = new LikelihoodSums(data, noise);
        var shared = SharedCovariance.IsCheaper(data, engine, cancellation)
            ? new SharedCovariance(data.Sensors, ((IGaussian)engine).Covariance(data.Sensors, cancellation), noise)
            : null;
        foreach (var group in data.Groups)
        {
            cancellation.ThrowIfCancellationRequested();
            var mask = group.Mask;
            int sites = mask.Vertices.Length;
            double[] solved = [.. group.Columns];
            double logDeterminant;
            if (shared is null)
            {
                using var conditional = engine.Observe(Sites.Of(mask, noise), cancellation);
                conditional.CancellableSolve(solved, solved.Length / sites, cancellation);
                logDeterminant = withDeterminant ? conditional.LogDeterminant(cancellation) : 0;
                sums.Error += withDeterminant ? group.RowCount * conditional.LogDeterminantError(cancellation) / 2 : 0;
            }
            else
            {
                logDeterminant = shared.Solve(mask.Vertices, solved);
            }

            sums.Add(group, solved, withDeterminant ? logDeterminant : 0);
        }

        return sums;
    }
}
