using System.Globalization;

namespace PaperTables;

/// <summary>A figure of a paper beside ours.</summary>
/// <param name="Row">What is measured.</param>
/// <param name="Column">In which setting.</param>
/// <param name="Published">The figure as the paper prints it, with its error if it gives one.</param>
/// <param name="Value">Our figure, in the same unit.</param>
/// <param name="Error">Half the width of its 95% Monte Carlo interval; 0 if nothing is random.</param>
internal sealed record Cell(string Row, string Column, string Published, double Value, double Error = 0)
{
    /// <summary>Ours, and the paper's in brackets.</summary>
    public override string ToString()
    {
        string ours = Error > 0 ? $"{Digits(Value, 3)} ± {Digits(Error, 2)}" : Digits(Value, 5);
        return Published.Length > 0 ? $"{ours} ({Published})" : ours;
    }

    private static string Digits(double value, int count) => Math.Abs(value) switch
    {
        double.NaN => "lost to rounding",
        double.PositiveInfinity => "∞",
        >= 1e-3 and var size =>
            value.ToString($"F{Math.Max(0, count - 1 - (int)Math.Floor(Math.Log10(size)))}", CultureInfo.InvariantCulture),
        _ => value.ToString($"0.{new string('0', count - 1)}e0", CultureInfo.InvariantCulture),
    };
}

/// <summary>One of a paper's tables, recomputed.</summary>
internal sealed record Table(string Title, IReadOnlyList<Cell> Cells)
{
    /// <summary>A line for each setting, and a column for each thing that is measured.</summary>
    public string ToMarkdown()
    {
        string[] measures = [.. Cells.Select(cell => cell.Row).Distinct()];
        static string Line(string first, IEnumerable<object?> rest) => $"| {first} | {string.Join(" | ", rest)} |\n";
        return $"### {Title}\n\n{Line("", measures)}|{string.Concat(Enumerable.Repeat("---|", measures.Length + 1))}\n"
            + string.Concat(Cells.GroupBy(cell => cell.Column).Select(setting =>
                Line(setting.Key, measures.Select(measure => setting.FirstOrDefault(cell => cell.Row == measure)))));
    }
}
