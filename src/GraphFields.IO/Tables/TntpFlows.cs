using System.Text;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Turns a flow file of Transportation Networks for Research into a table keyed by link. A line has a link's two nodes, its
/// volume and its cost. Tags, a header, a colon after the nodes and a closing semicolon are all optional.
/// </summary>
internal static class TntpFlows
{
    private static readonly string[] Standard = ["from", "to", "volume", "cost"];

    // Without tags, a tilde or a closing semicolon, a flow file under another name is an ordinary table.
    public static bool Recognises(InputFile file) => file.Extension == ".tntp"
        || (file.Start.TrimStart().Split('\r', '\n')[0].TrimEnd() is var first
            && (first.StartsWith("<NUMBER OF", StringComparison.OrdinalIgnoreCase)
                || (first is ['~', ..] or [.., ' ' or '\t', ';'] && IsOfFlows(Cells(first)))));

    /// <summary>The links under a header, separated by tabs. Messages still give their lines in the file.</summary>
    public static InputFile ToText(InputFile file, CancellationToken cancellation)
    {
        using var lines = file.OpenText();
        var text = new StringBuilder();
        string[]? header = null;
        long number = 0, firstLink = 0;
        while (lines.ReadLine() is { } line)
        {
            cancellation.ThrowIfCancellationRequested();
            number++;
            string[] cells = Cells(line.Replace("<ORIGINAL HEADER>", "", StringComparison.OrdinalIgnoreCase));
            bool isComment = line.AsSpan().TrimStart() is ['~' or '<', ..];
            if (firstLink == 0 && (isComment || cells.Count(cell => char.IsAsciiDigit(cell[0])) < 2))
            {
                RefuseOtherKinds(file, cells);
                header = IsOfFlows(cells) ? cells : header;
                continue;
            }

            if (firstLink == 0)
            {
                firstLink = number;
                text.AppendJoin('\t', Names(file, header, cells.Length)).Append('\n');
            }

            text.AppendJoin('\t', isComment ? [] : cells).Append('\n');
        }

        return firstLink == 0
            ? throw file.Error("this TNTP file has no links.")
            : file.WithText(Encoding.UTF8.GetBytes(text.ToString()), linesAbove: firstLink - 2);
    }

    private static string[] Cells(string line) => line.Split([' ', '\t', ':', ';', '~'], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsOfFlows(string[] words) => words is [var from, var to, var third, ..]
        && ColumnNames.FindEnds([from, to]) == (0, 1) && ColumnNames.Key(third) is "volume" or "flow";

    private static void RefuseOtherKinds(InputFile file, string[] words)
    {
        string[] keys = Array.ConvertAll(words, ColumnNames.Key);
        if (keys is ["origin", [>= '0' and <= '9', ..]])
            throw file.Error("TNTP trips files are not supported. Give the flow file, whose name ends in _flow.tntp.");
        if (keys is [_, "x", "y", ..])
            throw file.Error("this is a TNTP node file: give it as --nodes, and the flow file as --data.");
    }

    private static string[] Names(InputFile file, string[]? header, int width)
    {
        if (header?.Length == width)
            return header;
        if (header is null && width > Standard.Length)
            throw file.Error($"{OtherFormats.Network("TNTP")} The readings are in the flow file, whose name ends in _flow.tntp.");
        if (width is < 3 or > 4)
            throw file.Error(Invariant($"the first link has {width} entries, and needs from, to, volume and perhaps cost."));
        if (header is not null)
            file.Warn(
                $"the header does not name the links' columns, so they were read as {string.Join(", ", Standard[..width])}.");
        return Standard[..width];
    }
}
