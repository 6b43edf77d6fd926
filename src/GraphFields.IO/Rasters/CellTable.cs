using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>A raster as a table with a line for each cell, in any order. A cell without a line is a gap.</summary>
internal sealed class CellTable(TextTable table, CellColumns layout, DataOptions options)
{
    /// <summary>A table that lists fewer than one in so many cells is of scattered points, or has a mistyped index.</summary>
    public const int SparsestIndices = 10_000, SparsestCoordinates = 20;

    private readonly CellValues values = new(table.File, table.Numbers, options);
    private readonly List<double> rows = [], columns = [], readings = [];
    private readonly OrderedDictionary<string, string[]> replicates = [];
    private readonly List<int> replicateOf = [];
    private CellAxis down, across;

    [MethodImpl(Hot.Path)]
    public RasterSource Read(Raster? expected, CancellationToken cancellation)
    {
        ReadLines(cancellation);
        var raster = FindGrid(expected);
        var builder = new ReadingsBuilder();
        for (int line = 0; line < readings.Count; line++)
            builder.Add(replicateOf[line], CellOf(line), readings[line]);
        var read = builder.Build(raster.Rows * raster.Columns, Math.Max(1, replicates.Count));
        var side = ReadBeside(raster, cancellation);
        var sized = side.FinishSizes()?.Build(replicate => replicate, read.RowCount);
        read = sized?.Readings ?? read;
        if (Enumerable.Range(0, read.RowCount).Sum(row => new AveragedRow(read, row).Repeats) is > 0 and var repeats)
        {
            table.File.Warn(
                Invariant($"{repeats} of the lines repeat a cell. ")
                + "If they are replicates, name their column with --time-column.");
        }

        return new("cell table", raster, read, WriteFilled)
        {
            Covariates = side.Covariates(),
            Sizes = sized?.Sizes,
            Replicates = replicates.Count == 0 ? null : Array.AsReadOnly([.. replicates.Keys]),
            ValueColumn = layout.HasHeader ? table.FirstRow[layout.Value] : null,
        };
    }

    private int CellOf(int line) => (down.IndexOf(rows[line]) * (int)across.Count) + across.IndexOf(columns[line]);

    [MethodImpl(Hot.Path)]
    private void ReadLines(CancellationToken cancellation)
    {
        using var reader = table.Open(layout.HasHeader, cancellation);
        while (NextCell(reader))
        {
            rows.Add(Position(reader, layout.Row));
            columns.Add(Position(reader, layout.Column));
            readings.Add(values.Read(reader[layout.Value], reader.Line));
            replicateOf.Add(layout.Replicate.Length == 0 ? 0 : ReplicateOf(reader));
        }

        if (readings.Count == 0)
            throw table.HeaderError("this header has no rows below it.");
    }

    // Files that were joined repeat their header.
    [MethodImpl(Hot.Path)]
    private bool NextCell(RowReader reader)
    {
        while (table.Next(reader))
        {
            if (!layout.HasHeader || !reader[layout.Row].SequenceEqual(table.FirstRow[layout.Row]))
                return true;
        }

        return false;
    }

    [MethodImpl(Hot.Path)]
    private double Position(RowReader reader, int column) =>
        table.Numbers.Read(reader[column], out double position) == CellKind.Number && Math.Abs(position) < 1e15
        && (layout.AreCoordinates || double.IsInteger(position))
            ? position
            : throw reader.Error(
                $"a cell's {(layout.AreCoordinates ? "coordinates must be" : "row and column must be whole")} numbers, "
                + $"and {InputFile.Quote(reader[column])} is not one. Correct it, or remove the line.");

    private int ReplicateOf(RowReader reader)
    {
        string[] parts = Array.ConvertAll(layout.Replicate, column => reader[column].ToString());
        if (parts.Contains(""))
            throw reader.Error("this row has no replicate or time. Give it one, or pass --time-column none.");
        replicates.TryAdd(string.Join(' ', parts), parts, out int index);
        return index;
    }

