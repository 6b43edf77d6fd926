namespace GraphFields;

/// <summary>How well hidden readings were predicted, beside simple baselines.</summary>
public sealed class Evaluation
{
    internal Evaluation(
        PredictionScores model, IReadOnlyDictionary<string, PointScores> baselines, IReadOnlyList<HiddenReading> hidden,
        IReadOnlyList<string> warnings, string description) =>
        (Model, Baselines, Hidden, Warnings, Description) = (model, baselines, hidden, warnings, description);

    /// <summary>The model's scores.</summary>
    public PredictionScores Model { get; }

    /// <summary>
    /// <c>mean</c> is the mean of the row's visible readings. <c>neighbours</c> is the mean of those that are fewest hops away.
    /// A series adds, where they apply, the sensor's own linear <c>interpolation</c>, its <c>profile</c> (its mean at that time
    /// of day) and its <c>last</c> reading. Covariates add a least-squares <c>regression</c> on them, and if one is a category,
    /// the mean of the reading's <c>class</c> in the first such. With exposures or trials, each gives a rate times a reading's
    /// own.
    /// </summary>
    public IReadOnlyDictionary<string, PointScores> Baselines { get; }

    /// <summary>Every prediction that was scored. A reading that was forecast from several origins is listed for each.</summary>
    public IReadOnlyList<HiddenReading> Hidden { get; }

    /// <summary>What a user should know about the readings, and about any refits.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What was hidden and predicted, as a sentence without its full stop.</summary>
    public string Description { get; }

    /// <summary>The model's scores and each baseline's, a line each.</summary>
    public override string ToString() =>
        $"{Description}.\nmodel: {Model}{string.Concat(Baselines.Select(baseline => $"\n{baseline.Key}: {baseline.Value}"))}";

    internal Evaluation Described(string description) => new(Model, Baselines, Hidden, Warnings, description);
}
