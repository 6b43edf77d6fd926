namespace GraphFields.IO;

/// <summary>How a table of readings is read. Columns are named in any letter case.</summary>
public sealed record DataOptions
{
    /// <summary>
    /// The column of readings in a snapshot or a long table. By default <c>value</c>, or else the first numeric one.
    /// </summary>
    public string? ValueColumn { get; init; }

    /// <summary>The column of ids in a snapshot or a long table. By default it is found by its name or its cells.</summary>
    public string? NodeColumn { get; init; }

    /// <summary>
    /// The columns that together make up a row's time; empty if the table has none. By default they are found by their names or
    /// their cells.
    /// </summary>
    public IReadOnlyList<string>? TimeColumns { get; init; }

    /// <summary>
    /// The columns to read as covariates. Each has one value for each vertex, and may have gaps. Text is a category. If the
    /// vertices are a <see cref="GraphFile"/>'s roads, a column that the table lacks may be one of their attributes.
    /// </summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>Those of the covariates that are categories whatever they look like, such as a road class from 0 to 7.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    /// <summary>
    /// The column of each count's expected size. Like a covariate it may be an attribute of the roads, and it is kept on a line
    /// that has no reading. At most one of this, <see cref="TrialsColumn"/> and <see cref="KnownErrorColumn"/> may be set.
    /// </summary>
    public string? ExposureColumn { get; init; }

    /// <summary>The column of the trials among which each reading counts the successes.</summary>
    public string? TrialsColumn { get; init; }

    /// <summary>The column of the standard deviation of each reading's own error.</summary>
    public string? KnownErrorColumn { get; init; }

    /// <summary>
    /// Further columns to read as covariates if the table has them, such as those that a saved model has values for.
    /// </summary>
    public IReadOnlyList<string> OptionalCovariates { get; init; } = [];

    /// <summary>
    /// Numbers or words that mark a gap, besides an empty cell, NA, NaN and null. In a covariate, 0 is always a value.
    /// </summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>Whether the readings of ids that the graph lacks are dropped, with a warning, rather than refused.</summary>
    public bool IgnoreUnknown { get; init; }

    /// <summary>The ids whose readings are dropped in any case: those of <see cref="GraphFile.LeftOut"/>.</summary>
    internal IReadOnlySet<string>? LeftOut { get; init; }

    /// <summary>The vertices where readings are expected: those of <see cref="GraphFile.Watched"/>.</summary>
    internal IReadOnlySet<int>? Watched { get; init; }

    /// <summary>The columns that are places, not readings: those of <see cref="GraphFile.Coordinates"/>.</summary>
    internal CoordinateColumns? Coordinates { get; init; }

    /// <summary>The attributes of the network: those of <see cref="GraphFile.Attributes"/>.</summary>
    internal RoadTable? Roads { get; init; }

    /// <summary>The road that each vertex is: those of <see cref="GraphFile.Segments"/>.</summary>
    internal IReadOnlyList<Road>? Segments { get; init; }

    /// <summary>The sheet to read in a workbook. By default it is the only one that has a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>The table's shape. By default it is found from the header and the ids.</summary>
    public TableShape? Shape { get; init; }

    /// <summary>The decimal mark of numbers that are written as text. The other mark may then group thousands.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The order of the parts of dates such as 01/02/24. By default it is the one that makes a series.</summary>
    public DateOrder? DateOrder { get; init; }
}
