using static System.FormattableString;

namespace GraphFields;

/// <summary>How good predictions are, their uncertainty included. Lower is better for all but the coverage.</summary>
public sealed class PredictionScores
{
    /// <summary>What the interval score charges for each unit by which a 95% interval misses: 2 / 0.05.</summary>
    private const double MissPenalty = 40;

    // Entry k counts the true values that their central interval of k + 1 percent is the first to hold.
    private readonly int[] firstCovered;

    private PredictionScores(int count, PointScores errors, double crps, double logScore, double coverage95, int[] firstCovered)
    {
        (Count, Rmse, Mae, Crps, LogScore, Coverage95) = (count, errors.Rmse, errors.Mae, crps, logScore, coverage95);
        this.firstCovered = firstCovered;
    }

    /// <summary>The number of predictions scored.</summary>
    public int Count { get; }

    /// <summary>The root of the mean squared error.</summary>
    public double Rmse { get; }

    /// <summary>The mean absolute error.</summary>
    public double Mae { get; }

    /// <summary>The mean continuous ranked probability score, in the data's unit.</summary>
    public double Crps { get; }

    /// <summary>The mean negative log density.</summary>
    public double LogScore { get; }

    /// <summary>The share of the true values inside their 95% intervals, from 0 to 1.</summary>
    public double Coverage95 { get; }

    /// <summary>The share of the true values below their 95% intervals. It should be about 0.025, or less for counts.</summary>
    public double ShareBelow { get; private init; }

    /// <summary>The share of the true values above their 95% intervals.</summary>
    public double ShareAbove { get; private init; }

    /// <summary>The mean of the 95% interval's width plus 40 times the distance by which it misses, in the data's unit.</summary>
    public double IntervalScore { get; private init; }

    /// <summary>The share of the true values inside their central intervals of a level, from 0 to 1.</summary>
    /// <param name="percent">The level, from 0 to 100.</param>
    public double Coverage(int percent)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(percent);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(percent, 100);
        return (double)firstCovered.Take(percent).Sum() / Count;
    }

    /// <summary>Scores predictions, each with a positive variance, against the true values.</summary>
    public static PredictionScores From(ReadOnlySpan<double> truth, ReadOnlySpan<Prediction> predictions)
    {
        var errors = PointScores.From(truth, Array.ConvertAll(predictions.ToArray(), prediction => prediction.Mean));
        double crps = 0, logScore = 0, covered = 0, tooLow = 0, tooHigh = 0, intervalScore = 0;
        var firstCovered = new int[100];
        for (int i = 0; i < truth.Length; i++)
        {
            var (prediction, distribution) = (predictions[i], predictions[i].Distribution);
            if (!(prediction.StandardDeviation > 0))
                throw new GraphFieldsException(
                    $"Prediction {i} has no variance, so it has no log score. Score the means alone, or give the model noise.");
            var (below, atMost) = distribution.Chances(prediction, truth[i]);
            double level = Math.Max(Math.Max((2 * below) - 1, 1 - (2 * atMost)), 0);
            firstCovered[Math.Min((int)(100 * level), 99)]++;
            crps += distribution.Crps(prediction, truth[i]);
            logScore -= distribution.LogDensity(prediction, truth[i]);
            var (lower, upper) = (prediction.Lower, prediction.Upper);
            covered += truth[i] >= lower && truth[i] <= upper ? 1 : 0;
            tooLow += truth[i] < lower ? 1 : 0;
            tooHigh += truth[i] > upper ? 1 : 0;
            intervalScore += upper - lower + (MissPenalty * (Math.Max(lower - truth[i], 0) + Math.Max(truth[i] - upper, 0)));
        }

        return new(truth.Length, errors, crps / truth.Length, logScore / truth.Length, covered / truth.Length, firstCovered)
        {
            ShareBelow = tooLow / truth.Length,
            ShareAbove = tooHigh / truth.Length,
            IntervalScore = intervalScore / truth.Length,
        };
    }

    /// <summary>The scores in one line.</summary>
    public override string ToString() =>
        Invariant($"{Count} predictions: RMSE {Rmse:G4}, MAE {Mae:G4}, CRPS {Crps:G4}, log score {LogScore:0.000}, ")
        + Invariant($"{100 * Coverage95:0.0}% inside their 95% intervals");
}
