using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads the rows of a table whose layout is known, and remembers enough to find each cell's row and vertex again.
/// </summary>
internal sealed class TableReader
{
    private const string Changed = "the file has changed since it was read.";

    private readonly DataOptions options;
    private readonly bool graphHasIds;
    private readonly ReadingsBuilder builder = new();
    private readonly IdList times = new();
    private readonly List<TimedRow> timedRows = [];
    private readonly IdList unknown = new();
    private readonly double[] missingNumbers;
    private readonly double[][] covariates;
    private long dropped;

    public TableReader(TextTable table, FieldGraph<string> graph, bool graphHasIds, DataOptions options)
    {
        options =
            options with
            {
                Covariates = [.. options.Covariates.Union(
                options.OptionalCovariates.Where(name => ColumnNames.Find(table.FirstRow, name) >= 0))]
            };
        (Table, Graph, this.graphHasIds, this.options) = (table, graph, graphHasIds, options);
        Finder = new VertexFinder(graph);
        Layout = TableLayout.Recognise(table, Finder, options);
        var plain = new NumberReader(',', []);
        missingNumbers = [.. options.MissingCodes.Select(code =>
            plain.Read(code.Trim(), out double number) == CellKind.Number ? number : double.NaN)];
        covariates = [.. Layout.Covariates.Select(_ => Enumerable.Repeat(double.NaN, graph.VertexCount).ToArray())];
    }

    public TextTable Table { get; }

    public FieldGraph<string> Graph { get; }

    public VertexFinder Finder { get; }

    public TableLayout Layout { get; }

    /// <summary>The distinct labels of the times, in the order in which they first appear.</summary>
    public IReadOnlyList<string> Labels => times.Ids;

    /// <summary>The file's rows of readings, if they have times.</summary>
    public IReadOnlyList<TimedRow> TimedRows => timedRows;

    public Readings Read(CancellationToken cancellation)
    {
        var readings =
            (missingNumbers.Length > 0 ? null : new PlainSnapshot(Table, Layout, Finder).Read(Graph.VertexCount, cancellation))
            ?? ReadRows(cancellation);
        if (Repeats(readings, readings.RowCount) is { } repeats)
            Table.File.Warn(repeats);
        WarnOfZeros(readings);
        return readings;
    }

    /// <summary>Reads the rows one by one, whatever their shape and faults.</summary>
    public Readings ReadRows(CancellationToken cancellation)
    {
        int[] sensors = Array.ConvertAll(Layout.SensorIds, id => VertexOf(id, Table.FirstLine));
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
            int vertex = Layout.Shape == TableShape.Wide ? 0 : VertexOf(rows[Layout.Node], rows.Line);
            if (Layout.Times.Length > 0)
                timedRows.Add(new(row, vertex, rows.Line));
            if (Layout.Shape == TableShape.Wide)
                continue;
            Add(rows, row, vertex, Layout.Value);
            for (int i = 0; i < covariates.Length && vertex >= 0; i++)
                AddCovariate(rows, vertex, i);
        }

