using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The report of <c>fill</c>, <c>forecast</c>, <c>fit</c> or <c>evaluate</c>.</summary>
internal sealed class JobReport
{
    private const int MostEstimatedRows = 100, LeastHistory = 96;

    private const string NotRefitted =
        "The model was not refitted without the hidden readings, which may flatter it; \"graphfields evaluate\" can refit it. "
        + "Far from any reading, errors are larger: see the map of uncertainty.";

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
        frames = new(Sketch.Of(job.Inputs, job.Session.Cancellation), job.Rows.Table.Readings);
        page.Figure(
            Number(job.Inputs.Graph.VertexCount, "N0"),
            Raster.From(job.Inputs.Graph) is not null ? "cells" : job.Inputs.GraphFile.Segments is null ? "nodes" : "segments");
        page.Figure(Number(frames.SensorCount, "N0"), "with readings");
        if (job.Rows.Table.Readings.RowCount > 1)
            page.Figure(Number(job.Rows.Table.Readings.RowCount, "N0"), "times");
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
    public void Estimate(DataFile data, Posterior<string> known)
    {
        // Independent rows each cost a solve, where a series is filled all at once.
        int[] rows = frames.Plan(known.RowCount, known.Model.Time == TimeModel.Independent ? MostEstimatedRows : int.MaxValue);
        Array.ForEach(rows, row => frames.Add(data, row, null));
        Extras.Try("the map of estimates", "graphfields fill", cancellation =>
            Array.ForEach(rows, row => frames.Add(data, row, known.Predictions(row, cancellation))));
    }

    /// <summary>Maps a forecast, after the last few rows of readings.</summary>
    public void ShowForecast(Posterior<string> known, int steps)
    {
        var data = job.Rows.Table;
        int history = Math.Clamp(frames.Capacity - steps, 0, Math.Min(Math.Max(2 * steps, LeastHistory), data.Readings.RowCount));
        frames.FirstForecast = history;
        foreach (int frame in frames.Plan(history + steps))
        {
            int row = data.Readings.RowCount - history + frame;
            if (frame < history)
                frames.Add(frame, data.TimeAt(row), null, data.Observed(row));
            else
                frames.Add(frame, data.TimeAt(row), known.Predictions(row, job.Session.Cancellation), null);
        }
    }

    /// <summary>Adds the model's diagnostics, and writes the page.</summary>
    /// <param name="model">The model.</param>
    /// <param name="data">Its data.</param>
    /// <param name="steps">How far it forecast, if it did.</param>
    /// <param name="check">Its periodogram, if the run has found that already.</param>
    public void Write(Model<string> model, Dataset<string> data, int? steps = null, FitCheck? check = null)
    {
        Extras.Try("the calibration", "graphfields evaluate", cancellation =>
            AddScores(model.QuickScores(data, steps, cancellation), isRefitted: false));
        if (check is null)
            Extras.AddPeriodogram(model, data);
        else
            page.Add(Cards.Periodogram(check, "readings"));
        page.Add(Cards.Model(model));
        Finish();
    }

    /// <summary>Maps what was predicted for hidden readings, and writes the page.</summary>
    /// <param name="evaluation">The predictions.</param>
    /// <param name="model">The model, if one made all the predictions and is at hand.</param>
    public void Write(Evaluation evaluation, Model<string>? model)
    {
        var data = job.Rows.Table;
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

        AddScores(evaluation, isRefitted: model is null);
        string heading = model is null ? "Fitted to all the readings, unlike the fits that were scored" : "In use";
        if (model is null)
        {
            Extras.Try("the model with its periodogram", "graphfields fit --report", cancellation =>
                model = job.Rows.Data.Fit(job.Options, cancellation: cancellation));
        }

        if (model is not null)
        {
            Extras.AddPeriodogram(model, job.Rows.Data);
            page.Add(Cards.Model(model, heading));
        }

        Finish();
    }

    private void AddScores(Evaluation evaluation, bool isRefitted)
    {
        page.Figure(Number(evaluation.Model.Rmse, "G4"), isRefitted ? "held-out RMSE" : "RMSE, without refitting");
        page.Figure(Percent(evaluation.Model.Coverage95), "inside their 95% intervals");
        page.Add(Cards.Calibration(evaluation.Description + ".", ("model", evaluation.Model)));
        page.Add(Cards.Errors(evaluation, isRefitted ? null : NotRefitted));
    }

    private void Finish()
    {
        page.Show(frames);
        file.Write(page);
    }
}
