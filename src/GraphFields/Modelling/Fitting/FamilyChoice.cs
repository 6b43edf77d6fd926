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

    /// <summary>The rows and the readings that are scored.</summary>
    private const int MostRows = 20, MostReadings = 2000;

    /// <summary>Bins of readings that are not whole numbers, in the readings' standard deviations.</summary>
    private const double BinWidth = 1e-4;

    /// <summary>No one reading may cost more than this chance does. Far below it, a difference of probabilities is rounding.</summary>
    private const double LeastChance = 1e-12;

    /// <summary>The families that are worth fitting. The first stands unless another beats it clearly.</summary>
    public static Family[] Candidates(Readings readings, ReadingSizes? sizes)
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

        if (readings.Count < LeastReadings || !readings.IsNonNegative || !readings.AllValues.ContainsAnyExcept(readings.AllValues[0]))
            return [Family.Gaussian];
        if (!readings.AllValues.ContainsAnyExcept(0, 1))
            return [Family.Binomial];
        var (power, gain) = PowerChoice.Screen(readings);
        Family[] continuous = gain < Promising || power >= NearOne
            ? [Family.Gaussian]
            : [Family.Gaussian, power <= NearLogarithm ? Family.LogNormal : Family.BoxCox];
        return AreWhole(readings) && ArrayStatistics.LowerQuartileInplace(readings.AllValues.ToArray()) <= SmallCount
            ? [Family.Poisson, Family.NegativeBinomial, .. continuous]
            : continuous;
    }

    /// <summary>The log chance of each of a fixed choice of the readings, given the others.</summary>
    public static double[] Scores<TVertex>(IndependentModel<TVertex> model, Dataset<TVertex> data, CancellationToken cancellation)
        where TVertex : notnull
    {
        var rows = model.Conditioning(data);
        double half = (AreWhole(data.Readings) ? 1 : BinWidth * ArrayStatistics.StandardDeviation(data.Readings.AllValues.ToArray())) / 2;
        int[] read = [.. Enumerable.Range(0, data.Readings.RowCount).Where(rows.IsRead)], scored = Series.Spread(read.Length, MostRows);
        List<double> scores = [];
        foreach (int row in scored.Select(at => read[at]))
        {
            HashSet<int> picked = [.. Series.Spread(data.Readings.Vertices(row).Length, MostReadings / scored.Length)];
            var hidden = rows.Model.HasNoise ? RowResiduals.OfReadings(rows, row, cancellation) : RowResiduals.OfVertices(rows, row, cancellation);
            scores.AddRange(hidden.Where((_, at) => picked.Contains(at)).Select(reading => Math.Log(Math.Max(
                reading.Prediction.ProbabilityBelow(reading.Value + half) - reading.Prediction.ProbabilityBelow(reading.Value - half),
                LeastChance))));
        }

        return [.. scores];
    }

    /// <summary>Whether a candidate's scores are clearly above those of the family that stands.</summary>
    public static bool Beats(double[] candidate, double[] standing)
    {
        double[] gains = [.. candidate.Zip(standing, (own, other) => own - other)];
        return gains.Sum() > Math.Max(Margin, Math.Sqrt(gains.Length * ArrayStatistics.PopulationVariance(gains)));
    }

    private static bool AreWhole(Readings readings) => System.Numerics.Tensors.TensorPrimitives.IsIntegerAll(readings.AllValues);
}
