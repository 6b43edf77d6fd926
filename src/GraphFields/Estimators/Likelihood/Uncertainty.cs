namespace GraphFields;

/// <summary>How well the readings determine a fit.</summary>
/// <param name="Profile">The scale and the mean at the estimate.</param>
/// <param name="Parameters">The variance of each of <see cref="ModelChart.Parameters"/>; null if they cannot be had.</param>
/// <param name="Coefficients">The variance of each of the mean's coefficients.</param>
/// <param name="Determined">The coordinates that are neither on a bound nor flat.</param>
internal sealed record Uncertainty(Profile Profile, double[]? Parameters, double[] Coefficients, int[] Determined)
{
    /// <summary>Less curvature of log L than this leaves a coordinate undetermined over its whole range.</summary>
    public const double Flat = 1e-3;
}

/// <summary>A fit to all the readings, with its uncertainty.</summary>
internal sealed record FinishedFit(FittedModel Fitted, Uncertainty Uncertainty, LikelihoodApproximation? Approximation = null);
