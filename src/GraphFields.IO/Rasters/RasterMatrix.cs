using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>A raster as a matrix of numbers: bare, or with the row and column labels that R and pandas add.</summary>
internal sealed class RasterMatrix(TextTable table, DataOptions options, bool hasHeader, bool hasRowNames)
{
    private readonly int first = hasRowNames ? 1 : 0;
    private readonly CellValues values = new(table.File, table.Numbers, options);
    private readonly List<double> cells = [];
    private readonly List<string> rowNames = [];
    private int columns;

    /// <summary>The table as a matrix; null if it looks like readings by node.</summary>
    public static RasterMatrix? Recognise(TextTable table, DataOptions options)
    {
        var values = new CellValues(table.File, table.Numbers, options);
        string[] top = table.FirstRow;
        bool hasRowNames = top.Length > 1 && ColumnNames.IsRowName(top[0]) && table.CountsRows(0);
        string[] labels = hasRowNames ? top[1..] : top;
        string[] body = [.. table.Sample.Skip(1).SelectMany(row => hasRowNames ? row[1..] : row)];
        bool hasFractions = body.Count(table.Numbers.IsFraction) > 0.7 * body.Count(table.Numbers.IsNumber);
        bool Counts(string prefix, int from, string suffix = "") => labels.Index().All(
            label => label.Item.Equals(Invariant($"{prefix}{from + label.Index}{suffix}"), StringComparison.OrdinalIgnoreCase));

        // Plain numbers could as well be the first row of cells.
        bool hasHeader = Counts("[,", 1, "]")
            || ((string[])["V", "X", "C", "Var", "col", "col_", "column", "column_"])
                .Any(name => Counts(name, 0) || Counts(name, 1))
            || ((Counts("", 0) || Counts("", 1)) && (hasRowNames || (hasFractions && labels.Length > 3)));
        bool AreIds(IEnumerable<string> texts) =>
            texts.All(text => text.Length > 0 && text.All(char.IsAsciiDigit)) && texts.Distinct().Count() == texts.Count();
        bool isByNode = !top.All(values.Accepts)
            || (table.Sample.Count > 1 && table.IsTextColumn(0) && !table.Below(0).All(values.Accepts))
            || (hasFractions && top.Length > 7 && AreIds(top))
            || (top.Length == 2 && AreIds(table.Sample.Select(row => row[0])) && table.Below(1).Any(table.Numbers.IsFraction));
        return hasHeader || !isByNode ? new(table, options, hasHeader, hasHeader && hasRowNames) : null;
    }

    /// <summary>The raster; null if it has not the expected shape, and could be a table by node.</summary>
    public RasterSource? Read(Raster? expected, CancellationToken cancellation)
    {
        string[] top = table.FirstRow;
        bool mayBeByNode = expected is not null
            && (top.Length <= 3 || top.Skip(1).All(id => new NumberedIds(expected.Rows * expected.Columns).Find(id) >= 0));
        if (mayBeByNode && (table.Width - first != expected!.Columns || (hasHeader && expected.Rows == 1)))
            return null;
        columns = table.Width - first;
        while (!TryReadRows(cancellation))
            continue;
        if (cells.Count == 0)
            throw table.HeaderError("there are no rows below these labels.");
        var raster = new Raster(cells.Count / columns, columns);
        if (mayBeByNode && raster.Rows != expected!.Rows)
            return null;
        if (hasHeader && !hasRowNames && values.Accepts(top[0]))
            table.File.Warn(table.FirstLine, "this row counts the columns, and was taken for their labels.");
        RasterSource.RequireNoColumns(table.File, options);
        return new("matrix", raster, RasterSource.ToReadings(CollectionsMarshal.AsSpan(cells)), WriteFilled);
    }

    // The last columns may be gaps in all the rows that the table sampled. If a later row fills one, it starts again wider.
    [MethodImpl(Hot.Path)]
    private bool TryReadRows(CancellationToken cancellation)
    {
        cells.Clear();
        rowNames.Clear();
        long start = Separators.Detect(table.File).FirstLine;
        using var rows = new RowReader(table.File, table.Separator, start, cancellation);
        int length = 0;
        for (bool isRow = true; isRow;)
        {
            isRow = rows.Read();
            if (isRow && (rows.Line < table.FirstLine + (hasHeader ? 1 : 0) || rows[0] is "#"))
                continue;
            if (!hasRowNames && rows.EmptyRowsAbove > 0
                && (cells.Count > 0 || hasHeader || rows.Line - rows.EmptyRowsAbove == start))
                AddEmptyRows(rows.EmptyRowsAbove, isLast: !isRow);
            if (!isRow)
                break;
            int count = rows.Count;
            length = length == 0 ? count : length;
            while (count > first + columns && rows[count - 1].IsEmpty)
                count--;
            if (count > first + columns && count <= length && !hasHeader)
            {
                columns = count;
                return false;
            }

            if (count != first + columns)
                throw Ragged(rows, count);
            if (hasRowNames)
                rowNames.Add(rows[0].ToString());
            for (int column = first; column < count; column++)
                cells.Add(values.Read(rows[column], rows.Line));
        }

        return true;
    }

    private void AddEmptyRows(int count, bool isLast)
    {
        if (cells.Count + ((double)count * columns) > Topology.MaxVertices)
            throw table.File.Error(Invariant($"a raster may have at most {Topology.MaxVertices:N0} cells. Use a part of it."));
        if (isLast)
            table.File.Warn("the matrix ends in rows of empty cells, which were read as gaps. If they are not, remove them.");
        cells.AddRange(Enumerable.Repeat(double.NaN, count * columns));
    }

    private GraphFieldsException Ragged(RowReader rows, int count) => rows.Error(
        Invariant($"every row of a matrix must be as long, but this one has {count} and line {table.FirstLine} has ")
        + Invariant($"{first + columns} cells. Correct it, and write NA for a gap."));

    private void WriteFilled(TextWriter output, GapFiller filler, CancellationToken cancellation)
    {
        var writer = new CellWriter(output, table.Separator, table.Numbers.UsesDecimalComma);
        if (hasHeader)
        {
            writer.Texts(table.FirstRow);
            writer.EndRow();
        }

        for (int row = 0; row < cells.Count / columns; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (hasRowNames)
                writer.Text(rowNames[row]);
            for (int cell = row * columns; cell < (row + 1) * columns; cell++)
            {
                if (filler.IsGap(0, cell, cells[cell]))
                    writer.Rounded(filler.Estimate(0, cell));
                else
                    writer.Exact(cells[cell]);
            }

            writer.EndRow();
        }

        writer.Flush();
    }
}
