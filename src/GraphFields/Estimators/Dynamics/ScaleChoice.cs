using static System.FormattableString;

namespace GraphFields;

/// <summary>The scales on which the dynamics may run, for the family that is asked for.</summary>
internal static class ScaleChoice
{
    /// <summary>
    /// Steps at high readings must be this much larger than at low ones, or no power below 1 can even them out.
    /// </summary>
    private const double LeastGrowth = 1.15;

    /// <summary>
    /// The standard errors by which a stronger power must win. Errors in one outage go together, so they are too small.
    /// </summary>
    private const double ClearGain = 3;

    /// <summary>From the square root, which evens out Poisson counts, to the logarithm.</summary>
    private static readonly double[] Powers = [0.5, 0.25, 0];

    /// <summary>What the dynamics have no stand-in for, as the object of a sentence; null if they have one.</summary>
    public static string? Unsupported(Family family, ReadingSizes? sizes) =>
        sizes?.Kind == SizeKind.Trials ? "successes among trials"
        : family == Family.Automatic || (family != Family.Binomial && Family.BuiltIn.Contains(family)) ? null
        : $"the family {family}";

    /// <summary>The scales to try in turn, for as long as each does better than the last.</summary>
    /// <param name="family">The family that is asked for.</param>
    /// <param name="plain">The Gaussian scale.</param>
    /// <param name="rates">The readings on it.</param>
    /// <param name="sensors">The sensors.</param>
    /// <exception cref="GraphFieldsException">A reading is negative, and the family has none.</exception>
    public static ReadingScale[] Ladder(Family family, ReadingScale plain, Readings rates, int[] sensors)
    {
        if (family == Family.Gaussian || family == Family.Student
            || (family == Family.Automatic && !(rates.IsNonNegative && StepsGrowWithLevel(Series.From(rates, sensors)))))
            return [plain];
        if (!rates.IsNonNegative)
        {
            throw new GraphFieldsException(
                $"The family {family} needs readings of at least 0, and some are negative. "
                + "Correct them, or use --family gaussian.");
        }

        bool isRate = plain.IsRate;
        if (family == Family.LogNormal)
            return [new(family, new(0, PowerTransform.ShiftFor(rates.AllValues)), isRate)];

        // Later readings may be 0, even if none of these is.
        double shift = PowerTransform.ShiftFor([0, .. rates.AllValues]);
        ReadingScale[] powers = Array.ConvertAll(Powers, power => new ReadingScale(Family.BoxCox, new(power, shift), isRate));
        return family == Family.Automatic ? [plain, .. powers]
            : family == Family.BoxCox ? [new(family, new(1, shift), isRate), .. powers]
            : powers;
    }

    /// <summary>
    /// Compares two scales' predictions of the same readings by the CRPS on the readings' own scale. Each is divided by the two
    /// predictions' spread, so that the night counts as the peak does. That is known beforehand, so the score stays proper.
    /// </summary>
    public static bool IsBetter((Prediction Prediction, double Value)[] these, (Prediction Prediction, double Value)[] those)
    {
        double sum = 0, squares = 0;
        foreach (var ((one, value), (other, _)) in these.Zip(those))
        {
            double gain = (other.Distribution.Crps(other, value) - one.Distribution.Crps(one, value))
                / (one.StandardDeviation + other.StandardDeviation);
            (sum, squares) = (sum + gain, squares + (gain * gain));
        }

        return sum > ClearGain * Math.Sqrt(squares);
    }

    /// <summary>What a user should know about the scale that stands for a family.</summary>
    public static IEnumerable<string> Notes(Family family, ReadingScale scale, ReadingSizes? sizes)
    {
        string values = scale.IsRate ? "the readings over their exposures" : "the readings";
        if (scale.Transform is var (power, shift))
        {
            values = (power == 0 ? "the logarithm" : Invariant($"the power {power}")) + $" of {values}"
                + (shift > 0 ? Invariant($" plus {shift:G3}") : "");
        }

        if (family is LatentFamily)
            yield return $"Through time, the family {scale.Family} stands in for {family}, with calibrated intervals.";
        if (scale != ReadingScale.Plain)
            yield return $"The dynamics run on {values}. Estimates are on the readings' own scale.";
        if (sizes?.Kind == SizeKind.KnownError)
            yield return "A temporal model takes each reading as exact, so it leaves the known errors to --time independent.";
    }

    /// <summary>
    /// Compares each sensor's steps among its upper half of readings with those among its lowest fifth. The rest are left out,
    /// since a profile's ramps make large steps on any scale.
    /// </summary>
    private static bool StepsGrowWithLevel(Series series)
    {
        double high = 0, low = 0;
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            double[] known = series.Known(sensor);
            double[] levels = [.. known.Zip(known.Skip(1), (before, after) => before + after)];
            double[] steps = [.. known.Zip(known.Skip(1), (before, after) => Math.Abs(after - before))];
            Array.Sort(levels, steps);
            double above = steps[(steps.Length / 2)..].Average(), below = steps[..((steps.Length / 5) + 1)].Average();
            if (above + below > 0)
                (high, low) = (high + (above / (above + below)), low + (below / (above + below)));
        }

        return high > LeastGrowth * low;
    }
}
