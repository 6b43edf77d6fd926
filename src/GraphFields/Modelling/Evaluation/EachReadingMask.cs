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
        var rows = model.RequireRows("Leave-one-out").Conditioning(all);
        var baselines = new Baselines(all.Graph.Topology, all.Readings);
        int repeats = 0;
        foreach (int row in Enumerable.Range(0, all.Readings.RowCount).Where(rows.IsRead))
        {
            baselines.MoveTo(row);
            if (rows.Model.HasNoise)
            {
                foreach (var reading in RowResiduals.OfReadings(rows, row, cancellation))
                    sheet.Add(reading, baselines.At(reading.Vertex, reading.Value, 1));
            }
            else
            {
                var averaged = new AveragedRow(all.Readings, row);
                foreach (var (site, reading) in RowResiduals.OfVertices(rows, row, cancellation).Index())
                {
                    sheet.Add(
                        reading,
                        baselines.At(reading.Vertex, averaged.Counts[site] * averaged.Means[site], averaged.Counts[site]));
                }
                repeats += averaged.Repeats;
            }

            if (rows.In(row, cancellation).Estimates[0].Working!.Conditional.Warning is { } warning)
                sheet.Warnings.Add(warning);
        }

        if (repeats > 0)
            sheet.Warnings.Add(AveragedRow.AveragedWarning(repeats));
    }
}
