using GraphFields.Numerics;
using Axis = GraphFields.RasterForm.Axis;

namespace GraphFields;

/// <summary>Changes one part of a raster's model at a time, and keeps the change if the score gains more than it costs.</summary>
internal sealed class RasterSearch(RasterLayers raster, HoleScore score, IProgress<FitProgress>? progress)
{
    /// <summary>The most that a model may cost: one field with noise on a little over a million cells.</summary>
    private const double Affordable = 4.5e6;

    private const double LeastCharge = 0.002, ShortStart = -1;
    private const int MaxSteps = 40, MaxRetreats = 4;

    private readonly List<Candidate> tried = [];

    public IReadOnlyList<Candidate> Tried => tried;

    public Candidate Best => tried.MinBy(candidate => candidate.Criterion)!;

    // BIC's charge, for each trial. Trials in one hole err together, so it does not fall to nothing as they grow in number.
    private double Charge => Math.Max(LeastCharge, Math.Log(raster.Count) / (2.0 * raster.Count));

    public Candidate Run()
    {
        var form = new RasterForm(score.LeastKappa) { HasNoise = true };
        form = form with { HasNoise = form.Cost(raster) <= Affordable };
        tried.Add(Fit(form, Start(form)));
        if (raster.Rows > 1 && raster.Columns > 1)
            Change(best => best with { IsAnisotropic = true });
        Change(best => best with { HasSlope = true });
        Change(best => best with { HasNoise = false });
        Change(best => best with { IsSmooth = true });
        Change(best => best with { HasLongField = true });
        Change(best => best with { HasSlope = !best.HasSlope });
        Change(best => best with { HasNoise = !best.HasNoise });
        return Best;
    }

    /// <summary>A middling model, at the scale that suits the trials.</summary>
    private Dictionary<Axis, double> Start(RasterForm form)
    {
        Dictionary<Axis, double> values = new() { [Axis.Level] = 0, [Axis.Kappa] = -2, [Axis.Shift] = -1, [Axis.Noise] = -3 };
        score.At(form, form.Point(values));
        double scale = Math.Log(score.Errors.Zip(score.Variances, (error, variance) => error * error / variance).Average());
        (values[Axis.Level], values[Axis.Noise]) = (scale, scale - 3);
        return values;
    }

    private void Change(Func<RasterForm, RasterForm> change)
    {
        var (from, form) = (Best, change(Best.Form));
        double limit = Math.Max(Affordable, from.Form.Cost(raster));
        if (form.Cost(raster) > limit)
            form = form with { HasNoise = false };
        if (form.Cost(raster) > limit || tried.Exists(candidate => candidate.Form == form))
            return;

        var values = from.Form.Values(from.Point);
        if (form.HasLongField && !from.Form.HasLongField)
        {
            // The long field takes over the distant part of the first one.
            var first = from.Form.Model(from.Point).Stencils[0];
            double a = (first.Kappa * first.Kappa) + 0.01;
            values[Axis.LongLevel] = Math.Log(first.Scale / (a * (a + first.Shift)));
            (values[Axis.LongKappa], values[Axis.LongShift]) = (Math.Min(values[Axis.Kappa] - 1, -3), -5);
            values[Axis.Kappa] = Math.Max(values[Axis.Kappa], -1.5);
        }

        values.TryAdd(Axis.Noise, values[Axis.Level] - 4);
        values.TryAdd(Axis.Smoothing, -1);
        foreach (var axis in form.Axes)
            values.TryAdd(axis, 0);
        var candidate = Fit(form, values);

        // Without a trend the range grows to stand in for one, and out there the score is too flat to lead it back.
        if (form.HasSlope && !from.Form.HasSlope && !form.HasLongField && values[Axis.Kappa] < ShortStart - 1
            && Fit(form, new(values) { [Axis.Kappa] = ShortStart }) is var shorter && shorter.Score < candidate.Score)
        {
            candidate = shorter;
        }

        tried.Add(candidate);
    }

    private Candidate Fit(RasterForm form, Dictionary<Axis, double> start)
    {
        progress?.Report(new($"Validating: {form}", 0));
        for (int i = 0; i < MaxRetreats && !double.IsFinite(score.At(form, form.Point(start)).Value); i++)
        {
            // The start is too stiff to factor. A shorter range and a rounder shape ease that.
            start = start.ToDictionary(pair => pair.Key, pair => pair.Key switch
            {
                Axis.Kappa or Axis.LongKappa => pair.Value + 0.5,
                Axis.Twist or Axis.Stretch or Axis.Shear or Axis.LongStretch or Axis.LongShear => pair.Value / 2,
                _ => pair.Value,
            });
        }

        var minimum = QuasiNewton.Minimise(point => score.At(form, point), form.Point(start), Charge / 10, MaxSteps);

        // The trend is fitted without the hidden readings, so the score has paid for it already.
        return new(form, minimum.Point, minimum.Value, minimum.Value + (Charge * form.Axes.Length));
    }

    public sealed record Candidate(RasterForm Form, double[] Point, double Score, double Criterion);
}
