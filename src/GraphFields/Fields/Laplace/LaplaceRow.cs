using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// One row on its way to the mode. The latent values at the sites are the offsets, plus the terms times their coefficients, plus
/// K times the <see cref="Pulls"/>. Readings stand in as Gaussian ones with the noise 1/weight, whose covariance is C.
/// </summary>
/// <param name="readings">The readings.</param>
/// <param name="family">Their family.</param>
/// <param name="offsets">The known part of the mean at each site.</param>
/// <param name="terms">The terms whose coefficients are unknown, at each site.</param>
internal sealed class LaplaceRow(LatentRow readings, LatentFamily family, double[] offsets, double[][] terms)
{
    private readonly double[] mean = [.. offsets];
    private double[] gap = [], pullStep = [], meanStep = [];

    public LatentRow Readings => readings;

    public double[] Latent { get; } = [.. offsets];

    /// <summary>K⁻¹ times the field. At the mode they equal the slopes of the readings' log density.</summary>
    public double[] Pulls { get; } = new double[offsets.Length];

    /// <summary>The weights that <see cref="Conditional"/> was made with.</summary>
    public double[] Weights { get; private set; } = [];

    public Conditional Conditional { get => field ?? throw new InvalidOperationException("No step was taken."); private set; }

    /// <summary>C⁻¹ times each term.</summary>
    public double[][] SolvedTerms { get; private set; } = [];

    /// <summary>The change that a whole step would make to the latent values.</summary>
    public double[] Step { get; private set; } = [];

    /// <summary>
    /// A site's pull from the mode towards the mean, ½ℓ‴v. The expansion fails where a reading hardly constrains a wide prior, so
    /// the pull is held to what would move the site by one standard deviation.
    /// </summary>
    public static double Skew(double third, double variance) =>
        variance > 0 ? Math.Clamp(third * variance / 2, -1 / Math.Sqrt(variance), 1 / Math.Sqrt(variance)) : 0;

    /// <summary>Factors C anew, if the weights at these latent values have drifted by more than a share.</summary>
    public void Refresh(double[] weights, double drift, CovarianceEngine engine, CancellationToken cancellation)
    {
        bool isCurrent = Weights.Length > 0;
        for (int site = 0; site < Weights.Length && isCurrent; site++)
            isCurrent = Math.Abs(weights[site] - Weights[site]) <= drift * Weights[site];
        if (isCurrent)
            return;
        if (Weights.Length > 0)
            Conditional.Dispose();
        Conditional = engine.Observe(new(readings.Vertices, Array.ConvertAll(weights, weight => 1 / weight)), cancellation);
        Weights = weights;
        SolvedTerms = Array.ConvertAll(terms, term => Solved(term, cancellation));
    }

    /// <summary>
    /// Begins Newton's step, from the readings' slopes at some latent values, as if the coefficients were to stay.
    /// </summary>
    /// <param name="around">Those latent values.</param>
    /// <param name="slopes">The slopes.</param>
    /// <param name="forces">Gains the gradient in the coefficients that is left after that step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void BeginStep(double[] around, double[] slopes, double[] forces, CancellationToken cancellation)
    {
        gap = new double[Latent.Length];
        for (int site = 0; site < gap.Length; site++)
            gap[site] = ((slopes[site] - Pulls[site]) / Weights[site]) + (around[site] - Latent[site]);
        pullStep = Solved(gap, cancellation);
        for (int j = 0; j < terms.Length; j++)
            forces[j] += Loops.Dot(terms[j], pullStep) + Loops.Dot(terms[j], Pulls);
    }

    /// <summary>Completes the step, and gives its longest part, in units of the readings' own standard deviations.</summary>
    public double EndStep(double[] coefficientStep)
    {
        (meanStep, Step) = (new double[Latent.Length], new double[Latent.Length]);
        for (int j = 0; j < terms.Length; j++)
        {
            Loops.AddScaled(-coefficientStep[j], SolvedTerms[j], pullStep);
            Loops.AddScaled(coefficientStep[j], terms[j], meanStep);
        }

        double longest = 0;
        for (int site = 0; site < Step.Length; site++)
        {
            Step[site] = gap[site] - (pullStep[site] / Weights[site]);
            longest = Math.Max(longest, Math.Abs(Step[site]) * (family.HasUnit ? Math.Sqrt(Weights[site]) : 1));
        }

        return longest;
    }

    /// <summary>The log density of the readings and of the field, less its determinant, after a share of the step.</summary>
    public double Value(double share)
    {
        double[] latent = After(share, Step, Latent), field = After(share, meanStep, mean);
        TensorPrimitives.Subtract(latent, field, field);
        return readings.LogDensity(family, latent) - (Loops.Dot(After(share, pullStep, Pulls), field) / 2);
    }

    /// <summary>The derivative of <see cref="Value"/>, which keeps its digits where the step is tiny.</summary>
    public double Slope(double share)
    {
        double[] pulls = After(share, pullStep, Pulls), slopes = readings.Derivatives(family, After(share, Step, Latent)).Slopes;
        TensorPrimitives.Subtract(slopes, pulls, slopes);
        return Loops.Dot(slopes, Step) + Loops.Dot(pulls, meanStep);
    }

    public void Take(double share)
    {
        Loops.AddScaled(share, Step, Latent);
        Loops.AddScaled(share, pullStep, Pulls);
        Loops.AddScaled(share, meanStep, mean);
    }

    /// <summary>Adds the terms' information, DᵀC⁻¹D.</summary>
    public void AddGram(double[] gram)
    {
        for (int at = 0; at < gram.Length; at++)
            gram[at] += Loops.Dot(terms[at % terms.Length], SolvedTerms[at / terms.Length]);
    }

    /// <summary>The values of the Gaussian readings that stand in, less the mean.</summary>
    public double[] WorkingResiduals() =>
        [.. Latent.Select((latent, site) => latent - mean[site] + (Pulls[site] / Weights[site]))];

    private static double[] After(double share, double[] step, double[] values)
    {
        double[] moved = [.. values];
        Loops.AddScaled(share, step, moved);
        return moved;
    }

    private double[] Solved(double[] values, CancellationToken cancellation)
    {
        double[] solved = [.. values];
        Conditional.CancellableSolve(solved, 1, cancellation);
        return solved;
    }
}
