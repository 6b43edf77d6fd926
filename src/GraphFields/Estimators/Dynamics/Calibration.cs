using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What is known about a cell that bears on the size of its error.</summary>
/// <param name="Variance">The Gaussian model's variance, over the square of the sensor's usual step.</param>
/// <param name="Unrest">The mean square of its steps nearby, in the same unit.</param>
/// <param name="Movement">The mean square of the estimates' own steps there, in the same unit.</param>
/// <param name="Step">The usual step, as a departure.</param>
/// <param name="Estimate">The estimate less the sensor's median, in its standard deviations: far below 0 in a jam.</param>
/// <param name="Usual">The same of the usual value at that time of day.</param>
internal readonly record struct Situation(
    double Variance, double Unrest, double Movement, double Step, double Estimate, double Usual)
{
    public const int FeatureCount = 12;

    /// <summary>
    /// An unwatched vertex's level less the network's, in the unit of <see cref="Estimate"/>. It is 0 for a sensor.
    /// </summary>
    public double Level { get; init; }

    /// <summary>The estimate itself, on the scale of the dynamics.</summary>
    public double Mean { get; init; }

    /// <summary>The Gaussian model's standard deviation, on that scale.</summary>
    public double Deviation { get; init; }

    public void WriteFeatures(Span<double> to)
    {
        double depth = Math.Log(Math.Clamp(Variance, 0.02, 1000)) / 2, unrest = Math.Log(Unrest + 0.01) / 2;
        double size = Math.Min(Math.Abs(Estimate), 6), away = Math.Log(1 + (3 * size)),
            rush = Math.Log(1 + (3 * Math.Abs(Usual)));
        ReadOnlySpan<double> features =
        [
            1, depth, unrest, Math.Log(Movement + 0.05) / 2, Math.Log(Step), Estimate < 0 ? away : 0,
            Estimate > 0 ? away : 0, size, rush,
            depth * unrest, depth * away, depth * rush,
        ];
        features.CopyTo(to);
    }
}

/// <summary>
/// A factor on a Gaussian standard deviation that makes 95% intervals hold in each situation. Its logarithm is linear in the
/// situation's features, and is fitted to errors by quantile regression.
/// </summary>
internal sealed record Calibration(double[] Coefficients)
{
    /// <summary>More errors than this add nothing.</summary>
    public const int EnoughErrors = 30_000;

    private const double MaxLog = 3;

    /// <summary>What calibrates each side by itself; null if intervals are symmetric.</summary>
    public TailCalibration? Sides { get; init; }

    /// <summary>
    /// Takes each feature's mean from a table, apart from the constant's, so that a ridge draws toward a constant.
    /// </summary>
    public static double[] Centre(double[] table, int size)
    {
        var means = new double[size];
        for (int at = 0; at < table.Length; at++)
            means[at % size] += at % size == 0 ? 0 : table[at] / (table.Length / size);
        for (int at = 0; at < table.Length; at++)
            table[at] -= means[at % size];
        return means;
    }

    public Calibration Symmetric() => this with { Sides = null };

    /// <param name="situation">The situation.</param>
    /// <param name="variance">Its calibrated variance.</param>
    public Tails TailsIn(in Situation situation, double variance) =>
        Sides is null || variance == 0 ? Tails.Even : Sides.In(situation, Math.Sqrt(variance));

    /// <summary>The factor on the variance.</summary>
    public double Factor(in Situation situation)
    {
        Span<double> features = stackalloc double[Situation.FeatureCount];
        situation.WriteFeatures(features);
        return Math.Exp(2 * Math.Clamp(Loops.Dot(Coefficients, features), -MaxLog, MaxLog));
    }

    /// <summary>Collects errors, each over its Gaussian standard deviation.</summary>
    public sealed class Sample
    {
        private readonly List<Situation> situations = [];
        private readonly List<double> errors = [];

        public void Add(in Situation situation, double standardisedError)
        {
            situations.Add(situation);
            errors.Add(standardisedError);
        }

        /// <summary>With no errors, the factor is 1.</summary>
        /// <param name="copies">How many of the errors say about as much as one independent one.</param>
        /// <param name="skewed">The errors' scale, if each side is to be calibrated too; else null.</param>
        /// <param name="workers">The threads.</param>
        public Calibration Fit(double copies, ReadingScale? skewed, Workers workers)
        {
            const int Size = Situation.FeatureCount;
            var table = new double[Size * errors.Count];
            for (int i = 0; i < errors.Count; i++)
                situations[i].WriteFeatures(table.AsSpan(i * Size, Size));
            double[] means = Centre(table, Size);
            double[] sizes = [.. errors.Select(error => Math.Log(Math.Max(Math.Abs(error), 1e-3) / Prediction.Quantile975))];
            double[] coefficients = QuantileRegression.Fit(table, sizes, 0.95, [0.3, .. Enumerable.Repeat(3 * copies, Size - 1)]);
            coefficients[0] -= Loops.Dot(coefficients, means);
            var symmetric = new Calibration(coefficients);
            if (skewed is null)
                return symmetric;
            Miss[] misses = [.. situations.Zip(errors, (situation, error) =>
                new Miss(situation, situation.Deviation * Math.Sqrt(symmetric.Factor(situation)), situation.Deviation * error))];
            return symmetric with { Sides = TailCalibration.Fit(misses, copies, skewed, workers) };
        }
    }
}

/// <summary>A fading record of a sensor's squared steps between consecutive readings, in units of its usual step.</summary>
internal readonly record struct Unrest(double Sum, double Weight)
{
    private const double Fading = 0.85, UsualWeight = 0.3;

    public double Level => (Sum + UsualWeight) / (Weight + UsualWeight);

    public static Unrest operator +(Unrest before, Unrest after) => new(before.Sum + after.Sum, before.Weight + after.Weight);

    /// <summary>One row on. The step is NaN unless both of its ends are readings.</summary>
    public Unrest After(double step) =>
        double.IsNaN(step) ? new(Fading * Sum, Fading * Weight) : new((Fading * Sum) + (step * step), (Fading * Weight) + 1);
}
