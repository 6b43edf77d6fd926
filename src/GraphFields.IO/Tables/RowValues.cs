using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads the numbers in a table's rows: its readings, and its covariates, which it collects.</summary>
internal sealed class RowValues
{
    private readonly TextTable table;
    private readonly TableLayout layout;
    private readonly DataOptions options;
    private readonly double[] missingNumbers;
    private readonly double[][] covariates;

    public RowValues(TextTable table, TableLayout layout, DataOptions options, int vertexCount)
    {
        (this.table, this.layout, this.options) = (table, layout, options);
        var plain = new NumberReader(',', []);
        missingNumbers = [.. options.MissingCodes.Select(code =>
            plain.Read(code.Trim(), out double number) == CellKind.Number ? number : double.NaN)];
        covariates = [.. layout.Covariates.Select(_ => Enumerable.Repeat(double.NaN, vertexCount).ToArray())];
    }

    public bool HasMissingCodes => missingNumbers.Length > 0;

    public Covariates Covariates() =>
        options.Covariates.Index().Aggregate(
            GraphFields.Covariates.None, (all, next) => all.With(next.Item, covariates[next.Index]));

    /// <summary>The reading in a cell, or NaN for a gap.</summary>
    [MethodImpl(Hot.Path)]
    public double Reading(RowReader rows, int column)
    {
        var kind = table.Numbers.Read(rows[column], out double value);
        if (HasMissingCodes && IsMissingCode(rows[column], value))
            return double.NaN;
        return kind == CellKind.Gap || Math.Abs(value) <= ReadingsBuilder.MaxMagnitude
            ? value
            : throw BadNumber(rows, column, kind, " Correct it, or if it marks a gap, pass it to --missing.");
    }

    public void AddCovariates(RowReader rows, int vertex, ReadOnlySpan<char> id)
    {
        for (int i = 0; i < covariates.Length; i++)
        {
            int column = layout.Covariates[i];
            var kind = table.Numbers.Read(rows[column], out double value);

            // A detector's 0 may be a gap, but an indicator's or a slope's is a value.
            if (kind == CellKind.Gap || (value != 0 && IsMissingCode(rows[column], value)))
                continue;
            if (!(Math.Abs(value) <= ReadingsBuilder.MaxMagnitude))
                throw BadNumber(rows, column, kind, "");
            double earlier = covariates[i][vertex];
            if (!double.IsNaN(earlier) && earlier != value)
            {
                throw rows.Error(
                    Invariant($"a covariate has one value for each node, but {table.FirstRow[column]} at ")
                    + Invariant($"{InputFile.Quote(id)} is {value} here and {earlier} above."));
            }

            covariates[i][vertex] = value;
        }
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

    private GraphFieldsException BadNumber(RowReader rows, int column, CellKind kind, string wayOut)
    {
        string place = layout.HasHeader ? InputFile.Quote(table.FirstRow[column]) : Invariant($"{column + 1}");
        string fault = kind switch
        {
            CellKind.Ambiguous => $"{NumberReader.Doubt} Say which with --decimal point or --decimal comma.",
            CellKind.Number => $"is infinite, or larger than 1e60.{wayOut}",
            _ => NumberReader.Fault(kind) + wayOut,
        };
        return rows.Error($"{InputFile.Quote(rows[column])} in column {place} {fault}");
    }
}
