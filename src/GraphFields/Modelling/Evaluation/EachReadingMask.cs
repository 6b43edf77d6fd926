namespace GraphFields;

/// <summary>
/// Hides each reading in turn from a model of them all, in closed form. Without noise, the readings of one vertex in one row are
/// averaged and count once.
/// </summary>
internal sealed class EachReadingMask : Mask
{
    public override Readings Visible(Readings all) => all;

    public override void Score<TVertex>(
        Model<TVertex> model, Dataset<TVertex> all, Dataset<TVertex> visible, ScoreSheet sheet, CancellationToken cancellation)
    {
        var field = model.RequireField("Leave-one-out", all);
        var readings = field.Usable(all.Readings);
        var baselines = new Baselines(field.Graph.Topology, readings);
        var (noise, isNonNegative) = (field.NoiseVariance, model.IsNonNegative && readings.IsNonNegative);
        int repeats = 0, lastRow = -1, first = 0;
        foreach (var (row, vertex, average, (mean, variance, _)) in RowResiduals.Of(field.Prior, readings, sheet.Warnings.Add, cancellation))
        {
            if (row != lastRow)
            {
                baselines.MoveTo(row);
                (lastRow, first) = (row, 0);
            }

            var rest = readings.Vertices(row)[first..];
            int count = rest.IndexOfAnyExcept(vertex) is >= 0 and int end ? end : rest.Length;
            var values = readings.Values(row).Slice(first, count);
            (first, repeats) = (first + count, repeats + count - 1);
            if (noise == 0)
            {
                sheet.Add(
                    new(row, vertex, average, Prediction.Of(mean, variance, 0, isNonNegative)),
                    baselines.At(vertex, count * average, count));
                continue;
            }

            // The vertex's other readings, if it has any, still count.
            double gain = variance / (noise + ((count - 1) * variance));
            foreach (double value in values)
            {
                double others = count > 1 ? (count * (average - mean)) - (value - mean) : 0;
                sheet.Add(
                    new(row, vertex, value, Prediction.Of(mean + (gain * others), gain * noise, noise, isNonNegative)),
                    baselines.At(vertex, value, 1));
            }
        }

        if (noise == 0 && repeats > 0)
            sheet.Warnings.Add(AveragedRow.AveragedWarning(repeats));
    }
}
