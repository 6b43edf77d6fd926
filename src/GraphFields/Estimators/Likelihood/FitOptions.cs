using System.Collections.ObjectModel;

namespace GraphFields;

/// <summary>What a fit is told. Whatever is left out is chosen from the data, by penalised likelihood.</summary>
public sealed record FitOptions
{
    /// <summary>The families to choose among: one to fix the choice, or none for the built-in list.</summary>
    public IReadOnlyList<DensityFamily> Densities { get; init; } = [];

    /// <summary>The operator W.</summary>
    public GraphOperator? Operator { get; init; }

    /// <summary>
    /// The edge weights. Left out, the choice is among none and the powers of each of the graph's edge columns.
    /// </summary>
    public EdgeWeighting? Weighting { get; init; }

    /// <summary>Whether every vertex has the same variance.</summary>
    public bool? EqualVariance { get; init; }

    /// <summary>The variance of the error in a reading: 0 for none. Left out, it is fitted.</summary>
    public double? NoiseVariance { get; init; }

    /// <summary>Whether the mean has a fitted constant. It does by default.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>Covariates, each of which gets a fitted coefficient.</summary>
    public Covariates Covariates { get; init; } = Covariates.None;

    /// <summary>
    /// Values for some of the <see cref="DensityFamily.ParameterNames"/>. Only families that have them all are considered.
    /// It may also hold <c>noise</c> and the weights' <c>power</c>, so it can take all of a fit's parameters.
    /// </summary>
    public IReadOnlyDictionary<string, double> FixedParameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The likelihood to maximise.</summary>
    public Likelihood Likelihood { get; init; }

    /// <summary>
    /// The numerical error that an approximate likelihood may leave in an estimate, in its standard errors. It sets the degree
    /// of the series and the number of probes.
    /// </summary>
    public double Tolerance { get; init; } = 0.1;

    /// <summary>Forces an engine.</summary>
    public FieldEngine Engine { get; init; }

    internal bool IsApproximate => Likelihood is not (Likelihood.Automatic or Likelihood.Exact);

    /// <summary>These options, with the default model in the place of a search for anything but the weights.</summary>
    internal FitOptions WithoutSearch()
    {
        var options =
            this with { Operator = Operator ?? GraphOperator.Symmetric, EqualVariance = EqualVariance ?? !IsApproximate };
        return Densities.Count > 0 || FixedParameters.Keys.Any(name => !FixedValues.IsOutsideDensity(name, this))
            ? options
            : options with
            {
                Densities = [DensityFamily.Matern],
                FixedParameters = new Dictionary<string, double>(FixedParameters) { ["nu"] = 2 }
            };
    }
}
