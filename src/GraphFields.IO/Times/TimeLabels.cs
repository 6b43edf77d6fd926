namespace GraphFields.IO;

/// <summary>A row of a file: its label's position, its sensor (0 in a wide table, −1 if unknown), its line.</summary>
internal readonly record struct TimedRow(int Label, int Sensor, long Line);

/// <summary>The distinct labels of a table's times, and the rows of the file that bear them.</summary>
internal sealed class TimeLabels(TableReader source)
{
    public IReadOnlyList<string> Texts => source.Labels;

    public IReadOnlyList<TimedRow> Rows => source.TimedRows;

    public int Count => Texts.Count;

    /// <summary>The order of the dates' parts, if the user has given it.</summary>
    public DateOrder? Order => source.Options.DateOrder;

    /// <summary>The name of the last of the time's columns, in lower case.</summary>
    public string Name => source.Layout.HasHeader ? ColumnNames.Key(source.Table.FirstRow[source.Layout.Times[^1]]) : "";

    /// <summary>Whether a bare number after a date is the hour, and not the number of some other interval.</summary>
    public bool MayNumberHours => source.Layout.Times.Length == 1 || Name is "h" or "hr" or "he" or "time" or "minute"
        || Name.Contains("hour", StringComparison.Ordinal);

    /// <summary>Whether some labels are so few that they are slips in a series, and no sign that there is none.</summary>
    public static bool AreFew(int some, int all) => some <= Math.Max(1, all / 10) && all - some >= 3;

    public GraphFieldsException Error(int label, string fault, string remedy = "Fix the row") =>
        Error(Rows.First(row => row.Label == label), fault, remedy);

    public GraphFieldsException Error(TimedRow row, string fault, string remedy = "Fix the row") => source.Table.File.Error(
        row.Line, $"the time {InputFile.Quote(Texts[row.Label])} {fault}. {remedy}, or pass --time independent.");
}
