using static System.FormattableString;

namespace GraphFields;

/// <summary>Judges new readings under a model that has no <see cref="ReadingRange"/>, by its means and variances.</summary>
internal static class ModelScale
{
    /// <summary>
    /// Readings are implausible if this share of them are this many standard deviations out. Under a Gaussian 2% are, and the rest
    /// allows for all of a row's going together.
    /// </summary>
    private const double ImplausibleShare = 1.0 / 3, Deviations = 2.25;

    /// <summary>A row that has negative readings has no ceiling, as speeds have, and may move further as a whole.</summary>
    private const double SignedDeviations = 3.5;

    /// <summary>Readings that are not negative are implausible if nearly all are below this share of their means.</summary>
    private const double JammedShare = 0.3;

    private const int LeastReadings = 5, Sample = 2000;

    /// <summary>A warning if the readings on a sheet that are not marked are, as a whole, on another scale; else null.</summary>
    public static string? Doubt<TVertex>(Model<TVertex> model, Dataset<TVertex> data, ScreenSheet sheet)
        where TVertex : notnull
    {
        int[] places = [.. Series.Spread(sheet.Values.Length, Sample).Where(place => !double.IsNaN(sheet.Values[place]))];
        if (places.Length < LeastReadings || model.Family != Family.Gaussian || data.Sizes is not null)
            return null;
        double[] values = Array.ConvertAll(places, place => sheet.Values[place]);
        return model is TemporalModel<TVertex> series
            ? OfSeries(series.Fit.Model.Seasonality.Levels, values, sheet.ReadRows, series.Period)
            : OfRows(model.RequireRows("Judging readings").Rows.UpdatedBy(data.Covariates).Best.Field, Array.ConvertAll(places, sheet.VertexOf), values);
    }

    /// <summary>A sensor's peak hour is far above its own mean, so readings are set against the reach of nearly all the sensors.</summary>
    private static string? OfSeries(SensorLevels levels, double[] values, int rows, double? period)
    {
        double Reach(Side side) => (int)side * ScreenSheet.Quantile(
            [.. levels.Means.Zip(levels.Deviations, (mean, deviation) => ((int)side * mean) + (Deviations * deviation)).Order()], 0.9);
        var (floor, ceiling) = (Math.Min(Reach(Side.Low), 0), Reach(Side.High));
        double usual = ScreenSheet.Quantile([.. levels.Medians.Order()], 0.5);

        // Less than a whole day may be all night.
        return Outside(values.Count(value => value > ceiling || value < floor), values, usual)
            ?? (rows >= period ? Below(values, usual) : null);
    }

    private static string? OfRows<TVertex>(GraphField<TVertex> field, int[] vertices, double[] values)
        where TVertex : notnull
    {
        double[] means = Array.ConvertAll(vertices, vertex => field.MeanValues[vertex]);
        double[] residuals = [.. values.Zip(means, (value, mean) => value - mean)];
        double shift = residuals.Average(), scatter = Math.Sqrt(residuals.Average(residual => Math.Pow(residual - shift, 2)));

        // Variances cost as much as the estimates do, so they are not asked for unless the readings have moved as a whole.
        if (!(Math.Abs(shift) > scatter / 2))
            return null;
        if (shift < 0 && values.Min() >= 0)
            return Below(values, means.Average());
        double[] variances = field.Distribution.Variances(CancellationToken.None);
        double deviations = values.Min() < 0 || means.Min() <= 0 ? SignedDeviations : Deviations;
        int outside = vertices.Where((vertex, i) =>
            Math.Abs(residuals[i]) > deviations * Math.Sqrt(variances[vertex] + field.NoiseVariance)).Count();
        return Outside(outside, values, means.Average());
    }

    private static string? Outside(int count, double[] values, double usual) => count < ImplausibleShare * values.Length
        ? null
        : ReadingRange.Implausible(
            Invariant($"{Expects(usual)}, and {100.0 * count / values.Length:F0}% of these lie well outside its spread"));

    private static string? Below(double[] values, double usual) =>
        ScreenSheet.Quantile([.. values.Order()], 0.99) is >= 0 and var top && top < JammedShare * usual
            ? ReadingRange.Implausible($"{Expects(usual)}, and nearly all of these are at most {WildWarnings.Plain(top)}")
            : null;

    private static string Expects(double usual) => $"it expects readings of about {WildWarnings.Plain(usual)}";
}
