using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace GraphFields.Cli;

/// <summary>Puts values in the forms that data.js reads.</summary>
internal static class PageData
{
    private const int LongestText = 2000;

    public static JsonArray Texts(IEnumerable<string> texts) =>
        new([.. texts.Select(text => (JsonNode)Shortened(text, LongestText))]);

    public static JsonArray Numbers(IEnumerable<double> values) =>
        new([.. values.Select(value => double.IsFinite(value) ? (JsonNode)value : null)]);

    public static string Shortened(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsLowSurrogate(text[length]) ? length - 1 : length)] + "…";

    /// <summary>At least the size of a text in a JSON list, where an escaped character takes six bytes.</summary>
    public static long MostBytes(string text) => 3 + text.Sum(letter => letter is < ' ' or > '~' or '<' or '"' or '\\' ? 6 : 1);

    /// <summary>A typed array, in base64.</summary>
    public static string Bytes<T>(T[] values)
        where T : struct => Convert.ToBase64String(MemoryMarshal.AsBytes(values.AsSpan()));

    /// <summary>Values as low + step·k, where k has 16 bits and its greatest value is a gap. Null if all are gaps.</summary>
    public static JsonObject? Quantised(double[] values)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (double.IsFinite(value))
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        if (low > high)
            return null;
        double step = (high - low) / (ushort.MaxValue - 1);
        var levels = new ushort[values.Length];
        for (int i = 0; i < values.Length; i++)
            levels[i] = !double.IsFinite(values[i]) ? ushort.MaxValue : (ushort)(step > 0 ? ((values[i] - low) / step) + 0.5 : 0);
        return new() { ["low"] = low, ["step"] = step, ["levels"] = Bytes(levels) };
    }
}
