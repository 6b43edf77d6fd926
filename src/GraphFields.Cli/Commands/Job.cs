using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>All that a <see cref="ModelCommand"/> works from.</summary>
/// <param name="Session">The run's streams.</param>
/// <param name="Inputs">The graph and any readings.</param>
/// <param name="Options">What a fit is told.</param>
/// <param name="Destination">Where the result goes.</param>
/// <param name="Saved">The file of --model.</param>
/// <param name="Given">The field, if it needs no fit.</param>
internal sealed record Job(
    Session Session, Inputs Inputs, TemporalOptions Options, Destination Destination, ModelFile? Saved,
    TemporalField<string>? Given)
    : IProgress<FitProgress>
{
    private readonly RowWarnings rowWarnings = new(Session);

    /// <summary>The readings as a regular series; null if they do not go through time.</summary>
    public DataFile? Series { get; init; }

    /// <summary>Whether the data is a raster, and no flag describes its model.</summary>
    public bool IsPlainRaster { get; init; }

    /// <summary>How <see cref="Field"/> chose the model, if that was for a raster.</summary>
    public RasterFit<string>? RasterFit { get; private set; }

    /// <summary>The series if there is one, and otherwise the file's own rows.</summary>
    public DataFile Table => Series ?? Inputs.Data!;

    /// <summary>When the rows of <see cref="Table"/> were taken.</summary>
    public Timeline Timeline => Series?.Timeline ?? Timeline.Numbered();

    /// <summary>The field that was given, or else the one that is chosen and fitted now.</summary>
    public TemporalField<string> Field()
    {
        if (Given is not null)
            return Given;
        Session.Status("Fitting");
        if (IsPlainRaster && Inputs.Graph.CanFitRaster(Table.Readings))
            return RasterField().InTime();
        var field = Inputs.Graph.FitInTime(Table.Readings, Timeline, Options, this, Session.Cancellation);
        foreach (string note in field.Notes)
            Session.Say(note);
        int count = ModelReport.DistinctCount(field.IndependentFit?.Compared ?? []);
        string model = Series is null ? field.IndependentFit!.Model.ToString() : field.ToString();
        Session.Say($"model: {model}{(count > 1 ? $" (best of {count} compared)" : "")}");
        if (field.Validation.Count > 0)
            Session.Say(TemporalReport.Validation(field));
        Session.Warn(field.Warnings);
        return field;
    }

    /// <summary>
    /// The field, for a command that takes independent rows as the file has them. Which of the table's warnings apply is known
    /// only once the model is: a repeated hour is a repeat in the file's own rows, but not in the series.
    /// </summary>
    public TemporalField<string> FieldForEitherTable()
    {
        var field = Field();
        Session.Warn((field.Independent is null ? Table : Inputs.Data!).Warnings);
        return field;
    }

    /// <summary>The field given one of the file's own rows.</summary>
    public GraphField<string> Posterior(GraphField<string> field, int row)
    {
        var readings = Inputs.Data!.Readings;
        Destination.Status($"Estimating row {row + 1} of {readings.RowCount}");
        var posterior = field.Given(readings.Row(row), cancellation: Session.Cancellation);
        rowWarnings.Report(Inputs.Data, row, posterior.Warnings);
        return posterior;
    }

    /// <summary>The same as <see cref="Field"/> gives, but from only some of a raster's readings.</summary>
    public GraphField<string> RasterFieldFrom(Readings visible)
    {
        if (Given is not null)
            return Given.Independent!;
        if (IsPlainRaster && Inputs.Graph.CanFitRaster(visible))
            return Inputs.Graph.FitRaster(visible, progress: this, cancellation: Session.Cancellation).Field;
        var fit = Inputs.Graph.Fit(visible, Options.Field, this, Session.Cancellation);
        Session.Warn(fit.Warnings);
        return fit.Field;
    }

    private GraphField<string> RasterField()
    {
        var fit = RasterFit = Inputs.Graph.FitRaster(Table.Readings, progress: this, cancellation: Session.Cancellation);
        Session.Say($"model: {fit.Description} (best of {fit.Compared.Count} compared)");
        Session.Say(RasterReport.Validation(fit));
        return fit.Field;
    }

    void IProgress<FitProgress>.Report(FitProgress value) =>
        Session.Status(value.Stage + (value.Evaluations == 0 ? "" : $": {PlainText.Count(value.Evaluations, "likelihood")}"));
}
