namespace GraphFields;

/// <summary>Hides the readings in some cells, and predicts them from all the rest.</summary>
/// <param name="isHidden">By row and vertex.</param>
internal sealed class CellMask(Func<int, int, bool> isHidden) : Mask
{
    /// <summary>Set if the rows are in order. The baselines then use each sensor's own readings, if all have some left.</summary>
    public SensorPast? Past { get; init; }

    /// <summary>Whether to add the baseline <c>nearest</c>, which costs a search of the graph in each row.</summary>
    public bool HasNearest { get; init; }

    public override Readings Visible(Readings all) => all.Without(isHidden);

    public override void Score<TVertex>(
        Model<TVertex> model, Dataset<TVertex> all, Dataset<TVertex> visible, ScoreSheet sheet, CancellationToken cancellation) =>
        Score(model.Given(visible), all.Readings, sheet, cancellation);

    public void Score<TVertex>(Posterior<TVertex> known, Readings all, ScoreSheet sheet, CancellationToken cancellation)
        where TVertex : notnull
    {
        var (visible, hidden) = (known.Data.Readings, all.Without((row, vertex) => !isHidden(row, vertex)));
        sheet.Warnings.AddRange(known.AccuracyWarnings(cancellation));
        var around = new Baselines(known.Graph.Topology, visible, sheet.Exposures);
        var own = Past is null || hidden.Sensors().Except(visible.Sensors()).Any()
            ? null
            : new SeriesBaselines(sheet.Exposures.Rates(visible), Past, visible.RowCount);
        for (int row = 0; row < hidden.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var vertices = hidden.Vertices(row);
            if (vertices.IsEmpty)
                continue;
            List<Func<int, Prediction>> byRepeat = [known.Row(row, cancellation)];
            around.MoveTo(row);
            var nearest = HasNearest ? around.Nearest() : null;
            for (int i = 0, repeat = 0; i < vertices.Length; i++)
            {
                repeat = i > 0 && vertices[i] == vertices[i - 1] ? repeat + 1 : 0;
                if (repeat == byRepeat.Count)
                    byRepeat.Add(known.Repeats(row, repeat, cancellation));
                sheet.Add(new(row, vertices[i], hidden.Values(row)[i], byRepeat[repeat](vertices[i])), around.At(vertices[i]));
                if (nearest is not null)
                    sheet.Add("nearest", nearest(vertices[i]));
                own?.AddTo(sheet, vertices[i], row, origin: null);
            }
        }
    }
}
