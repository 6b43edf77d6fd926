using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Turns the cells at an edge list's ends into vertices, undoing what R and pandas do to a column with gaps.</summary>
internal sealed class EdgeEnds
{
    private readonly TextTable table;
    private readonly bool dropsPointZero;
    private readonly bool hasCountryCodes;
    private (long Line, string Cell) firstGap;
    private int gaps;

    public EdgeEnds(TextTable table, EdgeListLayout layout)
    {
        this.table = table;
        var cells = table.Sample.Skip(layout.HasHeader ? 1 : 0).SelectMany(row => new[] { row[layout.From], row[layout.To] })
            .Where(cell => !NumberReader.IsGap(cell)).ToList();
        int floats = cells.Count(cell => cell.EndsWith(".0", StringComparison.Ordinal));
        dropsPointZero = floats > 0 && floats < cells.Count
            && cells.TrueForAll(cell => table.Numbers.IsNumber(cell) && !table.Numbers.IsFraction(cell));
        if (dropsPointZero)
            table.File.Warn("some ids are written as whole numbers and some with .0, which was dropped: 2.0 is the node 2.");

        // Among such codes, NA is Namibia or Naples.
        hasCountryCodes = cells.TrueForAll(cell => cell.Length == 2 && cell.All(char.IsAsciiLetterUpper));
    }

    public IdList Ids { get; } = new();

    /// <summary>The vertex in a cell, or −1 if the cell marks a gap.</summary>
    [MethodImpl(Hot.Path)]
    public int Vertex(RowReader rows, int column)
    {
        var id = rows[column];
        if (id[0] is 'N' or 'n' or '#' or '<' && NumberReader.IsGap(id) && !(hasCountryCodes && id is "NA"))
        {
            if (gaps++ == 0)
                firstGap = (rows.Line, id.ToString());
            return -1;
        }

        return Ids.Add(dropsPointZero && id is [_, .., '.', '0'] ? id[..^2] : id);
    }

    public void WarnOfGaps()
    {
        if (gaps == 0)
            return;
        table.File.Warn(
            firstGap.Line,
            Invariant($"{InputFile.Quote(firstGap.Cell)} was taken as a missing end ({gaps} in all): such a row adds its other ")
            + "node, and no edge. If it is a node's id, rename the node.");
    }
}
