using static System.FormattableString;

namespace GraphFields;

/// <summary>A parameter's value after a fit.</summary>
public sealed record ParameterEstimate
{
    internal ParameterEstimate(double value) => Value = value;

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>
    /// From the observed information, or for an approximate likelihood from the Fisher information or the sandwich.
    /// Null if the parameter is fixed, is on a bound, or is not determined by the data.
    /// </summary>
    public double? StandardError { get; internal init; }

    /// <summary>Whether it was held while the others were fitted: it was given, or picked from a few values.</summary>
    public bool IsFixed { get; internal init; }

    /// <summary>Whether the fit ended at the edge of the range that is searched.</summary>
    public bool IsOnBound { get; internal init; }

    /// <summary>The value with its standard error, such as <c>0.25 ± 0.031</c>, or with the reason that it has none.</summary>
    public override string ToString() => Invariant($"{Value:G6} ") + (StandardError is { } error ? Invariant($"± {error:G3}")
        : IsFixed ? "(fixed)"
        : IsOnBound ? "(on a bound)" : "(not determined)");
}
