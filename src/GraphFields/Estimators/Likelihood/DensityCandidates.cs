using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Lists the densities that a fit compares. The first leads the search, and wins ties.</summary>
internal static class DensityCandidates
{
    private static readonly DensityFamily[] BuiltIn =
    [
        DensityFamily.Matern, DensityFamily.Car, DensityFamily.Sar, DensityFamily.Sma, DensityFamily.Ar(2), DensityFamily.Heat,
        DensityFamily.Matern + DensityFamily.Matern,
    ];

    // Tried only when the fixed parameters belong to none of the above.
    private static readonly DensityFamily[] Reserve =
        [DensityFamily.Ma(1), DensityFamily.Ma(2), DensityFamily.Arma(1, 1), DensityFamily.Arma(2, 2)];

    /// <param name="options">What the caller settled.</param>
    /// <param name="graph">The whole graph.</param>
    /// <param name="choosesStructure">Whether there are several operators, weightings or variances to compare.</param>
    /// <param name="cancellation">Stops the prediction of the cost.</param>
    public static DensityChoice[] For(FitOptions options, Topology graph, bool choosesStructure, CancellationToken cancellation)
    {
        var cost = new GraphCost(graph, hops: 1, cancellation);
        var given = options.FixedParameters;
        bool isAsked = options.Densities.Count > 0;
        DensityFamily[] families = isAsked
            ? Having(options.Densities, given)
            : Having(BuiltIn, given) is { Length: > 0 } found ? found : Having(Reserve, given);
        if (families.Length == 0)
        {
            // Resolving names the parameter that the first family lacks.
            if (isAsked)
                options.Densities[0].Resolve(given);
            throw new GraphFieldsException(
                $"No built-in density has all of the fixed parameters ({string.Join(", ", given.Keys)}). "
                + "Check their names, or name the density.");
        }

        // Around a hub, only a density of order one keeps a sparse factor. If even that is too costly, no density needs one.
        if (!isAsked && families.Contains(DensityFamily.Car) && cost.HasHub
            && (options.Engine != FieldEngine.Automatic || cost.FactorsForASearch))
            families = [DensityFamily.Car];

        bool mayBeDense = options.Engine is FieldEngine.Dense or FieldEngine.Fourier
            || (isAsked && options is { Engine: FieldEngine.Iterative } or { Engine: FieldEngine.Automatic, IsApproximate: true })
            || (options.Engine == FieldEngine.Automatic && (isAsked ? cost.HasQuickEigenvectors : cost.HasCheapEigenvectors));
        DensityChoice[] choices =
            [.. families.SelectMany(family => Variants(family, options, isAsked, mayBeDense, choosesStructure))];
        if (!mayBeDense && !isAsked && choices.Any(choice => choice.IsRational))
            choices = [.. choices.Where(choice => choice.IsRational)];

        // Each operator and weighting costs the dense engine an eigendecomposition, so a sparse relative shortlists them.
        bool needsScout = choosesStructure && !cost.HasFreeEigenvectors && !choices.Any(choice => choice.IsRational)
            && !families.Any(family => family.Shapes.Any(shape => shape.IsCustom))
            && given.Keys.All(name => name.EndsWith("nu", StringComparison.Ordinal));
        return needsScout
            ? [new(DensityFamily.Matern, new Dictionary<string, double>(), 2) { IsScout = true }, .. choices]
            : [.. choices.OrderBy(choice => !choice.IsRational)];
    }

    /// <summary>Those that can be conditioned on noisy readings or gaps, hundreds of times, around the largest hub.</summary>
    public static DensityChoice[] WithoutDenseHubs(DensityChoice[] choices, Topology graph)
    {
        int degree = graph.LargestDegree;
        if (degree <= DenseLimit.SlowOrder)
            return choices;
        var w = graph.Operator(GraphOperator.Symmetric, EdgeWeighting.None);
        var kept = Array.FindAll(choices, choice =>
            !choice.IsRational || choice.Degrees(w).All(term => term.Numerator + term.Denominator < 2));
        return kept.Length > 0 ? kept : throw new GraphFieldsException(
            Invariant($"A vertex has {degree:N0} neighbours, and the density {choices[0]} couples them all, which a fit can ")
            + Invariant($"afford for at most {DenseLimit.SlowOrder:N0}. Use car, or matern with nu = 1."));
    }

    private static DensityFamily[] Having(IEnumerable<DensityFamily> families, IReadOnlyDictionary<string, double> given) =>
        [.. families.Where(family => given.Keys.All(name => family.ParameterNames.Contains(DensityFamily.Canonical(name))))];

    /// <summary>
    /// A free ν is a whole number where the sparse engine is needed or the family is a sum. Otherwise it is fitted, and unless
    /// the family was asked for, competes with the whole numbers.
    /// </summary>
    private static IEnumerable<DensityChoice> Variants(
        DensityFamily family, FitOptions options, bool isAsked, bool mayBeDense, bool choosesStructure)
    {
        var given = options.FixedParameters;
        int free = DensityChoice.FreeNus(family, given).Length;
        var fitted = new DensityChoice(family, given);
        double[][] wholes = free switch
        {
            0 => [],
            1 => [[2], [1], [3]],
            2 when isAsked => [[2, 2], [1, 1], [1, 2], [2, 1]],
            _ => [[.. Enumerable.Repeat(2.0, free)]],
        };
        if (free == 0 || !new DensityChoice(family, given, wholes[0]).IsRational)
            return [fitted];
        if (!mayBeDense || (free > 1 && !(isAsked && options.Engine is FieldEngine.Dense or FieldEngine.Fourier)))
            return wholes.Select(nus => new DensityChoice(family, given, nus));
        if (!isAsked)
            return [.. wholes.Select(nus => new DensityChoice(family, given, nus)), fitted];
        return choosesStructure ? [new(family, given, wholes[0]) { IsScout = true }, fitted] : [fitted];
    }
}