        var readings = builder.Build(Graph.VertexCount, rowCount);
        if (count == 0)
            throw Table.File.Error("there are no readings: the header has no rows below it.");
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
        if (unknown.Count > 0)
        {
            Table.File.Warn(
                Invariant($"dropped {dropped} reading{(dropped == 1 ? "" : "s")} of {unknown.Count} ")
                + Invariant($"id{(unknown.Count == 1 ? "" : "s")} that the graph lacks: {ColumnNames.List(unknown.Ids)}."));
        }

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
                vertices[0] = Finder.Find(rows[Layout.Node]);
            int row = rowOf(position++);
            for (int i = 0; i < columns.Length; i++)
            {
                if (vertices[i] >= 0)
                    again.Add(row, vertices[i], Reading(rows, columns[i]));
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
        Layout.Shape != TableShape.Wide ? RepeatedNodes(readings)
        : timedRows.Count - timeCount is > 0 and int count
            ? Invariant($"{count} of the rows repeat an earlier time. Their values count as further readings at that time.")
            : null;

    public string[] Times(int rowCount) =>
        Layout.Times.Length > 0 ? [.. times.Ids] : [.. Enumerable.Range(0, rowCount).Select(row => Invariant($"{row}"))];

    public Covariates Covariates() =>
        options.Covariates.Index().Aggregate(
            GraphFields.Covariates.None, (all, next) => all.With(next.Item, covariates[next.Index]));

    /// <summary>Whether a row is a repeated header, as in files joined end to end, or a spreadsheet's totals.</summary>
    [MethodImpl(Hot.Path)]
    public bool IsNoReading(RowReader rows)
    {
        int column = Layout.Times.Length > 0 ? Layout.Times[0] : Layout.Node;
        if (Layout.Shape == TableShape.Long && rows[column].IsEmpty)
            column = Layout.Node;
        if (column < 0 || rows[column] is not [>= 'A' and <= 'z', ..] label || (column == Layout.Node && Finder.Find(label) >= 0))
            return false;
        foreach (string word in (ReadOnlySpan<string>)["total", "totals", "grand total", "sum", "mean", "average"])
        {
            if (label.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return Layout.HasHeader && label.SequenceEqual(Table.FirstRow[column]);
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

    /// <summary>The reading in a cell, or NaN for a gap.</summary>
    [MethodImpl(Hot.Path)]
    public double Reading(RowReader rows, int column)
    {
        var kind = Table.Numbers.Read(rows[column], out double value);
        if (missingNumbers.Length > 0 && IsMissingCode(rows[column], value))
            return double.NaN;
        return kind == CellKind.Gap || Math.Abs(value) <= ReadingsBuilder.MaxMagnitude
            ? value
            : throw BadNumber(
                rows, column, kind, kind == CellKind.Ambiguous ? "" : " Correct it, or if it marks a gap, pass it to --missing.");
    }

    [MethodImpl(Hot.Path)]
    private bool IsMissingCode(ReadOnlySpan<char> cell, double value)
    {
        for (int i = 0; i < missingNumbers.Length; i++)
        {
            if (value == missingNumbers[i]
                || cell.Equals(options.MissingCodes[i].AsSpan().Trim(), StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    [MethodImpl(Hot.Path)]
    private void Add(RowReader rows, int row, int vertex, int column)
    {
        if (vertex >= 0)
            builder.Add(row, vertex, Reading(rows, column));
        else if (Table.Numbers.Read(rows[column], out _) != CellKind.Gap)
            dropped++;
    }

    private void AddCovariate(RowReader rows, int vertex, int covariate)
    {
        int column = Layout.Covariates[covariate];
        var kind = Table.Numbers.Read(rows[column], out double value);

        // A detector's 0 may be a gap, but an indicator's or a slope's is a value.
        if (kind == CellKind.Gap || (value != 0 && IsMissingCode(rows[column], value)))
            return;
        if (!(Math.Abs(value) <= ReadingsBuilder.MaxMagnitude))
            throw BadNumber(rows, column, kind, "");
        double earlier = covariates[covariate][vertex];
        if (!double.IsNaN(earlier) && earlier != value)
        {
            throw rows.Error(
                Invariant($"a covariate has one value for each node, but {Table.FirstRow[column]} at ")
                + Invariant($"{InputFile.Quote(rows[Layout.Node])} is {value} here and {earlier} above."));
        }

        covariates[covariate][vertex] = value;
    }

    private GraphFieldsException BadNumber(RowReader rows, int column, CellKind kind, string wayOut)
    {
        string place = Layout.HasHeader ? InputFile.Quote(Table.FirstRow[column]) : Invariant($"{column + 1}");
        string fault = kind == CellKind.Number ? "is infinite, or larger than 1e60." : NumberReader.Fault(kind);
        return rows.Error($"{InputFile.Quote(rows[column])} in column {place} {fault}{wayOut}");
    }

    private int VertexOf(ReadOnlySpan<char> id, long line)
    {
        int vertex = Finder.Find(id);
        if (vertex >= 0)
            return vertex;
        if (options.IgnoreUnknown)
        {
            unknown.Add(id);
            return -1;
        }

        if (id.IsEmpty)
            throw Table.File.Error(line, "a node's id is empty. Fill it in, remove any row of units, or pass --ignore-unknown.");
        string nearest = Finder.Nearest(id.ToString());
        bool hasLooseAccents =
            id.ContainsAnyInRange('\u0300', '\u036f') != nearest.AsSpan().ContainsAnyInRange('\u0300', '\u036f');
        string accents = hasLooseAccents ? "; one of the two stores its accents as separate characters" : "";
        string hint = graphHasIds || Graph.Index is not NumberedIds
            ? $"The nearest id is {InputFile.Quote(nearest)}{accents}."
            :
                Invariant($"The matrix has no ids, so its vertices are 0 to {Graph.VertexCount - 1}, ")
                + Invariant($"unless a wide table names all {Graph.VertexCount} in order.");
        throw Table.File.Error(line, $"node {InputFile.Quote(id)} is not in the graph. {hint} Fix it, or pass --ignore-unknown.");
    }

    // Repeats are allowed, but they are also all that shows of a time column that was not recognised.
    [MethodImpl(Hot.Path)]
    private string? RepeatedNodes(Readings readings)
    {
        int repeats = 0, example = -1;
        for (int row = 0; row < readings.RowCount; row++)
        {
            var vertices = readings.Vertices(row);
            for (int i = 1; i < vertices.Length; i++)
            {
                if (vertices[i] == vertices[i - 1] && repeats++ == 0)
                    example = vertices[i];
            }
        }

        if (repeats == 0)
            return null;
        string wayOut = Layout.HasHeader ? "name the time's columns with --time-column" : "add the header time,node,value";
        return Invariant($"{repeats} of the {readings.Count} readings {(repeats == 1 ? "repeats" : "repeat")} a node, such as ")
            + $"{InputFile.Quote(Graph.Index[example])}, and all count as readings at one time. If they are not, {wayOut}.";
    }

    // Detectors write 0 when they are down. Zeros among small or negative values are more likely real.
    [MethodImpl(Hot.Path)]
    private void WarnOfZeros(Readings readings)
    {
        int zeros = 0, small = 0;
        double sum = 0;
        foreach (double value in readings.AllValues)
        {
            if (value < 0)
                return;
            zeros += value == 0 ? 1 : 0;
            small += value is > 0 and <= 2 ? 1 : 0;
            sum += value;
        }

        if (zeros >= 3 && zeros > 2 * small && zeros >= 0.005 * readings.Count && sum > 5.0 * (readings.Count - zeros))
        {
            Table.File.Warn(Invariant(
                $"{zeros} of the {readings.Count} readings are exactly 0. If that marks a gap, pass --missing 0."));
        }
    }
}
