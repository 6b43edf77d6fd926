using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads the rows of a table whose layout is known, and remembers enough to find each cell's row and vertex again.
/// </summary>
internal sealed class TableReader
{
    private const string Changed = "the file has changed since it was read.";

    private readonly ReadingsBuilder builder = new();
    private readonly IdList times = new();
    private readonly List<TimedRow> timedRows = [];
    private long dropped;

    public TableReader(
        TextTable table, FieldGraph<string> graph, bool graphHasIds, DataOptions options,
        CancellationToken cancellation = default)
    {
        (Table, Graph, Options) = (table, graph, SideColumns.Within(table, options));
        Finder = new VertexFinder(graph);
        Layout = TableLayout.Recognise(table, Finder, Options);
        Nodes = new(table, Layout, Finder, graphHasIds, Options);
        Values = new(table, Layout, Options);
        Side = new(table, options, new(graph.VertexCount, "node", vertex => InputFile.Quote(graph.Index[vertex])), cancellation);
    }

    public TextTable Table { get; }

    public FieldGraph<string> Graph { get; }

    public VertexFinder Finder { get; }

    public DataOptions Options { get; }

    public TableLayout Layout { get; }

    public RowNodes Nodes { get; }

    public RowValues Values { get; }

    public SideColumns Side { get; }

    /// <summary>The covariates, once the table is read.</summary>
    public Covariates Covariates { get; private set; } = Covariates.None;

    /// <summary>The readings' sizes, once the table is read; null if they have none.</summary>
    public ReadingSizes? Sizes { get; private set; }

    /// <summary>The distinct labels of the times, in the order in which they first appear.</summary>
    public IReadOnlyList<string> Labels => times.Ids;

    /// <summary>The file's rows of readings, if they have times.</summary>
    public IReadOnlyList<TimedRow> TimedRows => timedRows;

    public Readings Read(CancellationToken cancellation)
    {
        bool mayBePlain = !Values.HasMissingCodes && Side.Sized is null && Options.Covariates is [];
        var readings = (mayBePlain ? new PlainSnapshot(Table, Layout, Finder).Read(Graph.VertexCount, cancellation) : null)
            ?? ReadRows(cancellation);
        Covariates = Side.Covariates();
        string?[] doubts =
        [
            Repeats(readings, readings.RowCount), ReadingDoubts.RepeatedColumns(Layout),
            Options is { ExposureColumn: null, TrialsColumn: null } ? ReadingDoubts.Zeros(readings) : null,
            ReadingDoubts.GapCodes(readings),
            Options.Watched is null ? null : ReadingDoubts.Strays(readings, Options.Watched, Finder),
        ];
        foreach (string doubt in doubts.OfType<string>())
            Table.File.Warn(doubt);
        return readings;
    }

    /// <summary>Reads the rows one by one, whatever their shape and faults.</summary>
    public Readings ReadRows(CancellationToken cancellation)
    {
        int[] sensors = Array.ConvertAll(Layout.SensorIds, id => Nodes.Vertex(id, Table.FirstLine));
        int count = 0, rowCount = 0;
        long firstEmptyLine = 0;
        using var rows = Table.Open(Layout.HasHeader, cancellation);
        while (Table.Next(rows))
        {
            if (IsNoReading(rows))
            {
                Table.File.Warn(rows.Line, "this row repeats the header or sums up the others, and was skipped.");
                continue;
            }

            if (rows.EmptyRowsAbove > 0 && Layout.IsTimedByPosition)
            {
                firstEmptyLine = firstEmptyLine > 0 ? firstEmptyLine : rows.Line - rows.EmptyRowsAbove;
                count += rows.EmptyRowsAbove;
            }

            int row = RowOf(rows, count++, add: true);
            rowCount = Math.Max(rowCount, row + 1);
            for (int i = 0; i < sensors.Length; i++)
                Add(rows, row, sensors[i], Layout.Sensors[i]);
            int sensor = Layout.Shape == TableShape.Wide ? 0 : AddListed(rows, row);
            if (Layout.Times.Length > 0)
                timedRows.Add(new(row, sensor, rows.Line));
        }

        if (count == 0)
            throw Table.File.Error("there are no readings: the header has no rows below it.");
        var readings = builder.Build(Graph.VertexCount, rowCount);
        if (Side.FinishSizes() is { } sized)
            (readings, Sizes) = sized.Build(key => Layout.Times.Length > 0 ? timedRows[key].Label : key, rowCount);
        if (readings.Count == 0)
        {
            string cause = dropped > 0 ? "none of its ids is in the graph" : "every cell is a gap";
            throw Table.File.Error($"there are no readings: {cause}.");
        }
        if (firstEmptyLine > 0)
        {
            Table.File.Warn(
                firstEmptyLine, "a row of empty cells, as here, counts as a time without readings. Remove any that is not one.");
        }

        Nodes.WarnOfUnknown(dropped);
        return readings;
    }

