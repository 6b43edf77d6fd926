using static System.FormattableString;

namespace GraphFields;

/// <summary>All that is settled about a model before its parameters are fitted.</summary>
internal sealed record ModelForm(DensityChoice Density, GraphOperator Operator, EdgeWeighting Weighting, bool EqualVariance)
{
    public WeightPower Power { get; init; }

    /// <summary>How many of its settings a search changed from their defaults.</summary>
    public int Departures { get; init; }

    /// <summary>The form with its departures counted. Among densities that the caller listed, none is preferred.</summary>
    public ModelForm Against(ModelForm usual, FitOptions options)
    {
        bool[] differences =
        [
            Operator != usual.Operator,
            EqualVariance != usual.EqualVariance,
            Weighting.Column != usual.Weighting.Column,
            Density != usual.Density && options.Densities.Count == 0,
        ];
        return this with { Departures = differences.AsSpan().Count(true) };
    }
}

/// <summary>Where the power of the edge weights comes from.</summary>
internal enum WeightPower
{
    /// <summary>It is given, or is one of the usual ones.</summary>
    Given,

    /// <summary>It is a parameter of the fit.</summary>
    Fitted,

    /// <summary>It was fitted with a cheaper density. It is held, but still counts as a parameter.</summary>
    Held,
}

/// <summary>A family, with the parameters that are held.</summary>
internal sealed class DensityChoice
{
    private readonly double[] picked;

    /// <param name="family">The family.</param>
    /// <param name="given">The caller's fixed values.</param>
    /// <param name="picked">A whole number for each ν that the caller left free, or none to fit them.</param>
    public DensityChoice(DensityFamily family, IReadOnlyDictionary<string, double> given, params double[] picked)
    {
        (Family, this.picked) = (family, picked);
        Fixed = family.Resolve(given);
        foreach (var (name, nu) in FreeNus(family, given).Zip(picked))
            Fixed[name] = nu;
        IsRational = family.Shapes.Select((shape, i) => shape switch
        {
            MaternShape => Fixed.TryGetValue(DensityFamily.Numbered(i, "nu"), out double nu) && MaternShape.IsWhole(nu),
            _ => shape is ThetaShape or ArmaShape,
        }).All(isRational => isRational);
    }

    public DensityFamily Family { get; }

    public Dictionary<string, double> Fixed { get; }

    /// <summary>Whether the sparse engine serves every member.</summary>
    public bool IsRational { get; }

    /// <summary>Whether it only helps to find the operator and the weights, and cannot itself be chosen.</summary>
    public bool IsScout { get; init; }

    /// <summary>
    /// How far the sparse engine's matrices reach. A density that is not rational leans on one like the default.
    /// </summary>
    public int Hops => !IsRational ? GraphCost.UsualHops : Family.Terms.Max(term => term.Sum(i => Family.Shapes[i] switch
    {
        MaternShape => (int)Math.Max(Fixed[DensityFamily.Numbered(i, "nu")], 1),
        ThetaShape theta => theta == ThetaShape.Car ? 1 : 2,
        var arma => arma.ParameterNames.Count,
    }));

    public static string[] FreeNus(DensityFamily family, IReadOnlyDictionary<string, double> given) =>
        [.. Enumerable.Range(0, family.Shapes.Length).Where(i => family.Shapes[i] is MaternShape)
            .Select(i => DensityFamily.Numbered(i, "nu")).Except(given.Keys.Select(DensityFamily.Canonical))];

    /// <summary>The engine for its exact likelihood, unless the caller names one.</summary>
    public FieldEngine EngineOn(Topology graph) => IsRational ? FieldEngine.Sparse : new GraphCost(graph).EngineWithoutFactor();

    /// <summary>The degrees of each term of a rational family. They depend on no free parameter.</summary>
    public (int Numerator, int Denominator)[] Degrees(OperatorMatrix w)
    {
        double[][] values = [.. Family.Shapes.Select((shape, i) =>
            shape.ParameterNames.Select(name => Fixed.GetValueOrDefault(DensityFamily.Numbered(i, name))).ToArray())];
        return [.. Family.Terms.Select((_, i) => Family.Term(i, 1, values).Rational(w)!)
            .Select(form => (form.Numerators.Sum(p => p.Degree), form.Denominators.Sum(p => p.Degree)))];
    }

    public override string ToString() =>
        picked.Length == 0 ? Family.ToString() : $"{Family} (nu {string.Join(", ", picked.Select(nu => Invariant($"{nu}")))})";
}
