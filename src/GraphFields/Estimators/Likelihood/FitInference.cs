using System.Collections.ObjectModel;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A finished fit's estimates as a user sees them, with warnings about those that have no standard error.</summary>
internal sealed class FitInference
{
    private readonly List<string> warnings = [];

    public FitInference(FinishedFit fit)
    {
        var chart = fit.Fitted.Chart;
        var design = chart.Data.Design;
        double[] point = fit.Fitted.Minimum.Point;
        var end = fit.Fitted.Minimum.End;
        var uncertainty = fit.Uncertainty;
        var axes = chart.Coordinates;
        var values = chart.Parameters(point, uncertainty.Profile.Scale);
        int[] onBound = [.. Enumerable.Range(0, axes.Length).Where(i => chart.IsOnBound(point, i))];
        int[] inside = [.. Enumerable.Range(0, axes.Length).Except(onBound)];
        HashSet<string> bounded = [.. onBound.SelectMany(i => axes[i].Parameters)],
            unknown = [.. inside.Except(uncertainty.Determined).SelectMany(i => axes[i].Parameters)];

        OrderedDictionary<string, ParameterEstimate> parameters = [], coefficients = [];
        foreach (var (name, value) in values)
        {
            bool isProfiled = chart.IsProfiled(name);
            bool isFixed = !isProfiled && !axes.Any(axis => axis.Parameters.Contains(name));
            double error = Math.Sqrt(uncertainty.Parameters?[parameters.Count] ?? double.NaN);

            // The common scale is shared out among the terms and the noise, so it is unknown wherever their ratios are.
            bool isUnknown = unknown.Contains(name) || (isProfiled && unknown.Any(chart.IsProfiled)) || !double.IsFinite(error);
            parameters[name] = new(value)
            {
                IsFixed = isFixed,
                IsOnBound = bounded.Contains(name),
                StandardError = isFixed || isUnknown || bounded.Contains(name) ? null : error,
            };
        }

        double[] estimates = design.Coefficients(uncertainty.Profile.Corrections);
        for (int i = 0; i < design.Count; i++)
            coefficients[design.Names[i]] = new(estimates[i]) { StandardError = Math.Sqrt(uncertainty.Coefficients[i]) };

        (Parameters, Coefficients) = (new ReadOnlyDictionary<string, ParameterEstimate>(parameters),
            new ReadOnlyDictionary<string, ParameterEstimate>(coefficients));

        if (end != SearchEnd.Converged)
        {
            warnings.Add(
                "The fit did not converge: " + (end == SearchEnd.Blocked
                    ? "it stopped at the edge of the models that can be computed. "
                    : "the likelihood was still rising. ")
                + "The result is the best point found. Try a simpler density, or fix a parameter.");
        }

        warnings.AddRange(onBound.Select(i => BoundWarning(axes[i], point[i] <= axes[i].Lower, values)).Distinct());
        if (unknown.Count > 0)
            warnings.Add(
                $"The readings do not determine {string.Join(", ", unknown)}: "
                + "the likelihood is flat there, so there is no standard error.");
    }

    public IReadOnlyDictionary<string, ParameterEstimate> Parameters { get; }

    public IReadOnlyDictionary<string, ParameterEstimate> Coefficients { get; }

    public IReadOnlyList<string> Warnings => warnings;

    private static string BoundWarning(Coordinate axis, bool isLower, OrderedDictionary<string, double> values) =>
        (axis.Parameters, isLower) switch
        {
            ([ModelChart.NoiseName], true) =>
                "The noise ended on its lower bound, which is practically zero: the readings are fitted as exact.",
            ([ModelChart.NoiseName], false) =>
                "The noise ended on its upper bound: the readings show no correlation along the graph.",
            ([string name], _) =>
                Invariant($"The fit ended on a bound, with {name} = {values[name]:G6}. ")
                + "It has no standard error, and another density may suit the data better.",
            _ => $"The fit ended on a bound of the valid values of {string.Join(", ", axis.Parameters)}. "
                + "They have no standard errors, and a lower order may suit the data better.",
        };
}
