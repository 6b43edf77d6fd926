using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>All that a <see cref="ModelCommand"/> works from.</summary>
/// <param name="Session">The run's streams.</param>
/// <param name="Inputs">The graph and any readings.</param>
/// <param name="Options">What a fit is told.</param>
/// <param name="Destination">Where the result goes.</param>
/// <param name="Given">The model, if it needs no fit.</param>
/// <param name="Arranged">The readings in the rows that the command works on; null without --data.</param>
internal sealed record Job(
    Session Session, Inputs Inputs, ModelOptions Options, Destination Destination, Model<string>? Given, ArrangedTable? Arranged)
    : IProgress<FitProgress>
{
    /// <summary>The readings of a command that requires --data.</summary>
    public ArrangedTable Rows => Arranged ?? throw new InvalidOperationException("The command has no data.");

    /// <summary>The model that was given, or else the one that is chosen and fitted now.</summary>
    public Model<string> Model()
    {
        if (Given is not null)
        {
            Session.Warn(Arranged is null ? [] : Given.Screen(Arranged.Data).Warnings);
            return Given;
        }

        Session.Status("Fitting");
        var model = Rows.Data.Fit(Options, this, Session.Cancellation);
        ModelReport.Of(model).Announce(Session);
        return model;
    }

    /// <summary>
    /// The rows in which to give a model's estimates. Which of the table's warnings apply is known only now: a repeated hour is a
    /// repeat in the file's own rows, but not in the series.
    /// </summary>
    public ArrangedTable RowsFor(Model<string> model)
    {
        var rows = Rows.For(model);
        Session.Warn(rows.Table.Warnings);
        return rows;
    }

    /// <summary>Shows a posterior's warnings about some rows, and gives their predictions as they are asked for.</summary>
    public IEnumerable<IReadOnlyList<Prediction>> Predictions(Posterior<string> known, int firstRow, int rowCount)
    {
        Session.Status("Estimating");
        Session.Warn(known.Warnings(firstRow, rowCount, Session.Cancellation));
        return Enumerable.Range(0, rowCount).Select(step =>
        {
            Destination.Status($"Estimating row {step + 1} of {rowCount}");
            return known.Predictions(firstRow + step, Session.Cancellation);
        });
    }

    void IProgress<FitProgress>.Report(FitProgress value) =>
        Session.Status(value.Stage + (value.Evaluations == 0 ? "" : $": {PlainText.Count(value.Evaluations, "likelihood")}"));
}
