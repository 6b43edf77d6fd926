using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>
/// Puts a model into words. Each estimator has its own evidence to show, and this is the one place that asks which.
/// </summary>
internal abstract class ModelReport(Model<string> model)
{
    /// <summary>The model with its parameters, as the JSON member <c>model</c> has it.</summary>
    public abstract string Specification { get; }

    /// <summary>How the model works, for a reader who is no statistician.</summary>
    public abstract string Idea { get; }

    /// <summary>How many models were compared for it.</summary>
    protected virtual int ComparedCount => 0;

    /// <summary>How it did on readings that were hidden during the fit, in one line; null if none were.</summary>
    protected virtual string? Validation => model.Validation.Count == 0 ? null
        : "validation RMSE: "
            + string.Join(", ", model.Validation.Select(score => $"{Name(score.Key)} {Number(score.Value, "G4")}"));

    public static ModelReport Of(Model<string> model) =>
        model is IndependentModel<string> rows ? new FieldReport(rows) : new TemporalReport((TemporalModel<string>)model);

    /// <summary>Says what a fit has just chosen.</summary>
    public void Announce(Session session)
    {
        foreach (string note in model.Notes)
            session.Say(note);
        session.Say($"model: {model}{(ComparedCount > 1 ? $" (best of {ComparedCount} compared)" : "")}");
        if (Validation is { } scores)
            session.Say(scores);
        session.Warn(model.Warnings);
    }

    /// <summary>Writes what <c>fit</c> shows of the model on some data.</summary>
    public abstract void Write(TextWriter output, Dataset<string> data, CancellationToken cancellation);

    /// <summary>Adds the same as JSON.</summary>
    public abstract void AddTo(JsonOutput json, Dataset<string> data, CancellationToken cancellation);
}