    private Raster FindGrid(Raster? expected)
    {
        (down, across) = !layout.AreCoordinates
            ? (CellAxis.OfIndices(CollectionsMarshal.AsSpan(rows), expected?.Rows),
                CellAxis.OfIndices(CollectionsMarshal.AsSpan(columns), expected?.Columns))
            : (CellAxis.OfCoordinates(rows)?.Reversed() ?? throw Scattered(), CellAxis.OfCoordinates(columns)
                ?? throw Scattered());
        double cells = down.Count * across.Count;
        if (layout.AreCoordinates && cells > (double)SparsestCoordinates * readings.Count)
            throw Scattered();
        if (cells > Math.Min(Topology.MaxVertices, (double)SparsestIndices * readings.Count))
        {
            throw table.File.Error(
                Invariant($"its {readings.Count} lines span {down.Count}x{across.Count} cells, too many for a raster. ")
                + "Check the least and greatest row and column.");
        }

        return new((int)down.Count, (int)across.Count,
            layout.AreCoordinates ? new(across.First, down.Reversed().First, across.Step, -down.Step, true, true) : null);
    }

    private GraphFieldsException Scattered() => table.File.Error(
        "these coordinates are not the cells of an evenly spaced grid. Readings at scattered points need --graph.");

    /// <summary>Reads any covariates and sizes in a second pass, since a line's cell is known only once the grid is.</summary>
    private SideColumns ReadBeside(Raster raster, CancellationToken cancellation)
    {
        string NameOf(int cell) => Enumerable.Range(0, readings.Count).Where(line => CellOf(line) == cell)
            .Select(line => Invariant($"({rows[line]}, {columns[line]})")).First();
        var side = new SideColumns(table, options, new(raster.Rows * raster.Columns, "cell", NameOf), cancellation);
        if (side.IsEmpty)
            return side;
        using var reader = table.Open(layout.HasHeader, cancellation);
        for (int line = 0; line < readings.Count && NextCell(reader); line++)
        {
            side.AddCovariates(reader, CellOf(line));
            side.AddSized(reader, replicateOf[line], CellOf(line), readings[line]);
        }

        return side;
    }

    /// <summary>Copies the lines with their gaps filled, and adds one for each cell that has none.</summary>
    private void WriteFilled(TextWriter output, GapFiller filler, CancellationToken cancellation)
    {
        var writer = new CellWriter(output, table.Separator, table.Numbers.UsesDecimalComma);
        HashSet<(int Replicate, int Cell)> listed = [];
        if (layout.HasHeader)
        {
            writer.Texts(table.FirstRow);
            writer.EndRow();
        }

        using var reader = table.Open(layout.HasHeader, cancellation);
        for (int line = 0; line < readings.Count && NextCell(reader); line++)
        {
            listed.Add((replicateOf[line], CellOf(line)));
            for (int column = 0; column < table.Width; column++)
            {
                if (column == layout.Value && filler.IsGap(replicateOf[line], CellOf(line), readings[line]))
                    writer.Rounded(filler.Estimate(replicateOf[line], CellOf(line)));
                else
                    writer.Text(reader[column]);
            }

            writer.EndRow();
        }

        double[] ofRows = down.Positions(rows), ofColumns = across.Positions(columns);
        for (int replicate = 0; replicate < Math.Max(1, replicates.Count); replicate++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int cell = 0; cell < down.Count * across.Count; cell++)
            {
                if (!listed.Contains((replicate, cell)))
                    WriteAbsent(writer, replicate, (ofRows[cell / ofColumns.Length], ofColumns[cell % ofColumns.Length]),
                        filler.Estimate(replicate, cell));
            }
        }

        writer.Flush();
    }

    private void WriteAbsent(CellWriter writer, int replicate, (double Row, double Column) cell, double value)
    {
        for (int column = 0; column < table.Width; column++)
        {
            if (column == layout.Row)
                writer.Exact(cell.Row);
            else if (column == layout.Column)
                writer.Exact(cell.Column);
            else if (column == layout.Value)
                writer.Rounded(value);
            else
                writer.Text(
                    Array.IndexOf(layout.Replicate, column) is >= 0 and int part ? replicates.GetAt(replicate).Value[part] : "");
        }

        writer.EndRow();
    }
}
