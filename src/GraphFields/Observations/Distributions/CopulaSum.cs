using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The distribution of a weighted sum of readings of any form, whose normal scores are jointly Gaussian. Its variance comes from
/// their Hermite expansions. Its shape comes from its mean and scatter given its linear part, which is exact for readings that
/// move as one, and tends to the Gaussian for many that do not. It takes a fixed number of products with the correlations.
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

        var given = new GivenLinearPart();
        for (int i = 0; i < readings.Length; i++)
        {
            if (linear[i] != 0)
                given.Add(readings[i], weights[i], Math.Clamp(products[i] / Math.Sqrt(ofLinear), -1, 1));
        }

        double[] quantiles = given.Quantiles(variance);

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
        double sum = terms.Sum(CurvedSquares);
        foreach (var (i, standsFor) in Columns(terms))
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

    private static double CurvedSquares(double[] terms) => Loops.Dot(terms.AsSpan(2), terms.AsSpan(2));

    /// <summary>
    /// All the curved readings if they are few, or else an even sample by size, each with how many it stands for. Those that lean
    /// opposite ways add terms of opposite signs, so each kind gets its share of the sample.
    /// </summary>
    private static IEnumerable<(int Index, double StandsFor)> Columns(double[][] terms)
    {
        double[] sizes = Array.ConvertAll(terms, own => Math.Sqrt(CurvedSquares(own)));
        bool areFew = sizes.Count(size => size > 0) <= MostColumns;
        double stride = sizes.Sum() / MostColumns, passed = stride / 2;
        foreach (int i in Enumerable.Range(0, terms.Length).OrderBy(i => terms[i][2] > 0))
        {
            double picks = Math.Floor((passed + sizes[i]) / stride) - Math.Floor(passed / stride);
            passed += sizes[i];
            if (sizes[i] > 0 && (areFew || picks > 0))
                yield return (i, areFew ? 1 : picks * stride / sizes[i]);
        }
    }

    /// <summary>What is known of the sum at each tabulated score of its linear part.</summary>
    private sealed class GivenLinearPart
    {
        private static readonly int[] Nodes =
            [.. NormalQuadrature.Scores.Index().Where(node => Math.Abs(node.Item) < Reach).Select(node => node.Index)];

        // Its mean less the overall one, and something in proportion to its scatter around that.
        private readonly double[] means = new double[TabulatedReading.Scores.Length];
        private readonly double[] scatters = new double[TabulatedReading.Scores.Length];

        /// <summary>Adds a reading whose score has the given correlation with the linear part.</summary>
        public void Add(in Prediction reading, double weight, double correlation)
        {
            double rest = Math.Sqrt(1 - (correlation * correlation));
            foreach (var (at, score) in TabulatedReading.Scores.Index())
            {
                double mean = 0, slope = 0, square = 0;
                foreach (int node in Nodes)
                {
                    double own = NormalQuadrature.Scores[node], chance = NormalQuadrature.Weights[node];
                    double whole = (correlation * score) + (rest * own);
                    double value = reading.Distribution.AtNormalScore(reading, whole) - reading.Mean;
                    mean += chance * value;
                    slope += chance * value * own;
                    square += chance * value * value;
                }

                // With the linear part fixed, the readings' straight responses cancel, and only their curved ones scatter.
                means[at] += weight * mean;
                scatters[at] += Math.Abs(weight) * Math.Sqrt(Math.Max(square - (mean * mean) - (slope * slope), 0));
            }
        }

        /// <summary>
        /// The scatter takes the variance that the means leave. It leans as they do, so it stretches each of them.
        /// </summary>
        public double[] Quantiles(double variance)
        {
            double[] chances = Array.ConvertAll(TabulatedReading.Scores, NormalQuadrature.Density);
            double MeanSquare(double[] values) =>
                values.Zip(chances, (value, chance) => chance * value * value).Sum() / chances.Sum();
            double explained = MeanSquare(means), typical = MeanSquare(scatters), middle = means[means.Length / 2];
            double gain = explained * typical > 0 ? Math.Max(variance - explained, 0) / (explained * typical) : 0;
            return [.. means.Zip(scatters, (mean, scatter) => (mean - middle) * Math.Sqrt(1 + (gain * scatter * scatter)))];
        }
    }
}
