using GraphFields.IO;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

/// <summary>Makes and shows small tables with times, on the path a, b, c.</summary>
public abstract class SeriesFolder : ScratchFolder
{
    /// <summary>A wide table whose rows have the given labels, and read 1, 2, 3... at the node a.</summary>
    protected static string Wide(string labels, string header = "time") =>
        $"{header};a\n" + string.Concat(labels.Split('|').Select((label, i) => Invariant($"{label};{i + 1}\n")));

    /// <summary>Each row's readings, as in "a1 b2|a3||b4".</summary>
    protected static string Show(DataFile data) => string.Join('|', Enumerable.Range(0, data.Readings.RowCount).Select(row =>
        string.Join(' ', data.Readings.Vertices(row).ToArray().Zip(
            data.Readings.Values(row).ToArray(), (vertex, value) => Invariant($"{data.Graph.Index[vertex]}{value}")))));

    protected static string Clock(DataFile data, int row) => Invariant($"{data.Timeline!.ClockAt(row):yyyy-MM-dd HH:mm}");

    protected DataFile Read(string text) =>
        DataFile.Read(Save("data.csv", text), GraphFile.Read(Save("roads.csv", "from,to\na,b\nb,c\n")));

    protected DataFile Series(string text)
    {
        var series = Read(text).InTime(out string whyNot);
        Assert.Equal("", whyNot);
        return series!;
    }

    protected string Refusal(string text)
    {
        var data = Read(text);
        string message = Assert.Throws<GraphFieldsException>(() => data.InTime(out _)).Message;
        Assert.EndsWith("or pass --time independent.", message);
        return message;
    }
}
