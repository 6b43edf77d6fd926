namespace GraphFields;

/// <summary>A stationary or learned model, with all that is saved of it.</summary>
internal sealed record SeriesFit<TVertex>
    where TVertex : notnull
{
    public required FieldGraph<TVertex> Graph { get; init; }

    public required TimeModel Time { get; init; }

    public required SeriesModel Model { get; init; }

    /// <summary>What the model's values are of the readings.</summary>
    public required ReadingScale Scale { get; init; }

    /// <summary>The fields that <see cref="SeriesModel.Others"/> was made from.</summary>
    public required (GraphField<TVertex> Levels, GraphField<TVertex> Swings)? Borrowed { get; init; }

    /// <summary>Whether no reading that it was fitted to is negative.</summary>
    public required bool IsNonNegative { get; init; }

    /// <summary>The time between the rows that it was fitted to; null if they were only numbered.</summary>
    public required TimeSpan? Step { get; init; }

    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    public required IReadOnlyDictionary<TimeModel, double> Validation { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}
