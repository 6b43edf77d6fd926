namespace GraphFields.IO;

/// <summary>How a table of readings is read. Columns are named in any letter case.</summary>
public sealed record DataOptions
{
    /// <summary>
    /// The column of readings in a snapshot or a long table. By default <c>value</c>, or else the first numeric one.
    /// </summary>
    public string? ValueColumn { get; init; }

    /// <summary>The columns to read as covariates. Each has one value for each vertex.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>
    /// Further columns to read as covariates if the table has them, such as those that a saved model has values for.
    /// </summary>
    public IReadOnlyList<string> OptionalCovariates { get; init; } = [];

    /// <summary>Numbers or words that mark a gap among the readings, besides an empty cell, NA, NaN and null.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>Whether the readings of ids that the graph lacks are dropped, with a warning, rather than refused.</summary>
    public bool IgnoreUnknown { get; init; }
}
