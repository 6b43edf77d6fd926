namespace GraphFields.IO;

/// <summary>Where an adjacency matrix has its ids, if anywhere.</summary>
internal sealed record MatrixLayout(bool HasHeader, bool HasRowIds)
{
    /// <summary>Beyond this many columns, a square of numbers is no edge list.</summary>
    private const int SmallSide = 4;

    /// <summary>The layout, or null if the table is an edge list.</summary>
    public static MatrixLayout? Recognise(TextTable table)
    {
        var (first, numbers, width) = (table.FirstRow, table.Numbers, table.Width);
        if (ColumnNames.FindEnds(first) is not null || width < 2 || table.Sample.Count < 2)
            return null;
        var body = table.Sample.Skip(1).SelectMany(row => row.Skip(1)).Take(1000).ToList();
        if (body.TrueForAll(cell => MatrixReader.Truth(cell) is not null))
            return new(HasHeader: MatrixReader.Truth(first[^1]) is null, MatrixReader.Truth(table.Sample[1][0]) is null);
        RefuseSecondHeader(table);
        if (4 * body.Count(numbers.IsText) > body.Count)
            return null;

        bool HasRows(int count) => table.IsWhole ? table.Sample.Count == count : table.Sample.Count <= count;
        if (HasIdsOnBothSides(table, isSquare: HasRows(width)))
            return new(HasHeader: true, HasRowIds: true);

        if (table.IsTextColumn(0))
        {
            bool isMatrix = HasRows(width - 1) && !numbers.IsText(first[1])
                && (width > SmallSide || IsAdjacency(table, 0, 1) || (width > 3 && HasDiagonal(table, 0, 1, 0)));
            return isMatrix ? new(false, true) : null;
        }

        bool couldBeIds = first.Distinct().Count() == width && !first.Any(numbers.IsFraction);
        if (couldBeIds && HasRows(width + 1) && width > 2
            && (IsAdjacency(table, 1, 0) || (width > SmallSide && !CouldBeArcs(table, 1))))
        {
            // A large table's length is not known yet, and a bare matrix's first row can be all different numbers.
            if (table.IsWhole || !IsAdjacency(table, 0, 0))
                return new(HasHeader: true, HasRowIds: false);
        }

        if (couldBeIds && width is > 2 and <= SmallSide && HasRows(width + 1) && first.All(numbers.IsText))
        {
            // A directed matrix is not symmetric, but its diagonal still gives it away.
            bool hasZeroDiagonal = HasDiagonal(table, 1, 0, 0);
            if (!CouldBeArcs(table, 1) && (hasZeroDiagonal || body.TrueForAll(cell => cell is "0" or "1")))
                return new(HasHeader: true, HasRowIds: false);
            if (hasZeroDiagonal && ColumnNames.FindLetterEnds(first) is null)
                throw Ambiguous(table);
        }

        if (first.Any(numbers.IsText) && (width <= SmallSide || 2 * first.Count(numbers.IsText) > width))
            return width > SmallSide && couldBeIds && !CouldBeArcs(table, 1) ? new(true, false) : null;
        return IsBare(table, HasRows(width)) ? new(HasHeader: false, HasRowIds: false) : null;
    }

    private static bool HasIdsOnBothSides(TextTable table, bool isSquare)
    {
        string[] first = table.FirstRow;
        if (table.Width <= 2 || table.Numbers.IsNumber(first[0]) || first.Skip(1).Distinct().Count() < table.Width - 1)
            return false;
        int rows = table.Sample.Count - 1, shared = table.Below(0).Intersect(first.Skip(1)).Count();
        if (shared == rows || table.Below(0).SequenceEqual(first.Skip(1).Take(rows), StringComparer.OrdinalIgnoreCase))
            return true;

        // R numbers the rows of a matrix without names, and calls its columns V1, V2...
        if (isSquare && first[0].Length == 0 && (IsAdjacency(table, 1, 1) || (table.Width > 3 && HasDiagonal(table, 1, 1, 0))))
            return true;

        // Where most ids agree, the matrix reader names the row that does not.
        return table.Width > SmallSide && (2 * shared > rows || (isSquare && (first[0].Length == 0 || IsAdjacency(table, 1, 1))));
    }

    private static bool IsBare(TextTable table, bool isSquare)
    {
        bool couldBeArcs = CouldBeArcs(table, 0);

        // One that is not square is reported as a broken matrix, rather than read as nonsense.
        if (table.Width > SmallSide)
            return isSquare ? table.IsWhole || !couldBeArcs || IsAdjacency(table, 0, 0) || table.Width > 50 : !couldBeArcs;
        if (!isSquare)
            return false;
        if (!couldBeArcs || IsAdjacency(table, 0, 0))
            return true;
        return HasDiagonal(table, 0, 0, 0) ? throw Ambiguous(table) : false;
    }

    private static GraphFieldsException Ambiguous(TextTable table) => table.HeaderError(
        "this could be an adjacency matrix or an edge list. Add the header from,to to a list, or ids above and beside a matrix.");

    private static void RefuseSecondHeader(TextTable table)
    {
        var (rows, numbers) = (table.Sample, table.Numbers);
        if (rows.Count < 4 || table.Width < 3 || numbers.IsNumber(rows[1][0]))
            return;
        int left = numbers.IsText(rows[1][0]) && !numbers.IsText(rows[2][0]) && rows.Count != table.Width + 1 ? 0 : 1;
        bool isSquare = table.IsWhole ? rows.Count - 2 == table.Width - left : table.Width > SmallSide;
        bool namesRows = !table.Repeats(0)
            && rows.Skip(2).Select(row => row[0]).SequenceEqual(rows[1].Skip(1).Take(rows.Count - 2));
        if (isSquare && (namesRows || rows[1].Skip(1).All(numbers.IsText))
            && (HasDiagonal(table, 2, left, 0) || IsAdjacency(table, 2, left)))
            throw table.HeaderError("this matrix has two header rows. Keep the one with the nodes' ids, and remove the other.");
    }

    private static bool HasDiagonal(TextTable table, int top, int left, double value) => Enumerable
        .Range(0, Math.Min(table.Sample.Count - top, table.Width - left)).All(i => Entry(table, top + i, left + i) == value);

    /// <summary>Whether the sampled block at a corner is symmetric, with only zeros or only ones on its diagonal.</summary>
    private static bool IsAdjacency(TextTable table, int top, int left)
    {
        int side = Math.Min(table.Sample.Count - top, table.Width - left);
        double diagonal = Entry(table, top, left);
        return diagonal is 0 or 1 && Enumerable.Range(0, side).All(i => Entry(table, top + i, left + i) == diagonal
            && Enumerable.Range(0, i).All(j => Entry(table, top + i, left + j) == Entry(table, top + j, left + i)));
    }

    // A matrix's first two columns are mostly zeros, which as arcs would be self loops and repeats.
    private static bool CouldBeArcs(TextTable table, int top)
    {
        var rows = table.Sample.Skip(top).ToList();
        return !rows.Any(row => table.Numbers.IsFraction(row[0]) || table.Numbers.IsFraction(row[1]))
            && 3 * rows.Where(row => row[0] != row[1]).Select(row => $"{row[0]} {row[1]}").Distinct().Count() > 2 * rows.Count;
    }

    private static double Entry(TextTable table, int row, int column) =>
        table.Numbers.Read(table.Sample[row][column], out double value) == CellKind.Gap ? 0 : value;
}
