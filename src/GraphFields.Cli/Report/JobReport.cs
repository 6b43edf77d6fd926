using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The report of <c>fill</c>, <c>forecast</c>, <c>fit</c> or <c>evaluate</c>.</summary>
internal sealed class JobReport
{
    private const int MostEstimatedRows = 100, LeastHistory = 96;

    private readonly Job job;
    private readonly ReportFile file;
    private readonly ReportPage page;
    private readonly MapFrames frames;
    private Extras? extras;

    private JobReport(Job job, ReportFile file, string title)
    {
        (this.job, this.file) = (job, file);
        job.Session.Status("Drawing the map");
        page = new(title, file.InputNames);
        frames = new(Sketch.Of(job.Inputs, job.Session.Cancellation), job.Table.Readings);
        page.Figure(
            Number(job.Inputs.Graph.VertexCount, "N0"),
            Raster.From(job.Inputs.Graph) is not null ? "cells" : job.Inputs.GraphFile.Segments is null ? "nodes" : "segments");
        page.Figure(Number(frames.SensorCount, "N0"), "with readings");
        if (job.Table.Readings.RowCount > 1)
            page.Figure(Number(job.Table.Readings.RowCount, "N0"), "times");
    }

    private Extras Extras => extras ??= new(page, job.Session, file.Elapsed);

    /// <summary>Null if no report is wanted.</summary>
    public static JobReport? Of(Job job, string title) => job.Destination.Report is { } file ? new(job, file, title) : null;

    /// <summary>Passes on a table's estimates, and keeps them for the map as they go by.</summary>
    public IEnumerable<IReadOnlyList<Prediction>> Record(DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions)
    {
        frames.Plan(data.Readings.RowCount);
        foreach (var (row, atVertices) in predictions.Index())
        {
            frames.Add(data, row, atVertices);
            yield return atVertices;
        }
    }

    /// <summary>
    /// Maps the estimates of a run that did not need them itself. Rows that there is no time for show their readings.
    /// </summary>
    public void Estimate(TemporalField<string> field)
    {
        var data = TableOf(field);
        int[] rows = frames.Plan(data.Readings.RowCount, field.Independent is null ? int.MaxValue : MostEstimatedRows);
        Array.ForEach(rows, row => frames.Add(data, row, null));
        Extras.Try("the map of estimates", "graphfields fill", cancellation =>
        {
            var filled = field.Independent is null ? field.Fill(data.Readings, job.Timeline, cancellation) : null;
            foreach (int row in rows)
            {
                frames.Add(data, row, filled?.Predictions(row)
                    ?? field.Independent!.Given(data.Readings.Row(row), cancellation: cancellation).Predictions(cancellation));
            }
        });
    }

    public void Show(SeriesEstimate<string> filled) =>
        Array.ForEach(frames.Plan(filled.RowCount), row => frames.Add(job.Table, row, filled.Predictions(row)));

    /// <summary>Maps a forecast, after the last few rows of readings.</summary>
    public void ShowForecast(SeriesEstimate<string> forecast)
    {
        var (data, steps) = (job.Table, forecast.RowCount);
        int history = Math.Clamp(frames.Capacity - steps, 0, Math.Min(Math.Max(2 * steps, LeastHistory), data.Readings.RowCount));
        frames.FirstForecast = history;
        foreach (int frame in frames.Plan(history + steps))
        {
            int row = data.Readings.RowCount - history + frame;
            if (frame < history)
                frames.Add(frame, data.TimeAt(row), null, data.Observed(row));
            else
                frames.Add(frame, data.TimeAt(row), forecast.Predictions(frame - history), null);
        }
    }

    /// <summary>Adds the field's diagnostics, and writes the page.</summary>
    /// <param name="field">The field.</param>
    /// <param name="steps">How far it forecast, if it did.</param>
    /// <param name="check">Its periodogram, if the run has found that already.</param>
    public void Write(TemporalField<string> field, int? steps = null, FitCheck? check = null)
    {
        var (diagnostics, readings) = (new Diagnostics(page, Extras), TableOf(field).Readings);
        if (field.Independent is { } alone && steps is null)
            diagnostics.AddLeaveOneOut(alone, readings);
        else
            diagnostics.AddHoldOut(field, job.Table.Readings, job.Timeline, steps);
        if (check is null)
            diagnostics.AddPeriodogram(field, readings);
        else
            page.Add(Cards.Periodogram(check, "readings"));
        page.Add(Cards.Model(field));
        Finish();
    }

    /// <summary>Maps what was predicted for hidden readings, and writes the page.</summary>
    /// <param name="data">The table whose readings were hidden.</param>
    /// <param name="evaluation">The predictions.</param>
    /// <param name="how">What was hidden, as a sentence.</param>
    /// <param name="field">The field, if one made all the predictions and is at hand.</param>
    public void Write(DataFile data, Evaluation evaluation, string how, TemporalField<string>? field)
    {
        int vertexCount = data.Graph.VertexCount;
        frames.Errors = [.. Enumerable.Repeat(double.NaN, vertexCount)];
        foreach (var own in evaluation.Hidden.GroupBy(reading => reading.Vertex))
        {
            frames.Errors[own.Key] = PointScores.From(
                [.. own.Select(reading => reading.Value)], [.. own.Select(reading => reading.Prediction.Mean)]).Rmse;
        }

        var byRow = evaluation.Hidden.ToLookup(reading => reading.Row);
        foreach (int row in frames.Plan(data.Readings.RowCount))
        {
            Prediction[] predictions = [.. Enumerable.Repeat(new Prediction(double.NaN, double.NaN, 0), vertexCount)];
            foreach (var reading in byRow[row].DistinctBy(reading => reading.Vertex))
                predictions[reading.Vertex] = reading.Prediction;
            frames.Add(data, row, predictions);
        }

        Diagnostics.AddScores(page, evaluation, how, isRefitted: field is null);
        string heading = field is null ? "Fitted to all the readings, unlike the fits that were scored" : "In use";
        if (field is null)
        {
            Extras.Try("the model with its periodogram", "graphfields fit --report", cancellation =>
                field = data.Graph.FitInTime(data.Readings, job.Timeline, job.Options, cancellation: cancellation));
        }

        if (field is not null)
        {
            new Diagnostics(page, Extras).AddPeriodogram(field, data.Readings);
            page.Add(Cards.Model(field, heading));
        }

        Finish();
    }

    private DataFile TableOf(TemporalField<string> field) => field.Independent is null ? job.Table : job.Inputs.Data!;

    private void Finish()
    {
        page.Show(frames);
        file.Write(page);
    }
}
