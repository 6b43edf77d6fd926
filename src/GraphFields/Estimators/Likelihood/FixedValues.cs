using static System.FormattableString;

namespace GraphFields;

/// <summary>Moves a fixed <c>noise</c> and <c>power</c> to their own options, and leaves the density's parameters.</summary>
internal static class FixedValues
{
    /// <summary>Whether the name is the noise's or the power's. A caller's own family may claim either for itself.</summary>
    public static bool IsOutsideDensity(string name, FitOptions options) =>
        name is ModelChart.NoiseName or ModelChart.PowerName
        && !options.Densities.Any(family => family.ParameterNames.Contains(name));

    /// <exception cref="GraphFieldsException">A value contradicts another option.</exception>
    public static FitOptions Separate(FitOptions options, Topology graph)
    {
        var separated = options;
        Dictionary<string, double> ofDensity = [];
        foreach (var (name, value) in options.FixedParameters)
        {
            if (!IsOutsideDensity(name, options))
                ofDensity[name] = value;
            else if (name == ModelChart.NoiseName)
                separated = separated with { NoiseVariance = Noise(value, options.NoiseVariance) };
            else
                separated = separated with { Weighting = Weighting(value, options.Weighting, graph) };
        }

        return separated with { FixedParameters = ofDensity };
    }

    private static double Noise(double value, double? given) => given is null || given == value
        ? value
        : throw new GraphFieldsException(
            Invariant($"The noise is fixed twice: at {value} among the parameters, and at {given} as the noise variance. ")
            + "Leave one out.");

    private static EdgeWeighting Weighting(double power, EdgeWeighting? given, Topology graph)
    {
        if (!double.IsFinite(power))
            throw new GraphFieldsException(Invariant($"The power of the edge weights must be finite, and it is {power}."));
        if (given is null)
        {
            string[] columns = [.. ModelSearch.VaryingColumns(graph)];
            return columns is [string only] ? EdgeWeighting.From(only, power) : throw new GraphFieldsException(columns.Length == 0
                ? "The power of the edge weights is fixed, but the edges have no column that varies. Leave the power out."
                : $"The power of the edge weights is fixed, but not their column. Name one: {string.Join(", ", columns)}.");
        }

        // A bare column has the power 1 only for want of another.
        return given.Column is { } column && (given.Power == 1 || given.Power == power)
            ? EdgeWeighting.From(column, power)
            : throw new GraphFieldsException(
                Invariant($"The power of the edge weights is fixed at {power}, but the weights are {given}. ")
                + "Leave the power out, or give the weights as a bare column.");
    }
}
