using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Scores models on the readings that were set aside while they were fitted.</summary>
/// <param name="all">All the readings.</param>
/// <param name="visible">Those that were not set aside.</param>
/// <param name="seasonality">What was fitted to the visible ones.</param>
/// <param name="usual">Its usual values.</param>
/// <param name="z">The visible departures.</param>
/// <param name="workers">The threads.</param>
internal sealed class HiddenTrial(Series all, Series visible, Seasonality seasonality, Series usual, Series z, Workers workers)
{
    /// <summary>The places of the hidden readings.</summary>
    public int[] Cells { get; } = HiddenCells.Between(all, visible);

    public Result Score(Autoregression model, Result? near = null)
    {
        var means = new GapPosterior(model, z, workers).Mean(tolerance: 0.005, near?.Means);
        double[] errors = Array.ConvertAll(Cells, cell =>
            all.Values[cell] - usual.Values[cell] - (seasonality.Scales[cell / all.Rows] * means.Values[cell]));
        return new(model, means, errors, Math.Sqrt(Loops.Dot(errors, errors) / Math.Max(errors.Length, 1)));
    }

    /// <summary>
    /// Whether the gain is more than one standard error. Each sensor counts once, since its errors go together.
    /// </summary>
    public bool IsClearlyBetter(Result result, Result than)
    {
        var gains = new double[all.Count];
        for (int i = 0; i < Cells.Length; i++)
            gains[Cells[i] / all.Rows] += (than.Errors[i] * than.Errors[i]) - (result.Errors[i] * result.Errors[i]);
        return gains.Sum() > Math.Sqrt(Loops.Dot(gains, gains));
    }

    public Calibration Calibrate(Result result)
    {
        var (variances, _) = new GapPosterior(result.Model, z, workers).Variances();
        var sample = new Calibration.Sample();
        foreach (var own in Series.Spread(Cells.Length, Calibration.EnoughErrors).GroupBy(i => Cells[i] / all.Rows))
        {
            var situations = new Situations(seasonality, own.Key, z[own.Key]);
            foreach (int i in own)
            {
                int cell = Cells[i];
                var situation = situations.InGap(cell % all.Rows, usual.Values[cell],
                    (result.Means.Values[cell], variances.Values[cell]), result.Means[own.Key]);
                sample.Add(situation, result.Errors[i] / (seasonality.Scales[own.Key] * Math.Sqrt(variances.Values[cell])));
            }
        }

        return sample.Fit(copies: 3);
    }

    /// <summary>A model, its estimates of the departures, and its errors at the hidden readings, in their own unit.</summary>
    public sealed record Result(Autoregression Model, Series Means, double[] Errors, double Rmse);
}
