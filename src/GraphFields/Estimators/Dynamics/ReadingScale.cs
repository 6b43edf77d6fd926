using static System.FormattableString;

namespace GraphFields;

/// <summary>What the dynamics run on: the readings, perhaps over their exposures, and perhaps raised to a power.</summary>
/// <param name="Family">Gaussian, log-normal or Box–Cox.</param>
/// <param name="Transform">Null for the Gaussian.</param>
/// <param name="IsRate">Whether each reading is first divided by its exposure.</param>
internal sealed record ReadingScale(Family Family, PowerTransform? Transform, bool IsRate)
{
    public static ReadingScale Plain { get; } = new(Family.Gaussian, null, IsRate: false);

    /// <summary>The readings on this scale.</summary>
    /// <param name="readings">The readings.</param>
    /// <param name="exposures">Their exposures; null if all are 1.</param>
    /// <param name="firstRow">The row of the exposures that the first row has.</param>
    /// <exception cref="GraphFieldsException">A reading is impossible in the family.</exception>
    public Readings Forward(Readings readings, ReadingSizes? exposures, int firstRow = 0)
    {
        if (this == Plain)
            return readings;
        var builder = new ReadingsBuilder();
        for (int row = 0; row < readings.RowCount; row++)
        {
            var vertices = readings.Vertices(row);
            for (int i = 0, repeat = 0; i < vertices.Length; i++)
            {
                repeat = i > 0 && vertices[i] == vertices[i - 1] ? repeat + 1 : 0;
                double exposure = IsRate ? exposures?.At(firstRow + row, vertices[i], repeat) ?? 1 : 1;
                builder.Add(row, vertices[i], Forward(readings.Values(row)[i], exposure));
            }
        }

        return builder.Build(readings.VertexCount, readings.RowCount);
    }

    /// <summary>The rate, or else the reading, that has a value on this scale.</summary>
    public double Inverse(double value) => Transform?.Inverse(value) ?? value;

    /// <summary>A row's predictions by vertex, in which a reading is exactly its own estimate.</summary>
    /// <param name="estimates">The row's estimates on this scale.</param>
    /// <param name="read">Its readings on their own scale; null if it has none.</param>
    /// <param name="exposure">Each vertex's exposure.</param>
    /// <param name="hasFloor">Whether an untransformed reading stops at 0.</param>
    public Func<int, Prediction> Back(EstimateRow estimates, Readings? read, Func<int, double> exposure, bool hasFloor)
    {
        AveragedRow? own = read is null || this == Plain ? null : new(read, 0);
        return vertex =>
        {
            double variance = estimates.Variances[vertex];
            return variance == 0 && own is { } row && Array.BinarySearch(row.Vertices, vertex) is >= 0 and int at
                ? Prediction.Of(row.Means[at], 0, 0, hasFloor)
                : Back(estimates.Means[vertex], variance, estimates.Tails?[vertex], IsRate ? exposure(vertex) : 1, hasFloor);
        };
    }

    /// <summary>A reading's prediction, from its estimate on this scale.</summary>
    /// <param name="mean">The estimate.</param>
    /// <param name="variance">Its variance by the symmetric calibration.</param>
    /// <param name="tails">What stretches each side of that; null to leave it Gaussian.</param>
    /// <param name="exposure">The reading's exposure, which only a rate uses.</param>
    /// <param name="hasFloor">Whether an untransformed reading stops at 0.</param>
    public Prediction Back(double mean, double variance, Tails? tails, double exposure, bool hasFloor)
    {
        exposure = IsRate ? exposure : 1;
        if (Transform is not var (power, shift))
            return Spread(exposure * mean, exposure * exposure * variance, tails, hasFloor);

        // As for a Gaussian, an estimate below the floor takes its whole distribution up with it.
        mean = Math.Max(mean, Transform.Forward(0));
        if (exposure == 1)
            return Transform.Back(Spread(mean, variance, tails, hasFloor: false));

        // The transform of exposure × rate, with the shift scaled alike, is linear in that of the rate.
        double gain = Math.Pow(exposure, power), offset = new PowerTransform(power, 0).Forward(exposure);
        return new PowerTransform(power, exposure * shift)
            .Back(Spread((gain * mean) + offset, gain * gain * variance, tails, hasFloor: false));
    }

    private static Prediction Spread(double mean, double variance, Tails? tails, bool hasFloor)
    {
        if (variance == 0 || tails is not var (below, above, lift))
            return Prediction.Of(mean, variance, 0, hasFloor);
        double reach = Prediction.Quantile975 * Math.Sqrt(variance);
        return SkewedReading.Of(mean + (reach * lift), reach * (below + lift), reach * (above - lift), hasFloor);
    }

    private double Forward(double reading, double exposure)
    {
        double value = Transform?.Forward(reading / exposure) ?? (reading / exposure);
        if (Transform is null || (reading >= 0 && double.IsFinite(value)))
            return value;
        throw new GraphFieldsException(
            Invariant($"The family {Family} needs readings {(reading < 0 ? "of at least" : "above")} 0, and one is {reading}. ")
            + "Correct it, or fit with --family gaussian.");
    }
}
