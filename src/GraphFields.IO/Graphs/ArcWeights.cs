namespace GraphFields.IO;

/// <summary>The one number that each arc has in the formats of matrices and shortest paths.</summary>
/// <param name="file">The file.</param>
/// <param name="weightColumn">The column that was asked for, or null.</param>
/// <param name="otherName">A name that the column answers to, besides <c>weight</c>.</param>
internal sealed class ArcWeights(InputFile file, string? weightColumn, string? otherName = null)
{
    private readonly bool isRequired = weightColumn is not null
        && (weightColumn.Equals(Topology.WeightColumn, StringComparison.OrdinalIgnoreCase)
            || weightColumn.Equals(otherName, StringComparison.OrdinalIgnoreCase));

    private List<double>? values = [];

    public string Name => isRequired ? weightColumn! : Topology.WeightColumn;

    /// <summary>The column; or none, if no arc had a number or one could not be a weight.</summary>
    public (string Name, List<double> Values)[] Columns => values is [_, ..] ? [(Name, values)] : [];

    /// <summary>Reads a word, which must be a number.</summary>
    public static double Number(WordLines lines, int word) =>
        lines.Numbers.Read(lines[word], out double value) is var kind && kind is CellKind.Text or CellKind.Ambiguous
            ? throw lines.Error($"the weight {InputFile.Quote(lines[word])} {NumberReader.Fault(kind)} Correct the line.")
            : value;

    public void Add(WordLines lines, int word, bool isLoop)
    {
        double value = Number(lines, word);
        values?.Add(value);
        if (values is null || isLoop
            || EdgeListReader.WeightFault(double.IsNaN(value) ? CellKind.Gap : CellKind.Number, value) is not { } fault)
            return;
        string cause = $"the weight {InputFile.Quote(lines[word])} {fault}";
        if (isRequired)
            throw lines.Error($"{cause} Correct it, or pass --weights none.");
        file.Warn(lines.Line, $"{cause} The edges were read without weights.");
        values = null;
    }
}
