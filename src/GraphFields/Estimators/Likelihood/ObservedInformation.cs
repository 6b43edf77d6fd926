using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The uncertainty of an exact fit. The profile likelihood's Hessian gives the covariance of the search's coordinates. Each
/// estimate's variance is what follows from that by the delta method, plus, for the profiled ones, their variance at fixed
/// coordinates. Together that is the inverse of the full observed information.
/// </summary>
internal static class ObservedInformation
{
    public static Uncertainty Of(FitData data, FittedModel fitted, ModelFitter fitter)
    {
        var (chart, point) = (fitted.Chart, fitted.Minimum.Point);
        fitter.Stage = "finding standard errors";
        var profile = fitter.Evaluate(chart, point);
        var values = chart.Parameters(point, profile.Scale);
        int[] inside = [.. Enumerable.Range(0, point.Length).Where(i => !chart.IsOnBound(point, i))];
        var (spread, determined) = Spread(data, fitted, fitter, inside, values.Count + data.Design.Count);
        double[]? parameters = spread is null ? null : [.. values.Select((pair, i) =>
            spread[i] + (chart.IsProfiled(pair.Key) ? 2 * pair.Value * pair.Value / data.Count : 0))];
        double[] coefficients = data.Design.Variances(profile.Covariance);
        for (int i = 0; i < coefficients.Length; i++)
            coefficients[i] += spread?[values.Count + i] ?? 0;
        return new(profile, parameters, coefficients, determined);
    }

    /// <summary>
    /// The variance that the coordinates pass on to each parameter and coefficient, and the coordinates that the data determine.
    /// The variances are null if the Hessian is of no use.
    /// </summary>
    private static (double[]? Variances, int[] Determined) Spread(
        FitData data, FittedModel fitted, ModelFitter fitter, int[] inside, int count)
    {
        // The search's last derivatives serve, if it says so; the fitter remembers their points.
        var (chart, centre) = (fitted.Chart, fitted.Minimum.Differentiated ?? fitted.Minimum.Point);
        double value = -fitter.Evaluate(chart, centre).LogLikelihood;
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
        int[] curved = [.. Enumerable.Range(0, inside.Length).Where(i => stencil.Curvature(i) > Uncertainty.Flat)];
        int size = curved.Length;
        if (size == 0)
            return (new double[count], []);
        double[] factor = stencil.HessianOf(curved), slopes = new double[size * count];
        if (!DenseKernels.Managed.TryCholesky(size, factor)
            || Enumerable.Range(0, size).Any(i => Math.Pow(factor[i * (size + 1)], 2) < Uncertainty.Flat))
            return (null, []);

        double[] Estimates(int at) =>
            [.. chart.Parameters(points[at], profiles[at].Scale).Values, .. data.Design.Coefficients(profiles[at].Corrections)];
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
