using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Draws readings in independent rows. Each draw has one value of the parameters and the coefficients for all its rows.
/// </summary>
internal sealed class RowDraws<TVertex>(RowConditioning<TVertex> rows, int seed, bool withNoise, CancellationToken cancellation)
    where TVertex : notnull
{
    /// <summary>
    /// Spaces the seeds of rows, and of variants, far apart, so that the runs with seeds 1 and 2 share no draws.
    /// </summary>
    private const int RowSeedStep = unchecked((int)0x9E3779B1), VariantSeedStep = unchecked((int)0x85EBCA6B);

    private static readonly Shared Certain = new(Variant: 0, Scale: 1, Random: null);

    /// <summary>Joint draws at distinct cells, each with a value for each.</summary>
    public double[][] At(Cell[] cells, int count)
    {
        var shared = Enumerable.Range(0, count).Select(Parameters).ToArray();
        double[] NoiseOf(int draw) => withNoise ? new NormalStream(seed, ~draw).Next(cells.Length) : new double[cells.Length];
        double[][] draws = [.. Enumerable.Range(0, count).Select(NoiseOf)];
        foreach (var (index, row) in Enumerable.Range(0, cells.Length).GroupBy(i => cells[i].Row).Index())
        {
            int[] places = [.. row], vertices = Array.ConvertAll(places, i => cells[i].Vertex);
            var reader = new Reader(rows, row.Key, withNoise, cancellation);
            foreach (var group in Enumerable.Range(0, count).GroupBy(draw => shared[draw].Variant))
            {
                int own = unchecked(seed + (index * RowSeedStep) + (group.Key * VariantSeedStep));
                var estimate = reader.Mixture.Estimates[group.Key];
                double[][] errors = JointDraws.At(estimate.Field, vertices, group.Count(), own, cancellation);
                foreach (var (draw, error) in group.Zip(errors))
                {
                    var gaps = reader.HasGaps ? new NormalStream(~own, draw) : null;
                    for (int i = 0; i < places.Length; i++)
                        draws[draw][places[i]] = reader.Read(shared[draw], vertices[i], error[i], draws[draw][places[i]], gaps);
                }
            }
        }

        return draws;
    }

    /// <summary>Draws of a whole row, made as they are enumerated.</summary>
    public IEnumerable<double[]> Whole(int row, int count)
    {
        var reader = new Reader(rows, row, withNoise, cancellation);
        return Enumerable.Range(0, count).Select(draw =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (shared, random) = (Parameters(draw), new NormalStream(unchecked(seed + (row * RowSeedStep)), draw));
            double[] values = reader.Mixture.Estimates[shared.Variant].Field.Sample(random, cancellation);
            double[]? noise = withNoise ? random.Next(values.Length) : null;
            for (int vertex = 0; vertex < values.Length; vertex++)
                values[vertex] = reader.Read(shared, vertex, values[vertex], noise?[vertex] ?? 0, random);
            return values;
        });
    }

    private Shared Parameters(int draw)
    {
        if (rows.Model is { Mixture: [], Encoding: null })
            return Certain;
        var random = new NormalStream(unchecked(seed - VariantSeedStep), draw);
        int variant = 0;
        double left = random.Uniform.NextDouble();
        while (variant + 1 < rows.Variants.Length && left - rows.Variants[variant].Weight > 0)
        {
            left -= rows.Variants[variant].Weight;
            variant++;
        }
        return new(variant, StudentT.Of(rows.Model.Freedom).DrawScale(random.Uniform), random);
    }

    /// <summary>What the rows of one draw share.</summary>
    /// <param name="Variant">The variant.</param>
    /// <param name="Scale">The factor on all its errors.</param>
    /// <param name="Random">The source of the loadings' scores; null if there are none.</param>
    private sealed record Shared(int Variant, double Scale, NormalStream? Random)
    {
        private double[]? scores;

        public double[] Scores(int count) => scores ??= Random!.Next(count);
    }

    /// <summary>Turns draws of a row's errors into readings.</summary>
    private sealed class Reader(RowConditioning<TVertex> rows, int row, bool withNoise, CancellationToken cancellation)
    {
        private readonly ReadingLaw law = rows.Model.Law;

        public RowMixture Mixture { get; } = rows.In(row, cancellation);

        /// <summary>Whether a covariate is unknown somewhere.</summary>
        public bool HasGaps => Mixture.Estimates[0].OwnVariances is not null;

        private double[][][] Loadings =>
            field ??= Array.ConvertAll(Mixture.Estimates, estimate => estimate.Loadings(cancellation));

        private Func<int, Prediction> Predictions => field ??= rows.Predictions(row, cancellation);

        /// <param name="shared">The draw's parameters.</param>
        /// <param name="vertex">The vertex.</param>
        /// <param name="error">The field's error there, if the mean's terms are known.</param>
        /// <param name="noise">The reading's own normal score.</param>
        /// <param name="gaps">Supplies the error of a covariate that is unknown.</param>
        public double Read(Shared shared, int vertex, double error, double noise, NormalStream? gaps)
        {
            var (variant, estimate) = (rows.Variants[shared.Variant], Mixture.Estimates[shared.Variant]);
            double[][] loadings = Loadings[shared.Variant];
            for (int j = 0; j < loadings.Length; j++)
                error += loadings[j][vertex] * shared.Scores(loadings.Length)[j];
            if (estimate.OwnVariances?[vertex] is > 0 and double variance)
                error += Math.Sqrt(variance) * gaps!.Next(1)[0];

            double centre = rows.MeanAt(Mixture.Means, vertex), mean = Mixture.MeanOf(shared.Variant, vertex);
            double size = rows.SizeAt(row, vertex);
            if (law.Family is LatentFamily)
                return Math.Max(FromFamily(variant.Family!, mean + error, size, noise), rows.IsNonNegative ? 0 : double.MinValue);
            double ofNoise = RowModel<TVertex>.NoiseOf(variant, size);
            error = shared.Scale * (error + (Math.Sqrt(ofNoise) * noise));
            if (law.Transform is { } transform)
                return withNoise ? transform.Inverse(mean + error) : transform.Back(new(mean + error, 0, ofNoise)).Mean;
            if (law.Tails is not null && withNoise)
                return Skewed(vertex, mean + error - centre);

            // An estimate below the floor takes its whole distribution up with it.
            return rows.IsNonNegative ? Math.Max(mean + Math.Max(-centre, 0) + error, 0) : mean + error;
        }

        private double FromFamily(LatentFamily family, double latent, double size, double score)
        {
            var (mean, variance) = family.Moments(latent, size);
            return withNoise ? new LatentReading(family, latent, 0, size).AtNormalScore(new(mean, 0, variance), score) : mean;
        }

        private double Skewed(int vertex, double departure)
        {
            double variance = rows.Variants.Select((variant, k) =>
            {
                double ofReading = Mixture.Estimates[k].Variances(cancellation)[vertex] + variant.Field.NoiseVariance;
                double within = StudentT.Of(rows.Model.Freedom).Variance * ofReading;
                double between = Math.Pow(Mixture.MeanOf(k, vertex) - Mixture.Means[vertex], 2);
                return variant.Weight * (within + between);
            }).Sum();
            var prediction = Predictions(vertex);
            return prediction.Distribution.AtNormalScore(prediction, variance > 0 ? departure / Math.Sqrt(variance) : 0);
        }
    }
}
