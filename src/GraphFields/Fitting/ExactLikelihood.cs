using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A likelihood with the mean's coefficients, and perhaps a common scale, at their best values.</summary>
/// <param name="LogLikelihood">Its value.</param>
/// <param name="Scale">The factor on the whole covariance, noise included; 1 if it was not profiled.</param>
/// <param name="Coefficients">The generalised least-squares coefficients.</param>
/// <param name="CoefficientVariances">Their variances, for this covariance.</param>
/// <param name="Engine">The engine that did the work.</param>
internal sealed record Profile(
    double LogLikelihood, double Scale, double[] Coefficients, double[] CoefficientVariances, FieldEngine Engine);

/// <summary>The exact Gaussian likelihood: −2 log L = N log 2π + Σ log det C + Σ rᵀC⁻¹r, over the rows.</summary>
internal static class ExactLikelihood
{
    /// <exception cref="InvalidModelException">The covariance cannot be computed with.</exception>
    public static Profile Evaluate(
        FitData data, CovarianceEngine engine, double noise, bool profileScale, CancellationToken cancellation)
    {
        int terms = data.Design.Count;
        double[] gram = new double[terms * terms], moments = new double[terms];
        double logDeterminant = 0, squares = 0;
        if (noise > 0)
            (logDeterminant, squares) = ((data.Repeats * Math.Log(noise)) + data.LogCounts, data.Scatter / noise);

        var shared = SharedCovariance.IsCheaper(data, engine, cancellation)
            ? new SharedCovariance(data.Sensors, engine, noise, cancellation)
            : null;
        foreach (var (mask, rowCount, columns, total) in data.Groups)
        {
            cancellation.ThrowIfCancellationRequested();
            int sites = mask.Vertices.Length;
            double[] solved = [.. columns];
            if (shared is null)
            {
                using var conditional = engine.Observe(mask.Sites(noise), cancellation);
                conditional.Solve(solved, solved.Length / sites);
                logDeterminant += rowCount * conditional.LogDeterminant(cancellation);
            }
            else
            {
                logDeterminant += rowCount * shared.Solve(mask.Vertices, solved);
            }

            squares += TensorPrimitives.Dot<double>(columns.AsSpan(terms * sites), solved.AsSpan(terms * sites));
            for (int j = 0; j < terms; j++)
            {
                var term = solved.AsSpan(j * sites, sites);
                moments[j] += TensorPrimitives.Dot<double>(total, term);
                for (int i = 0; i < terms; i++)
                    gram[i + (j * terms)] += rowCount * TensorPrimitives.Dot<double>(columns.AsSpan(i * sites, sites), term);
            }
        }

        var corrections = new double[terms];
        if (terms > 0)
        {
            gram = new DenseFactor(gram, new double[terms]).Inverse();
            DenseKernels.Managed.Multiply(false, false, terms, 1, terms, 1, gram, moments, 0, corrections);
            squares -= TensorPrimitives.Dot<double>(moments, corrections);
        }

        double scale = profileScale ? squares / data.Count : 1;
        double logLikelihood = -0.5 * ((data.Count * Math.Log(2 * Math.PI * scale)) + logDeterminant + (squares / scale));
        if (!double.IsFinite(logLikelihood))
            throw new InvalidModelException(
                "The likelihood is not finite: the covariance is singular to working precision. "
                + "Allow some noise, or use a rougher density.");
        TensorPrimitives.Multiply(gram, scale, gram);
        return new(logLikelihood, scale, data.Design.Coefficients(corrections), data.Design.Variances(gram), engine.Kind);
    }
}
