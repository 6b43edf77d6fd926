using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads the readings in a table's rows.</summary>
internal sealed class RowValues(TextTable table, TableLayout layout, DataOptions options)
{
    private readonly MissingCodes missing = new(options.MissingCodes);

    public bool HasMissingCodes => !missing.IsEmpty;

    /// <summary>The reading in a cell, or NaN for a gap.</summary>
    [MethodImpl(Hot.Path)]
    public double Reading(RowReader rows, int column)
    {
        var kind = table.Numbers.Read(rows[column], out double value);
        if (HasMissingCodes && missing.Mark(rows[column], value))
            return double.NaN;
        return kind == CellKind.Gap || Math.Abs(value) <= ReadingsBuilder.MaxMagnitude
            ? value
            : throw BadNumber(rows, column, kind);
    }

    private GraphFieldsException BadNumber(RowReader rows, int column, CellKind kind)
    {
        string place = layout.HasHeader ? InputFile.Quote(table.FirstRow[column]) : Invariant($"{column + 1}");
        return rows.Error($"{InputFile.Quote(rows[column])} in column {place} {CellSource.Fault(kind)}");
    }
}