    /// <summary>Reads a table with times again, putting the file's row at each position in a given row.</summary>
    public Readings ReadAgain(Func<int, int> rowOf, int rowCount, CancellationToken cancellation)
    {
        var again = new ReadingsBuilder();
        bool isWide = Layout.Shape == TableShape.Wide;
        int[] columns = isWide ? Layout.Sensors : [Layout.Value];
        int[] vertices = isWide ? Array.ConvertAll(Layout.SensorIds, id => Finder.Find(id)) : [-1];
        int position = 0;
        using var rows = Table.Open(Layout.HasHeader, cancellation);
        while (Table.Next(rows))
        {
            if (IsNoReading(rows))
                continue;
            RequireUnchanged(rows, position);
            if (!isWide)
                vertices[0] = Finder.Find(Nodes.Id(rows));
            int row = rowOf(position++);
            for (int i = 0; i < columns.Length; i++)
            {
                if (vertices[i] >= 0)
                    again.Add(row, vertices[i], Values.Reading(rows, columns[i]));
            }
        }

        return position == timedRows.Count ? again.Build(Graph.VertexCount, rowCount) : throw Table.File.Error(Changed);
    }

    /// <summary>Checks that the row at a position has the time that it had when it was first read.</summary>
    public void RequireUnchanged(RowReader rows, int position)
    {
        if (position >= timedRows.Count || RowOf(rows, position, add: false) != timedRows[position].Label)
            throw rows.Error(Changed);
    }

    /// <summary>The warning about readings that share a vertex and a time; null if none do.</summary>
    /// <param name="readings">The table's readings.</param>
    /// <param name="timeCount">The number of their rows that the file has.</param>
    public string? Repeats(Readings readings, int timeCount) =>
        Layout.Shape != TableShape.Wide ? ReadingDoubts.RepeatedNodes(readings, Layout, Finder)
        : timedRows.Count - timeCount is > 0 and int count
            ? Invariant($"{count} of the rows repeat an earlier time. Their values count as further readings at that time.")
            : null;

    public string[] Times(int rowCount) =>
        Layout.Times.Length > 0 ? [.. times.Ids] : [.. Enumerable.Range(0, rowCount).Select(row => Invariant($"{row}"))];

    /// <summary>Whether a row is a repeated header, as in files joined end to end, or a spreadsheet's totals.</summary>
    [MethodImpl(Hot.Path)]
    public bool IsNoReading(RowReader rows)
    {
        int column = Layout.Times.Length > 0 ? Layout.Times[0] : Layout.Node;
        if (Layout.Shape == TableShape.Long && rows[column].IsEmpty)
            column = Layout.Node;
        if (column < 0 || rows[column] is not [>= 'A' and <= 'z', ..] label
            || (column == Layout.Node && Finder.Find(Nodes.Id(rows)) >= 0))
            return false;
        return ColumnNames.IsTotal(label) || (Layout.HasHeader && label.SequenceEqual(Table.FirstRow[column]));
    }

    /// <summary>The row of the readings that a row of the file belongs to.</summary>
    public int RowOf(RowReader rows, int position, bool add)
    {
        if (Layout.Times.Length == 0)
            return Layout.Shape == TableShape.Wide ? position : 0;
        var label = rows[Layout.Times[0]];
        if (label.IsEmpty)
            throw rows.Error("this row has no time. Fill it in, or remove the row.");
        for (int i = 1; i < Layout.Times.Length; i++)
            label = string.Concat(label, " ", rows[Layout.Times[i]]);
        return add
            ? times.Add(label)
            : times.Find(label) is >= 0 and int row ? row : throw rows.Error(Changed);
    }

    /// <summary>Takes a row of a snapshot or a long table, and returns its sensor.</summary>
    private int AddListed(RowReader rows, int row)
    {
        int vertex = Nodes.Vertex(Nodes.Id(rows), rows.Line);
        Add(rows, row, vertex, Layout.Value);
        if (vertex >= 0)
            Side.AddCovariates(rows, vertex);
        return Nodes.Sensor(rows, vertex);
    }

    [MethodImpl(Hot.Path)]
    private void Add(RowReader rows, int row, int vertex, int column)
    {
        // A reading with a size is keyed by its position, since a series may part rows that share a label.
        if (vertex >= 0 && Side.Sized is not null)
            Side.AddSized(rows, Layout.Times.Length > 0 ? timedRows.Count : row, vertex, Values.Reading(rows, column));
        else if (vertex >= 0)
            builder.Add(row, vertex, Values.Reading(rows, column));
        else if (Table.Numbers.Read(rows[column], out _) != CellKind.Gap)
            dropped++;
    }
}
