namespace GraphFields;

/// <summary>Hides the later rows, and forecasts each from just before it with only the past.</summary>
/// <param name="fittedRows">The rows that stay visible.</param>
/// <param name="steps">Steps 1 to this are pooled.</param>
/// <param name="past">The rows' times.</param>
internal sealed class FutureMask(int fittedRows, int steps, SensorPast past) : Mask
{
    public override Readings Visible(Readings all) => all.Select([.. Enumerable.Range(0, fittedRows)]);

    public override void Score<TVertex>(
        Model<TVertex> model, Dataset<TVertex> all, Dataset<TVertex> visible, ScoreSheet sheet, CancellationToken cancellation)
    {
        var readings = all.Readings;
        int first = Math.Max(fittedRows - SeriesTracker.Memory, 0);
        var feed = model.ForNewDays().FollowFrom(all, first);
        var around = new Baselines(model.Graph.Topology, readings, sheet.Exposures);
        var own = new SeriesBaselines(sheet.Exposures.Rates(readings), past, fittedRows);
        var truths = sheet.Exposures.AreGiven ? Series.From(readings, own.Sensors) : own.Readings;
        for (int origin = first; origin + steps < readings.RowCount; origin++)
        {
            feed = feed.Add(readings.Row(origin), cancellation);
            if (readings.Vertices(origin).Length > 0 || origin == first)
                around.MoveTo(origin);
            if (origin < fittedRows - 1)
                continue;
            var forecast = feed.Forecast(steps, cancellation);
            foreach (var (sensor, vertex) in own.Sensors.Index())
            {
                var others = around.Around(vertex);
                for (int step = 0, row = origin + 1; step < steps; step++, row++)
                {
                    if (truths[sensor][row] is var truth && double.IsNaN(truth))
                        continue;
                    sheet.Add(new(row, vertex, truth, forecast.At(step, vertex)), others);
                    own.AddTo(sheet, vertex, row, origin);
                }
            }
        }
    }
}
