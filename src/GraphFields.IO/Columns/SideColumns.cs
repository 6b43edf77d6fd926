namespace GraphFields.IO;

/// <summary>
/// The columns that go with a table's readings: its covariates, and its exposures, trials or known errors. Those that the table
/// lacks may be attributes of the network.
/// </summary>
internal sealed class SideColumns
{
    private readonly CellSource inTable;
    private readonly CellSource? onRoads;
    private readonly SizeColumn? size;
    private readonly List<CovariateColumn> covariates = [];
    private readonly List<(CovariateColumn Covariate, int Column)> ownCovariates = [];
    private readonly int sizeColumn = -1;
    private readonly double[]? roadSizes;

    /// <param name="table">The table of readings.</param>
    /// <param name="options">All that is asked for.</param>
    /// <param name="vertices">What the graph's vertices are called.</param>
    /// <param name="cancellation">Stops the reading of the network's file.</param>
    public SideColumns(TextTable table, DataOptions options, VertexNames vertices, CancellationToken cancellation)
    {
        inTable = new(table.File, table.Numbers, new(options.MissingCodes), vertices);
        onRoads = options.Roads is { } roads ? inTable with { File = roads.File.ForMessages(), Numbers = roads.Numbers } : null;
        IEnumerable<(string Cell, int Row)> RoadCells(string name) => options.Roads!.Cells(name, options.Segments!, cancellation);

        foreach (string name in Asked(table, options))
        {
            bool isOnRoads = IsOnRoads(name, table, options);
            covariates.Add(new(name, isOnRoads ? onRoads! : inTable, options));
            if (!isOnRoads)
                ownCovariates.Add((covariates[^1], table.Column(name)));
            foreach (var (vertex, (cell, row)) in isOnRoads ? RoadCells(name).Index() : [])
                covariates[^1].Add(vertex, cell, row);
        }

        if ((size = SizeColumn.Of(options)) is null)
            return;
        Sized = new(size, inTable);
        if (IsOnRoads(size.Name, table, options))
            roadSizes = [.. RoadCells(size.Name).Select(road => size.Read(onRoads!, road.Cell, road.Row))];
        else
            sizeColumn = table.Column(size.Name);
    }

    /// <summary>The readings with their sizes; null if they have none.</summary>
    public SizedReadings? Sized { get; }

    public bool IsEmpty => Sized is null && covariates.Count == 0;

    /// <summary>What was assumed about the network's attributes.</summary>
    public IReadOnlyList<string> RoadWarnings => onRoads?.File.Warnings ?? [];

    /// <summary>The options, with only those covariates and sizes that the table itself is to hold.</summary>
    public static DataOptions Within(TextTable table, DataOptions options)
    {
        string? Own(string? name) => name is null || IsOnRoads(name, table, options) ? null : name;
        return options with
        {
            Covariates = [.. Asked(table, options).Select(Own).OfType<string>()],
            ExposureColumn = Own(options.ExposureColumn),
            TrialsColumn = Own(options.TrialsColumn),
            KnownErrorColumn = Own(options.KnownErrorColumn),
        };
    }

    public void AddCovariates(RowReader rows, int vertex)
    {
        foreach (var (covariate, column) in ownCovariates)
            covariate.Add(vertex, rows[column], rows.Line);
    }

    /// <summary>Takes a reading or a gap with its size, if readings have sizes.</summary>
    /// <param name="rows">The table, at the reading's line.</param>
    /// <param name="key">What <see cref="SizedReadings.Build"/> finds its row by.</param>
    /// <param name="vertex">Its vertex.</param>
    /// <param name="value">The reading, or NaN.</param>
    public void AddSized(RowReader rows, int key, int vertex, double value) =>
        Sized?.Add(key, vertex, value, roadSizes?[vertex] ?? size!.Read(inTable, rows[sizeColumn], rows.Line), rows.Line);

    /// <summary>The readings with their sizes, once every line is added; null if they have none.</summary>
    public SizedReadings? FinishSizes()
    {
        Sized?.Finish(roadSizes);
        return Sized;
    }

    /// <summary>The covariates, once every line is added.</summary>
    public Covariates Covariates() => covariates.Aggregate(GraphFields.Covariates.None, (all, next) => next.AddTo(all));

    private static IEnumerable<string> Asked(TextTable table, DataOptions options) =>
        options.Covariates.Union(options.OptionalCovariates.Where(name => ColumnNames.Find(table.FirstRow, name) >= 0));

    private static bool IsOnRoads(string name, TextTable table, DataOptions options)
    {
        if (options.Roads is not { } roads || ColumnNames.Find(table.FirstRow, name) >= 0)
            return false;
        string lack = $"there is no column {InputFile.Quote(name)}";
        return (AreVertices: options.Segments is not null, HaveIt: roads.Has(name)) switch
        {
            (AreVertices: true, HaveIt: false) => throw table.HeaderError(
                $"{lack}, here or in the network. The columns are: {ColumnNames.List(table.FirstRow)}. "
                + $"The network's are: {ColumnNames.List(roads.Names)}."),
            (AreVertices: false, HaveIt: true) => throw table.HeaderError(
                $"{lack}. The network's roads have one, but the readings are at its nodes. Add the column, or pass --on edges."),
            var found => found.HaveIt,
        };
    }
}
