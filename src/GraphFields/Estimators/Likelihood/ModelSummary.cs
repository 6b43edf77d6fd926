namespace GraphFields;

/// <summary>One model that was fitted, and how well it did.</summary>
public sealed class ModelSummary
{
    internal ModelSummary(FittedModel fitted)
    {
        var form = fitted.Chart.Form;
        (Density, Operator, EqualVariance) = (form.Density.Family, form.Operator, form.EqualVariance);
        Weighting = fitted.Chart.Weighting(fitted.Minimum.Point);
        (LogLikelihood, ParameterCount, ReadingCount) =
            (-fitted.Minimum.Value, fitted.Chart.ParameterCount, fitted.Chart.ReadingCount);
        (Name, Likelihood) = (form.Density.ToString(), fitted.Chart.Likelihood);
        Criterion = Bic + (form.Departures * Math.Log(ReadingCount));
    }

    /// <summary>The density's name, with any whole ν that was picked, such as <c>matern (nu 2)</c>.</summary>
    public string Name { get; }

    /// <summary>The density's family.</summary>
    public DensityFamily Density { get; }

    /// <summary>The operator W.</summary>
    public GraphOperator Operator { get; }

    /// <summary>The edge weights.</summary>
    public EdgeWeighting Weighting { get; }

    /// <summary>Whether every vertex has the same variance.</summary>
    public bool EqualVariance { get; }

    /// <summary>The likelihood that it was fitted by.</summary>
    public Likelihood Likelihood { get; }

    /// <summary>That likelihood's logarithm. It compares only with those of the same kind, on the same readings.</summary>
    public double LogLikelihood { get; }

    /// <summary>k, the number of fitted parameters, with the scale and the mean's coefficients.</summary>
    public int ParameterCount { get; }

    /// <summary>N, the number of readings that it was fitted to.</summary>
    public int ReadingCount { get; }

    /// <summary>−2 log L + 2k.</summary>
    public double Aic => (2 * ParameterCount) - (2 * LogLikelihood);

    /// <summary>−2 log L + k log N.</summary>
    public double Bic => (ParameterCount * Math.Log(ReadingCount)) - (2 * LogLikelihood);

    /// <summary>
    /// What the automatic choice minimises: BIC, plus log N for each of the density, operator, weighting and equal variance that
    /// it changed from the default. Without that, one of dozens of rivals would win by chance where readings are few.
    /// </summary>
    public double Criterion { get; }

    /// <summary>The model in one line.</summary>
    public override string ToString() =>
        $"{Name}, {Operator.ToString().ToLowerInvariant()} operator, weights {Weighting.Rounded()}, "
        + $"{(EqualVariance ? "equal" : "unequal")} variance";
}
