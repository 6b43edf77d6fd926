namespace GraphFields;

/// <summary>How <see cref="Likelihood.Unbiased"/> removed the bias that gaps cause.</summary>
public enum GapCorrection
{
    /// <summary>None was asked for, or no read vertex has an unread neighbour.</summary>
    None,

    /// <summary>The tapered periodogram: B ⊙ K_n(1/f) in the place of K_n(1/f).</summary>
    Taper,

    /// <summary>The periodogram's moments were matched to their expectations under the gaps.</summary>
    ExpectedMoments,
}

/// <summary>How an approximate likelihood was computed.</summary>
public sealed record LikelihoodApproximation
{
    internal LikelihoodApproximation()
    {
    }

    /// <summary>What was done about gaps.</summary>
    public GapCorrection Correction { get; internal init; }

    /// <summary>The degree of the Chebyshev expansions.</summary>
    public int Degree { get; internal init; }

    /// <summary>The number of random probes for traces; 0 if the traces are exact.</summary>
    public int Probes { get; internal init; }

    /// <summary>
    /// The largest error that the degree and the probes leave in an estimate, in its standard errors. It is what
    /// <see cref="FitOptions.Tolerance"/> limits.
    /// </summary>
    public double EstimateError { get; internal init; }

    /// <summary>The standard error that they leave in the log likelihood.</summary>
    public double LogLikelihoodError { get; internal init; }

    /// <summary>Whether the standard errors come from the sandwich formula, rather than from the Fisher information.</summary>
    public bool UsesSandwich { get; internal init; }
}
