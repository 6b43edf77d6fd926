using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>Each sensor's mean, median and standard deviation.</summary>
internal sealed record SensorLevels(double[] Means, double[] Medians, double[] Deviations)
{
    /// <summary>Every sensor must have a reading.</summary>
    public static SensorLevels Of(Series series)
    {
        double[] means = new double[series.Count], medians = new double[series.Count];
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            double[] known = series.Known(sensor);
            (means[sensor], medians[sensor]) = (ArrayStatistics.Mean(known), ArrayStatistics.MedianInplace(known));
        }

        return new(means, medians, RootMeanSquares(series, (sensor, row) => series[sensor][row] - means[sensor]));
    }

    /// <summary>
    /// The size of something at each sensor, over the rows where it is not NaN. Each gets a few rows' worth of the typical
    /// sensor's, so that none is 0.
    /// </summary>
    public static double[] RootMeanSquares(Series series, Func<int, int, double> value)
    {
        const int Borrowed = 3;
        double[] sums = new double[series.Count], counts = new double[series.Count];
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            for (int row = 0; row < series.Rows; row++)
            {
                if (value(sensor, row) is var x && !double.IsNaN(x))
                    (sums[sensor], counts[sensor]) = (sums[sensor] + (x * x), counts[sensor] + 1);
            }
        }

        double[] varying = [.. sums.Zip(counts, (sum, count) => sum / count).Where(square => square > 0)];
        double typical = varying.Length == 0 ? 1 : ArrayStatistics.MedianInplace(varying);
        return [.. sums.Zip(counts, (sum, count) => Math.Sqrt((sum + (Borrowed * typical)) / (count + Borrowed)))];
    }
}
