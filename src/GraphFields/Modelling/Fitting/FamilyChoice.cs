using MathNet.Numerics.Statistics;

namespace GraphFields;

/// <summary>
/// Chooses the family of independent rows. A glance at the readings names the candidates, and each is scored by the log chance
/// that it gives to every reading from the others. Chances are of a small bin, so counts and densities are on one scale.
/// </summary>
internal static class FamilyChoice
{
    /// <summary>Fewer readings cannot tell families apart.</summary>
    private const int LeastReadings = 10;

    /// <summary>A power is tried if it would raise the log likelihood of independent readings by this much.</summary>
    private const double Promising = 2;

    /// <summary>Where a quarter of the counts are at most this, that they are whole numbers matters.</summary>
    private const double SmallCount = 20;

    /// <summary>A power up to this is taken as the logarithm, and one from the other on is too near 1 to matter.</summary>
    private const double NearLogarithm = 0.1, NearOne = 0.8;

    /// <summary>A later candidate must gain this much in its score, and also one standard error.</summary>
    private const double Margin = 2;

    /// <summary>
    /// A Gaussian fit has a noise to tune and a form that was chosen for these very readings, which flatters its score by about
    /// three more.
    /// </summary>
    private const double MarginOverCounts = 5;

    /// <summary>With a mean under this many standard deviations, a Gaussian has over 1% below 0, so a power comes first.</summary>
    private const double RoomAboveZero = 2.3;

    /// <summary>The rows and the readings that are scored.</summary>
    private const int MostRows = 20, MostReadings = 2000;

    /// <summary>Bins of readings that are not whole numbers, in the readings' standard deviations.</summary>
    private const double BinWidth = 1e-4;

    /// <summary>No one reading may cost more than this chance does. Far below it, a difference of probabilities is rounding.</summary>
    private const double LeastChance = 1e-12;

    /// <summary>The families that are worth fitting. The first stands unless another beats it clearly.</summary>
    public static Family[] Candidates(Readings readings, ReadingSizes? sizes, GraphCost cost)
    {
        if (sizes is not null)
        {
            return sizes.Kind switch
            {
                SizeKind.Exposure => [Family.Poisson, Family.NegativeBinomial],
                SizeKind.Trials => [Family.Binomial],
                _ => [Family.Gaussian],
            };
        }

        if (readings.Count < LeastReadings || !readings.IsNonNegative
            || !readings.AllValues.ContainsAnyExcept(readings.AllValues[0]))
            return [Family.Gaussian];
        if (!cost.AllowsCountTrials)
            return Continuous(readings);
        if (!readings.AllValues.ContainsAnyExcept(0, 1))
            return [Family.Poisson, Family.Binomial];
        return AreWhole(readings) && ArrayStatistics.LowerQuartileInplace(readings.AllValues.ToArray()) <= SmallCount
            ? [Family.Poisson, Family.NegativeBinomial, .. Continuous(readings)]
            : Continuous(readings);
    }

    /// <summary>The log chance of each of a fixed choice of the readings, given the others.</summary>
    public static double[] Scores<TVertex>(IndependentModel<TVertex> model, Dataset<TVertex> data, CancellationToken cancellation)
        where TVertex : notnull
    {
        var (rows, readings) = (model.Conditioning(data), data.Readings);
        double width = AreWhole(readings) ? 1 : BinWidth * ArrayStatistics.StandardDeviation(readings.AllValues.ToArray());
        double Chance(HiddenReading reading) => reading.Prediction.ProbabilityBelow(reading.Value + (width / 2))
            - reading.Prediction.ProbabilityBelow(reading.Value - (width / 2));

        int[] read = [.. Enumerable.Range(0, readings.RowCount).Where(rows.IsRead)];
        int[] scored = Array.ConvertAll(Series.Spread(read.Length, MostRows), at => read[at]);
        List<double> scores = [];
        foreach (int row in scored)
        {
            HashSet<int> picked = [.. Series.Spread(readings.Vertices(row).Length, MostReadings / scored.Length)];
            var hidden = rows.Model.HasNoise
                ? RowResiduals.OfReadings(rows, row, cancellation)
                : RowResiduals.OfVertices(rows, row, cancellation);
            scores.AddRange(
                hidden.Where((_, at) => picked.Contains(at)).Select(reading => Math.Log(Math.Max(Chance(reading), LeastChance))));
        }

        return [.. scores];
    }

    /// <summary>Whether a candidate's scores are clearly above those of the family that stands.</summary>
    public static bool Beats(Family candidate, double[] scores, Family standing, double[] standingScores)
    {
        double[] gains = [.. scores.Zip(standingScores, (own, other) => own - other)];
        double margin = standing is LatentFamily && candidate is not LatentFamily ? MarginOverCounts : Margin;
        return gains.Sum() > Math.Max(margin, Math.Sqrt(gains.Length * ArrayStatistics.PopulationVariance(gains)));
    }

    private static Family[] Continuous(Readings readings)
    {
        var (power, gain) = PowerChoice.Screen(readings);
        if (power >= NearOne)
            return [Family.Gaussian];
        var transformed = power <= NearLogarithm ? Family.LogNormal : Family.BoxCox;
        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(readings.AllValues.ToArray());
        return mean < RoomAboveZero * deviation ? [transformed, Family.Gaussian]
            : gain >= Promising ? [Family.Gaussian, transformed]
            : [Family.Gaussian];
    }

    private static bool AreWhole(Readings readings) => System.Numerics.Tensors.TensorPrimitives.IsIntegerAll(readings.AllValues);
}
