using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>
/// Calibrates each side of a Gaussian model's intervals by itself, where the errors of its readings, each left out in turn, lean
/// clearly to one side. Speeds do: most are near the limit, and a few are in a jam.
/// </summary>
internal static class RowTails
{
    /// <summary>Fewer errors have next to none in a tail.</summary>
    private const int LeastErrors = 100;

    /// <summary>The skewness must be this many of a Gaussian sample's standard errors, and this large.</summary>
    private const double Significant = 3.5, Noticeable = 0.3;

    /// <summary>The even interval counts as this many errors.</summary>
    private const double PriorErrors = 50;

    private const int MostRows = 20;

    private const double Tail = 0.025;

    /// <summary>The factors on the two sides; null if the errors are even.</summary>
    public static Tails? Of<TVertex>(IndependentModel<TVertex> model, Dataset<TVertex> data, CancellationToken cancellation)
        where TVertex : notnull
    {
        if (data.Readings.Count < LeastErrors)
            return null;
        var rows = new RowConditioning<TVertex>(model.Rows, data, isNonNegative: false);
        double[] errors = [.. Series.Spread(data.Readings.RowCount, MostRows)
            .SelectMany(row => RowResiduals.OfVertices(rows, row, cancellation))
            .Select(reading => (reading.Value - reading.Prediction.Mean) / reading.Prediction.StandardDeviation)];
        if (errors.Length < LeastErrors
            || !(Math.Abs(errors.Skewness()) > Math.Max(Significant * Math.Sqrt(6.0 / errors.Length), Noticeable)))
            return null;
        double trust = errors.Length / (errors.Length + PriorErrors);
        float Factor(double quantile) => (float)double.Lerp(1, Math.Max(quantile, 0) / Prediction.Quantile975, trust);
        return new(Factor(-errors.Quantile(Tail)), Factor(errors.Quantile(1 - Tail)));
    }
}
