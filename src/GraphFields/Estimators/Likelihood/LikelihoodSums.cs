using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A likelihood with the mean's coefficients, and perhaps a common scale, at their best values.</summary>
/// <param name="LogLikelihood">Its value.</param>
/// <param name="Scale">The factor on the whole covariance, noise included; 1 if it was not profiled.</param>
/// <param name="Corrections">What generalised least squares adds to the coefficients of the orthonormal terms.</param>
/// <param name="Covariance">Those coefficients' covariance, if the field's is this one.</param>
internal sealed record Profile(double LogLikelihood, double Scale, double[] Corrections, double[] Covariance)
{
    /// <summary>The engine that did the work, if one did.</summary>
    public FieldEngine Engine { get; init; }

    /// <summary>The standard error of the value, where the engine estimates its determinants.</summary>
    public double Error { get; init; }
}

/// <summary>
/// The parts of −2 log L = N log 2π + log det C + rᵀC⁻¹r, or of an approximation to it, summed over the rows. D holds the mean's
/// terms, and r the residuals from their least-squares fit.
/// </summary>
internal sealed class LikelihoodSums
{
    private readonly FitData data;

    /// <summary>Starts with what repeated readings of one vertex say about the noise.</summary>
    public LikelihoodSums(FitData data, double noise)
    {
        this.data = data;
        (Moments, Gram) = (new double[data.Design.Count], new double[data.Design.Count * data.Design.Count]);
        if (noise > 0)
            (LogDeterminant, Squares) = ((data.Repeats * Math.Log(noise)) + data.LogCounts, data.Scatter / noise);
    }

    public double LogDeterminant { get; set; }

    /// <summary>See <see cref="Profile.Error"/>.</summary>
    public double Error { get; set; }

    /// <summary>rᵀC⁻¹r.</summary>
    public double Squares { get; set; }

    /// <summary>DᵀC⁻¹r.</summary>
    public double[] Moments { get; }

    /// <summary>DᵀC⁻¹D.</summary>
    public double[] Gram { get; }

    /// <summary>Adds some rows, given C⁻¹ times their columns and log det C.</summary>
    public void Add(RowGroup group, double[] solved, double logDeterminant)
    {
        int terms = Moments.Length, sites = group.Total.Length;
        LogDeterminant += group.RowCount * logDeterminant;
        Squares += TensorPrimitives.Dot<double>(group.Columns.AsSpan(terms * sites), solved.AsSpan(terms * sites));
        for (int j = 0; j < terms; j++)
        {
            var term = solved.AsSpan(j * sites, sites);
            Moments[j] += TensorPrimitives.Dot<double>(group.Total, term);
            for (int i = 0; i < terms; i++)
            {
                var other = group.Columns.AsSpan(i * sites, sites);
                Gram[i + (j * terms)] += group.RowCount * TensorPrimitives.Dot<double>(other, term);
            }
        }
    }

    /// <exception cref="InvalidModelException">The sums are not those of a covariance.</exception>
    public Profile ToProfile(bool profileScale)
    {
        int terms = Moments.Length;
        double[] covariance = SmallMatrix.PositiveInverse(Gram, terms) ?? throw DenseFactor.Singular();
        double[] corrections = SmallMatrix.Multiply(covariance, Moments, terms);
        double squares = Squares;
        for (int i = 0; i < terms; i++)
            squares -= Moments[i] * corrections[i];

        double scale = profileScale ? squares / data.Count : 1;
        double logLikelihood = -0.5 * ((data.Count * Math.Log(2 * Math.PI * scale)) + LogDeterminant + (squares / scale));
        if (!double.IsFinite(logLikelihood))
            throw new InvalidModelException(
                "The likelihood is not finite: the covariance is singular to working precision. "
                + "Allow some noise, or use a rougher density.");
        for (int i = 0; i < covariance.Length; i++)
            covariance[i] *= scale;
        return new(logLikelihood, scale, corrections, covariance) { Error = Error };
    }
}
