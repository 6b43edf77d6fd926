using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The distribution of a weighted sum of readings of any form, whose normal scores are jointly Gaussian. Its variance comes from
/// their Hermite expansions. Its shape is that of its mean given its linear part, which is exact for readings that move as one
/// and tends to the Gaussian for many that do not. It takes a fixed number of products with the correlations.
/// </summary>
internal static class CopulaSum
{
    /// <summary>The Hermite terms that are kept, from the mean on. One more stands for all the rest.</summary>
    private const int Terms = 7;

    /// <summary>The columns of the correlations that are worked out. With more readings, they are a sample.</summary>
    private const int MostColumns = 16;

    /// <summary>Scores beyond this have too little weight to bear on a shape.</summary>
    private const double Reach = 3.5;

    /// <param name="readings">The readings.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="correlate">Multiplies a vector by the correlations of their scores.</param>
    public static Prediction Of(Prediction[] readings, double[] weights, Func<double[], double[]> correlate)
    {
        if (weights is [1])
            return readings[0];
        double mean = Loops.Dot(weights, Array.ConvertAll(readings, reading => reading.Mean));
        bool hasFloor = readings.All(reading => reading.IsNonNegative) && weights.All(weight => weight >= 0);
        double[][] terms = [.. readings.Zip(weights, Expansion)];
        double[] linear = Array.ConvertAll(terms, own => own[1]), products = correlate(linear);
        double ofLinear = Math.Max(Loops.Dot(linear, products), 0);
        double variance = ofLinear + Math.Max(CurvedVariance(terms, correlate), 0);
        if (ofLinear == 0)
            return Prediction.Of(mean, variance, 0, hasFloor);

        var quantiles = new double[TabulatedReading.Scores.Length];
        for (int i = 0; i < readings.Length; i++)
        {
            if (linear[i] != 0)
                AddMeansGiven(readings[i], weights[i], Math.Clamp(products[i] / Math.Sqrt(ofLinear), -1, 1), quantiles);
        }

        // Where the readings all but cancel, rounding may leave no shape.
        return quantiles.Max() > quantiles.Min()
            ? TabulatedReading.Of(mean, variance, quantiles, hasFloor)
            : Prediction.Of(mean, variance, 0, hasFloor);
    }

    /// <summary>A weighted reading's Hermite coefficients, whose squares from the second on add up to its variance.</summary>
    private static double[] Expansion(Prediction reading, double weight)
    {
        var terms = new double[Terms + 1];
        if (reading.StandardDeviation == 0)
            return terms;
        double[] values = Array.ConvertAll(
            NormalQuadrature.Scores, score => reading.Distribution.AtNormalScore(reading, score) - reading.Mean);
        NormalQuadrature.Expand(values, terms.AsSpan(0, Terms));
        double square = values.Zip(NormalQuadrature.Weights, (value, chance) => chance * value * value).Sum();
        terms[Terms] = Math.Sqrt(Math.Max(square - Loops.Dot(terms, terms), 0));
        terms[0] = 0;
        double size = Math.Sqrt(Loops.Dot(terms, terms));
        Loops.Scale(size > 0 ? weight * reading.StandardDeviation / size : 0, terms);
        return terms;
    }

    /// <summary>Σ a_ik a_jk ρ_ijᵏ over all pairs of readings, from k = 2.</summary>
    private static double CurvedVariance(double[][] terms, Func<double[], double[]> correlate)
    {
        double[] squares = Array.ConvertAll(terms, own => Loops.Dot(own.AsSpan(2), own.AsSpan(2)));
        double sum = squares.Sum();
        foreach (var (i, standsFor) in Columns(Array.ConvertAll(squares, Math.Sqrt)))
        {
            var unit = new double[terms.Length];
            unit[i] = 1;
            double[] correlations = correlate(unit);
            for (int j = 0; j < terms.Length; j++)
            {
                double correlation = j == i ? 0 : Math.Clamp(correlations[j], -1, 1), power = correlation;
                for (int k = 2; k <= Terms; k++)
                {
                    power *= correlation;
                    sum += standsFor * terms[i][k] * terms[j][k] * power;
                }
            }
        }

        return sum;
    }

    /// <summary>All the readings with a size if they are few, or else an even sample by size, each with how many it stands for.</summary>
    private static IEnumerable<(int Index, double StandsFor)> Columns(double[] sizes)
    {
        bool areFew = sizes.Count(size => size > 0) <= MostColumns;
        double stride = sizes.Sum() / MostColumns, passed = stride / 2;
        for (int i = 0; i < sizes.Length; i++)
        {
            double picks = Math.Floor((passed + sizes[i]) / stride) - Math.Floor(passed / stride);
            passed += sizes[i];
            if (sizes[i] > 0 && (areFew || picks > 0))
                yield return (i, areFew ? 1 : picks * stride / sizes[i]);
        }
    }

    /// <summary>Adds a weighted reading's departure from its mean, given each tabulated value of a score that it is correlated with.</summary>
    private static void AddMeansGiven(in Prediction reading, double weight, double correlation, double[] sums)
    {
        double rest = Math.Sqrt(1 - (correlation * correlation));
        foreach (var (node, own) in NormalQuadrature.Scores.Index())
        {
            for (int at = 0; at < sums.Length && Math.Abs(own) < Reach; at++)
            {
                double value = reading.Distribution.AtNormalScore(reading, (correlation * TabulatedReading.Scores[at]) + (rest * own));
                sums[at] += weight * NormalQuadrature.Weights[node] * (value - reading.Mean);
            }
        }
    }
}
