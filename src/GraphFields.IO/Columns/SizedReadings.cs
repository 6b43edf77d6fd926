using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Collects readings together with their exposures, trials or known errors, so that the two stay in step.</summary>
internal sealed class SizedReadings(SizeColumn column, CellSource source)
{
    private readonly List<Entry> entries = [];
    private readonly List<long> emptyLines = [], unknownLines = [];

    /// <summary>Takes a line of the file.</summary>
    /// <param name="key">What <see cref="Build"/> finds its row by.</param>
    /// <param name="vertex">Its vertex.</param>
    /// <param name="value">Its reading, or NaN at a place that is only to be estimated.</param>
    /// <param name="size">Its size, as <see cref="SizeColumn.Read"/> gave it.</param>
    /// <param name="line">Its number.</param>
    public void Add(int key, int vertex, double value, double size, long line)
    {
        if (!double.IsNaN(value) && column.Kind != SizeKind.KnownError && CountFault(value, size) is { } fault)
            throw source.File.Error(line, fault);
        if (!double.IsNaN(value) && double.IsNaN(size))
            unknownLines.Add(line);

        // No cases among nobody say nothing about the rate.
        if (size == 0)
            emptyLines.Add(line);
        else if (!double.IsNaN(value) || !double.IsNaN(size))
            entries.Add(new(key, vertex, value, size));
    }

    /// <summary>Says what was assumed, once every line is added.</summary>
    /// <param name="byVertex">The sizes, if they are the vertices' own. They then serve where the table has no line too.</param>
    public void Finish(double[]? byVertex)
    {
        var listed = entries.Select(entry => entry.Vertex).ToHashSet();
        foreach (var (vertex, size) in (byVertex ?? []).Index())
        {
            if (size > 0 && !listed.Contains(vertex))
                entries.Add(new(Key: 0, vertex, double.NaN, size));
        }

        static string Where(List<long> lines) =>
            lines.Count > 1 ? Invariant($"here and on {lines.Count - 1} more lines") : "here";
        if (emptyLines.Count > 0)
        {
            source.File.Warn(
                emptyLines[0],
                $"the {column.Noun} is 0 {Where(emptyLines)}. Such a line says nothing of the rate, and was left out. "
                + $"An estimate there is for the {source.Vertices.Noun}'s last other {column.Noun}, or else for 1.");
        }

        if (unknownLines.Count > 0)
        {
            source.File.Warn(
                unknownLines[0], $"a reading has no known error {Where(unknownLines)}, and was given the others' median.");
        }
    }

    /// <summary>The readings and their sizes. In a cell, the sizes of its readings come first, in the readings' order.</summary>
    public (Readings Readings, ReadingSizes Sizes) Build(Func<int, int> rowOf, int rowCount)
    {
        int vertexCount = source.Vertices.Count;
        ReadingsBuilder readings = new(), sizes = new();
        double usual = unknownLines.Count > 0 ? MedianSize() : double.NaN;
        foreach (var (key, vertex, value, size) in entries.Where(entry => !double.IsNaN(entry.Value)))
        {
            readings.Add(rowOf(key), vertex, value);
            sizes.Add(rowOf(key), vertex, double.IsNaN(size) ? usual : size);
        }

        foreach (var entry in entries.Where(entry => double.IsNaN(entry.Value)))
            sizes.Add(rowOf(entry.Key), entry.Vertex, entry.Size);
        return (readings.Build(vertexCount, rowCount), new(column.Kind, sizes.Build(vertexCount, rowCount)));
    }

    private double MedianSize() => entries.Select(entry => entry.Size).Where(double.IsFinite).ToArray() is [_, ..] known
        ? MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(known)
        : throw source.File.Error(
            $"every cell of {InputFile.Quote(column.Name)} is a gap. Fill it in, or leave out {column.Flag}.");

    private string? CountFault(double count, double size) => column.Kind switch
    {
        _ when double.IsNaN(size) =>
            $"this count has no {column.Noun} in {InputFile.Quote(column.Name)}. Give it one, or leave the count empty too.",
        _ when count < 0 =>
            Invariant($"a count cannot be negative, as {count} is. Correct it, or if it marks a gap, pass it to --missing."),
        SizeKind.Exposure when size == 0 && count > 0 =>
            Invariant($"a count of {count} cannot arise from an exposure of 0. Correct one of the two."),
        SizeKind.Trials when !double.IsInteger(count) =>
            Invariant($"successes are a whole number, not {count}. Give their number rather than their share."),
        SizeKind.Trials when count > size =>
            Invariant($"there cannot be {count} successes in {size} trials. Correct one, or check --value and --trials."),
        _ => null,
    };

    private readonly record struct Entry(int Key, int Vertex, double Value, double Size);
}
