using System.Collections.ObjectModel;
using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>A field's mean before any reading: an intercept, plus a coefficient times each covariate.</summary>
public sealed class Trend
{
    internal const string InterceptName = "intercept";

    /// <summary>Makes a mean. Every covariate that has a coefficient must be among <paramref name="covariates"/>.</summary>
    public Trend(double intercept, IReadOnlyDictionary<string, double>? coefficients = null, Covariates? covariates = null)
    {
        Intercept = intercept;
        Coefficients = new ReadOnlyDictionary<string, double>(
            new OrderedDictionary<string, double>(coefficients ?? ReadOnlyDictionary<string, double>.Empty));
        Covariates = covariates ?? Covariates.None;
        if (!double.IsFinite(intercept) || !Coefficients.Values.All(double.IsFinite))
            throw new GraphFieldsException("The mean's intercept and coefficients must be finite.");
        foreach (string name in Coefficients.Keys)
            Covariates.Column(name);
    }

    /// <summary>The mean where every covariate is zero.</summary>
    public double Intercept { get; }

    /// <summary>Each covariate's coefficient, by name.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; }

    /// <summary>The covariates' values.</summary>
    public Covariates Covariates { get; }

    /// <summary>The mean as a formula.</summary>
    public override string ToString() => FormattableString.Invariant($"{Intercept:G6}")
        + string.Concat(Coefficients.Select(term => FormattableString.Invariant($" + {term.Value:G6} * {term.Key}")));

    /// <summary>The same mean, with its covariates in a graph's order.</summary>
    internal Trend On<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull =>
        Covariates.On(graph) is var matched && matched == Covariates ? this : new(Intercept, Coefficients, matched);

    /// <summary>The mean at every vertex; NaN where a covariate is unknown.</summary>
    internal double[] Values(int vertexCount)
    {
        var values = new double[vertexCount];
        Array.Fill(values, Intercept);
        foreach (var (name, coefficient) in Coefficients)
            TensorPrimitives.MultiplyAdd(Covariates.Column(name), coefficient, values, values);
        return values;
    }
}
