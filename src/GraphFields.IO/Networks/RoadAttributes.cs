using System.Collections.ObjectModel;
using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>The attributes of a file's features, as text, and what they say of the roads.</summary>
internal sealed class RoadAttributes
{
    private readonly InputFile file;
    private readonly IReadOnlyList<IReadOnlyDictionary<string, string>> rows;
    private readonly string? weightColumn;

    /// <param name="file">The file.</param>
    /// <param name="rows">For each feature, the attributes that it has.</param>
    /// <param name="weightColumn">An attribute that must be a weight, whatever its name suggests; or null.</param>
    public RoadAttributes(InputFile file, IReadOnlyList<IReadOnlyDictionary<string, string>> rows, string? weightColumn)
    {
        (this.file, this.rows, this.weightColumn) = (file, rows, weightColumn);
        Names = [.. rows.SelectMany(row => row.Keys).Distinct()];
    }

    public string[] Names { get; }

    /// <summary>An attribute of every feature; empty where it has none.</summary>
    public string[] Cells(string name) => [.. rows.Select(row => row.GetValueOrDefault(name, ""))];

    /// <summary>The same as ids, which a numeric field may have padded with decimals: 7.000 is 7.</summary>
    public string[] Labels(string name)
    {
        static string Whole(string cell) =>
            cell.IndexOf('.', StringComparison.Ordinal) is > 0 and int point && !cell.AsSpan(point + 1).ContainsAnyExcept('0')
                && double.IsFinite(Number(cell)) ? cell[..point] : cell;
        string[] cells = Cells(name), whole = Array.ConvertAll(cells, Whole);
        return whole.Any(cell => cell.Contains('.', StringComparison.Ordinal)) ? cells : whole;
    }

    /// <summary>The features' ids, from an attribute that tells them all apart if there is one; else null.</summary>
    public string[]? Ids()
    {
        List<string[]> candidates = [.. LinkNames.Ids(Names).Select(Labels)];
        return candidates.Find(ids => !ids.Contains("") && ids.Distinct().Count() == ids.Length)
            ?? candidates.Find(ids => ids.Distinct().Count() > 1);
    }

    /// <summary>The features' directions, or null if no attribute gives them.</summary>
    public Direction[]? Marks() =>
        Array.Find(Names, LinkNames.IsOneWay) is { } name ? Directions.Parse(name, Cells(name), file.Warn) : null;

    /// <summary>For each feature, the attributes that can weight edges: measurements that all the features have.</summary>
    /// <param name="used">Attributes that have another use.</param>
    public IReadOnlyDictionary<string, double>[] Columns(Func<string, bool> used)
    {
        string? required = weightColumn is not null && ColumnNames.Find(Names, weightColumn) is >= 0 and int at
            && !IsLengthAsked(weightColumn) ? Names[at] : null;
        OrderedDictionary<string, double[]> columns = required is null ? [] : new() { [weightColumn!] = Required(required) };
        foreach (string name in Names.Where(name => name != required && !used(name) && !LinkNames.IsCode(name)))
        {
            bool isWeight = name.Equals(Topology.WeightColumn, StringComparison.OrdinalIgnoreCase);
            if (rows.All(row => row.TryGetValue(name, out string? cell) && IsWeight(Number(cell))))
            {
                if (Array.ConvertAll(Cells(name), Number) is var values && !IsCounter(name, values))
                    columns.TryAdd(isWeight ? Topology.WeightColumn : name, values);
            }
            else if (isWeight)
            {
                file.Warn($"{name} is missing, negative or not a number on some roads, and was left out.");
            }
        }

        return [.. rows.Select((_, i) => columns.Count == 0
            ? ReadOnlyDictionary<string, double>.Empty
            : columns.ToDictionary(column => column.Key, column => column.Value[i]).AsReadOnly())];
    }

    public static bool IsLengthAsked(string? weightColumn) =>
        LinkNames.Length.Equals(weightColumn, StringComparison.OrdinalIgnoreCase);

    public static bool IsWeight(double value) => value is >= 0 and < double.PositiveInfinity;

    public static double Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    /// <summary>Whether a column only numbers the rows.</summary>
    private static bool IsCounter(string name, double[] values) =>
        values is [0 or 1, _, _, _, _, ..] && !ColumnNames.IsWeight(name)
        && values.Index().All(value => value.Item == values[0] + value.Index);

    private double[] Required(string name) => [.. Cells(name).Select((cell, i) =>
    {
        double value = Number(cell);
        var kind = !double.IsNaN(value) ? CellKind.Number : NumberReader.IsGap(cell) ? CellKind.Gap : CellKind.Text;
        return EdgeListReader.WeightFault(kind, value) is { } fault
            ? throw file.Error(
                Invariant($"{name} {InputFile.Quote(cell)} of road {i + 1} {fault} Correct it, or pass --weights none."))
            : value;
    })];
}
