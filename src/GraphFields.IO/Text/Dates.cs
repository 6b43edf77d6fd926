using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>Recognises a column of dates or times of day. <see cref="DateSpelling"/> reads them.</summary>
internal static partial class Dates
{
    /// <summary>Whether a column's sampled cells are dates or times, but for any gaps and a row of totals.</summary>
    public static bool Fill(TextTable table, int column) =>
        table.IsTextColumn(column) && table.Below(column).Where(table.Numbers.IsText).ToList() is var cells
        && 2 * cells.Count(cell => Pattern().IsMatch(cell)) > cells.Count;

    [GeneratedRegex(
        @"^(\d{4}[-/][01]\d|\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d){1,2})($|[ T_,])|^\d{8}T\d|(^|[ T])\d\d?:\d\d"
        + @"|^\d{4}[\u5e74\ub144]|^\d+\. \d\d?\. \d"
        + @"|^(\w+,? )?(\d\d?(st|nd|rd|th)?[-. ]*)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
        + @"[-. ]+(\d\d?(st|nd|rd|th)?,? \d{4}|\d\d|\d{4})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
