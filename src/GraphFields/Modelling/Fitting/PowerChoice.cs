using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>Picks Box and Cox's power by the likelihood of the readings on their own scale.</summary>
internal static class PowerChoice
{
    public const string Name = "lambda";

    /// <summary>The powers run from the logarithm's to this, in these steps.</summary>
    private const double Greatest = 3, Step = 0.05;

    /// <summary>More readings do not move the first guess.</summary>
    private const int MostScreened = 2000;

    /// <summary>A family's transform of some readings: by its own power, or else by the best for independent ones.</summary>
    public static PowerTransform Start(GaussianFamily family, Readings readings) =>
        new(family.Power ?? Screen(readings).Power, PowerTransform.ShiftFor(readings.AllValues));

    /// <summary>
    /// The best power for independent readings that are not negative, and the log likelihood that it gains over the power 1.
    /// </summary>
    public static (double Power, double Gain) Screen(Readings readings)
    {
        double[] values = Array.ConvertAll(Series.Spread(readings.Count, MostScreened), at => readings.AllValues[at]);
        double shift = PowerTransform.ShiftFor(readings.AllValues), logs = values.Sum(value => Math.Log(value + shift));
        double Variance(double power) =>
            ArrayStatistics.PopulationVariance(Array.ConvertAll(values, new PowerTransform(power, shift).Forward));
        double LogLikelihood(double power) => ((power - 1) * logs) - (values.Length * Math.Log(Variance(power)) / 2);
        double best = Climb(LogLikelihood, start: 1);
        return (best, LogLikelihood(best) - LogLikelihood(1) is var gain && double.IsFinite(gain) ? gain : 0);
    }

    /// <summary>The best power for readings with the correlations of a field that was fitted at another.</summary>
    public static double Under<TVertex>(
        GraphField<TVertex> field, Readings readings, PowerTransform start, FitOptions options, CancellationToken cancellation)
        where TVertex : notnull
    {
        double logs = readings.AllValues.ToArray().Sum(value => Math.Log(value + start.Shift));
        return Climb(
            power =>
            {
                var data = new FitData(
                    field.Graph.Topology, readings.Map((start with { Power = power }).Forward), options, field.Graph.Index.IdOf);
                var sums = ExactLikelihood.Sums(
                    data, field.Prior.Engine, field.NoiseVariance, withDeterminant: false, cancellation);
                return sums.ToProfile(profileScale: true).LogLikelihood + ((power - 1) * logs);
            },
            start.Power);
    }

    /// <summary>The likelihood has one peak, so steps that halve whenever neither side is higher find it.</summary>
    private static double Climb(Func<double, double> logLikelihood, double start)
    {
        Dictionary<int, double> known = [];
        double At(int steps) => known.TryGetValue(steps, out double value) ? value : known[steps] = logLikelihood(steps * Step);
        int best = (int)Math.Round(start / Step), last = (int)Math.Round(Greatest / Step);
        for (int stride = 4; stride > 0;)
        {
            int below = Math.Max(best - stride, 0), above = Math.Min(best + stride, last);
            (best, stride) = At(below) > At(best) ? (below, stride) : At(above) > At(best) ? (above, stride) : (best, stride / 2);
        }

        return Math.Round(best * Step, 2);
    }
}
