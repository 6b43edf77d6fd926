using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Scores models on the readings that were set aside while they were fitted.</summary>
/// <param name="scale">The scale that the readings are on.</param>
/// <param name="all">All the readings.</param>
/// <param name="visible">Those that were not set aside.</param>
/// <param name="seasonality">What was fitted to the visible ones.</param>
/// <param name="usual">Its usual values.</param>
/// <param name="z">The visible departures.</param>
/// <param name="workers">The threads.</param>
internal sealed class HiddenTrial(
    ReadingScale scale, Series all, Series visible, Seasonality seasonality, Series usual, Series z, Workers workers)
{
    /// <summary>This many readings tell two scales apart, since both are scored on the same ones.</summary>
    private const int ScoredCells = 6000;

    /// <summary>The places of the hidden readings.</summary>
    public int[] Cells { get; } = HiddenCells.Between(all, visible);

    public Result Score(Autoregression model, Result? near = null)
    {
        var means = new GapPosterior(model, z, workers).Mean(tolerance: 0.005, near?.Means);
        double[] errors = Array.ConvertAll(Cells, cell =>
            all.Values[cell] - usual.Values[cell] - (seasonality.Scales[cell / all.Rows] * means.Values[cell]));
        double[] plain = [.. errors.Select((error, i) => Untransformed(i, error))];
        return new(model, means, errors, Math.Sqrt(Loops.Dot(plain, plain) / Math.Max(errors.Length, 1)));
    }

    /// <summary>An error at one of the <see cref="Cells"/>, on the readings' own scale.</summary>
    public double Untransformed(int index, double error) => scale.Transform is null
        ? error
        : scale.Inverse(all.Values[Cells[index]]) - scale.Inverse(all.Values[Cells[index]] - error);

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

    public Calibration Calibrate(Result result, bool isSkewed) => Calibrate(Cases(result), isSkewed);

    /// <summary>Calibrated predictions of some hidden readings on their own scale, each with its true value.</summary>
    public (Prediction Prediction, double Value)[] Predictions(Result result)
    {
        var cases = Cases(result);
        var calibration = Calibrate(cases, isSkewed: true);
        return Array.ConvertAll(Series.Spread(cases.Count, ScoredCells), pick =>
        {
            var (situation, value, _) = cases[pick];
            double variance = situation.Deviation * situation.Deviation * calibration.Factor(situation);
            var tails = calibration.TailsIn(situation, variance);
            return (scale.Back(situation.Mean, variance, tails, exposure: 1, hasFloor: true), scale.Inverse(value));
        });
    }

    private Calibration Calibrate(List<Case> cases, bool isSkewed)
    {
        var sample = new Calibration.Sample();
        foreach (var hidden in cases)
            sample.Add(hidden.Situation, hidden.Error / hidden.Situation.Deviation);
        return sample.Fit(copies: 3, isSkewed ? scale : null, workers);
    }

    private List<Case> Cases(Result result)
    {
        var (variances, _) = new GapPosterior(result.Model, z, workers).Variances();
        List<Case> cases = [];
        foreach (var own in Series.Spread(Cells.Length, Calibration.EnoughErrors).GroupBy(i => Cells[i] / all.Rows))
        {
            var situations = new Situations(seasonality, own.Key, z[own.Key]);
            foreach (int i in own)
            {
                int cell = Cells[i];
                var situation = situations.InGap(cell % all.Rows, usual.Values[cell],
                    (result.Means.Values[cell], variances.Values[cell]), result.Means[own.Key]);
                cases.Add(new(situation, all.Values[cell], result.Errors[i]));
            }
        }

        return cases;
    }

    /// <summary>
    /// A model, its estimates of the departures, and its errors at the hidden readings. The RMSE is untransformed.
    /// </summary>
    public sealed record Result(Autoregression Model, Series Means, double[] Errors, double Rmse);

    /// <summary>A hidden reading, and the error of its estimate.</summary>
    private readonly record struct Case(Situation Situation, double Value, double Error);
}
