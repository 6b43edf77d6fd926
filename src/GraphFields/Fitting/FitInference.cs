using System.Collections.ObjectModel;
using System.Numerics.Tensors;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A finished fit's estimates and standard errors. The profile likelihood's Hessian gives the covariance of the search's
/// coordinates. Each estimate's variance is what follows from that by the delta method, plus, for the profiled ones, their
/// variance at fixed coordinates. Together that is the inverse of the full observed information.
/// </summary>
internal sealed class FitInference
{
    /// <summary>Less curvature than this leaves a coordinate undetermined over its whole range.</summary>
    private const double Flat = 1e-3;

    private readonly List<string> warnings = [];

    public FitInference(FitData data, FittedModel fitted, ModelFitter fitter)
    {
        var (chart, (point, _, end)) = fitted;
        var axes = chart.Coordinates;
        fitter.Stage = "finding standard errors";
        Profile = fitter.Evaluate(chart, point);
        var values = chart.Parameters(point, Profile.Scale);

        int[] onBound = [.. Enumerable.Range(0, axes.Length).Where(i => point[i] <= axes[i].Lower || point[i] >= axes[i].Upper)];
        int[] inside = [.. Enumerable.Range(0, axes.Length).Except(onBound)];
        var (spread, determined) = Spread(data, fitted, fitter, inside, values.Count + data.Design.Count);
        HashSet<string> bounded = [.. onBound.SelectMany(i => axes[i].Parameters)],
            unknown = [.. inside.Except(determined).SelectMany(i => axes[i].Parameters)];

        OrderedDictionary<string, ParameterEstimate> parameters = [], coefficients = [];
        foreach (var (name, value) in values)
        {
            bool isProfiled = chart.ProfilesScale && IsVariance(name);
            bool isFixed = !isProfiled && !axes.Any(axis => axis.Parameters.Contains(name));
            double error = Math.Sqrt(
                (spread?[parameters.Count] ?? double.NaN) + (isProfiled ? 2 * value * value / data.Count : 0));

            // The common scale is shared out among the terms and the noise, so it is unknown wherever their ratios are.
            bool isUnknown = unknown.Contains(name) || (isProfiled && unknown.Any(IsVariance)) || !double.IsFinite(error);
            parameters[name] = new(value)
            {
                IsFixed = isFixed,
                IsOnBound = bounded.Contains(name),
                StandardError = isFixed || isUnknown || bounded.Contains(name) ? null : error,
            };
        }

        for (int i = 0; i < data.Design.Count; i++)
        {
            double variance = Profile.CoefficientVariances[i] + (spread?[values.Count + i] ?? 0);
            coefficients[data.Design.Names[i]] = new(Profile.Coefficients[i]) { StandardError = Math.Sqrt(variance) };
        }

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

    public Profile Profile { get; }

    public FieldEngine Engine => Profile.Engine;

    public IReadOnlyDictionary<string, ParameterEstimate> Parameters { get; }

    public IReadOnlyDictionary<string, ParameterEstimate> Coefficients { get; }

    public IReadOnlyList<string> Warnings => warnings;

    private static bool IsVariance(string name) => name == ModelChart.NoiseName || name.Split('.')[^1] == DensityFamily.ScaleName;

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

    /// <summary>
    /// The variance that the coordinates pass on to each parameter and coefficient, and the coordinates that the data determine.
    /// The variances are null if the Hessian is of no use.
    /// </summary>
    private static (double[]? Variances, int[] Determined) Spread(
        FitData data, FittedModel fitted, ModelFitter fitter, int[] inside, int count)
    {
        var (chart, (centre, value, _)) = fitted;
        double[][] points = [.. Stencil.Points([.. inside.Select(i => centre[i])], Stencil.Step).Select(moved =>
            centre.Select((x, i) => Array.IndexOf(inside, i) is >= 0 and int at ? moved[at] : x).ToArray())];
        var profiles = new Profile[points.Length];
        try
        {
            fitter.Workers(data).For(points.Length, i => profiles[i] = fitter.Evaluate(chart, points[i]));
        }
        catch (InvalidModelException)
        {
            return (null, []);
        }

        var stencil = Stencil.From(inside.Length, value, [.. profiles.Select(profile => -profile.LogLikelihood)], Stencil.Step);
        int[] curved = [.. Enumerable.Range(0, inside.Length).Where(i => stencil.Curvature(i) > Flat)];
        int size = curved.Length;
        if (size == 0)
            return (new double[count], []);
        double[] factor = stencil.HessianOf(curved), slopes = new double[size * count];
        if (!DenseKernels.Managed.TryCholesky(size, factor)
            || Enumerable.Range(0, size).Any(i => Math.Pow(factor[i * (size + 1)], 2) < Flat))
            return (null, []);

        double[] Estimates(int at) => [.. chart.Parameters(points[at], profiles[at].Scale).Values, .. profiles[at].Coefficients];
        for (int i = 0; i < size; i++)
        {
            double[] up = Estimates(2 * curved[i]), down = Estimates((2 * curved[i]) + 1);
            for (int j = 0; j < count; j++)
                slopes[i + (j * size)] = (up[j] - down[j]) / (2 * Stencil.Step);
        }

        DenseKernels.Managed.SolveLower(transpose: false, size, count, factor, slopes);
        return ([.. slopes.Chunk(size).Select(column => TensorPrimitives.SumOfSquares<double>(column))],
            [.. curved.Select(i => inside[i])]);
    }
}
