namespace GraphFields;

/// <summary>Sets what is read in independent rows against the estimate by the row's other readings, in closed form.</summary>
internal static class RowResiduals
{
    /// <summary>
    /// For each vertex that a row reads, the mean of its readings there, and its prediction by the other vertices. Under a latent
    /// family, whose mean has no such prediction, it is the first reading.
    /// </summary>
    public static IEnumerable<HiddenReading> OfVertices<TVertex>(
        RowConditioning<TVertex> rows, int row, CancellationToken cancellation)
        where TVertex : notnull
    {
        if (!rows.IsRead(row))
            yield break;
        var (law, averaged, sites) = (rows.Model.Law, new AveragedRow(rows.Forward, row), rows.LeftOut(row, cancellation));
        for (int site = 0, first = 0; site < averaged.Vertices.Length; first += averaged.Counts[site++])
        {
            int vertex = averaged.Vertices[site], count = rows.Model.Best.Family is null ? averaged.Counts[site] : 1;
            MixturePart[] parts = [.. rows.Variants.Select((variant, k) =>
                new MixturePart(
                    variant.Weight, sites[k][site].Mean, sites[k][site].Variance, variant.Field.NoiseVariance / count))];
            double value = count == 1
                ? rows.Data.Readings.Values(row)[first]
                : law.Transform?.Inverse(averaged.Means[site]) ?? averaged.Means[site];
            yield return new(row, vertex, value, rows.Model.Predict(parts, rows.SizeAt(row, vertex), rows.IsNonNegative));
        }
    }

    /// <summary>Each reading in a row, and its prediction by all the others. There must be noise.</summary>
    public static IEnumerable<HiddenReading> OfReadings<TVertex>(
        RowConditioning<TVertex> rows, int row, CancellationToken cancellation)
        where TVertex : notnull
    {
        if (!rows.IsRead(row))
            yield break;
        var (readings, sites) = (rows.Model.Law.Row(rows.Forward, rows.Data.Sizes, row), rows.LeftOut(row, cancellation));
        var working = Array.ConvertAll(rows.In(row, cancellation).Estimates, estimate => estimate.Working!);
        for (int i = 0; i < readings.Values.Length; i++)
        {
            int site = readings.SiteOf(i);
            var parts = new MixturePart[sites.Length];
            foreach (var (k, variant) in rows.Variants.Index())
            {
                // The vertex's other readings, if it has any, still count.
                var (mean, variance) = sites[k][site];
                var (weight, value) = AsGaussian(variant, working[k], readings, i);
                double total = 1 / working[k].Sites.Noise[site], others = Math.Max(total - weight, 0);
                double pull = others > 1e-9 * total ? (total * (working[k].Values[site] - mean)) - (weight * (value - mean)) : 0;
                variance /= 1 + (variance * others);
                parts[k] = new(variant.Weight, mean + (variance * pull), variance, variant.Field.NoiseVariance);
            }

            var prediction = rows.Model.Predict(parts, readings.Sizes[i], rows.IsNonNegative);
            yield return new(row, readings.Vertices[site], rows.Data.Readings.Values(row)[i], prediction);
        }
    }

    /// <summary>The precision and the value of the Gaussian reading that stands for one.</summary>
    private static (double Weight, double Value) AsGaussian<TVertex>(
        Variant<TVertex> variant, WorkingReadings working, LatentRow readings, int reading)
        where TVertex : notnull
    {
        if (working.Laplace is not { } row)
            return (1 / variant.Field.NoiseVariance, readings.Values[reading]);
        double latent = row.Latent[readings.SiteOf(reading)];
        var (slope, weight, _) = readings.Derivatives(variant.Family!, reading, latent);
        return (weight, latent + (slope / weight));
    }
}
