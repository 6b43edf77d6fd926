namespace GraphFields.IO;

/// <summary>The column of exposures, trials or known errors that the user named.</summary>
internal sealed record SizeColumn(SizeKind Kind, string Name)
{
    public string Flag => Kind switch
    {
        SizeKind.Exposure => "--exposure",
        SizeKind.Trials => "--trials",
        _ => "--noise-sd",
    };

    /// <summary>What one of its cells is.</summary>
    public string Noun => Kind switch
    {
        SizeKind.Exposure => "exposure",
        SizeKind.Trials => "number of trials",
        _ => "known error",
    };

    /// <summary>The one that the options name; null if they name none.</summary>
    public static SizeColumn? Of(DataOptions options)
    {
        (SizeKind Kind, string? Name)[] all =
        [
            (SizeKind.Exposure, options.ExposureColumn), (SizeKind.Trials, options.TrialsColumn),
            (SizeKind.KnownError, options.KnownErrorColumn),
        ];
        SizeColumn[] named = [.. all.Where(each => each.Name is not null).Select(each => new SizeColumn(each.Kind, each.Name!))];
        return named.Length > 1
            ? throw new GraphFieldsException(
                $"{named[0].Flag} and {named[1].Flag} belong to different families of readings. Leave out one of the two.")
            : named.FirstOrDefault();
    }

    /// <summary>The number in one of its cells, or NaN for a gap.</summary>
    public double Read(CellSource source, ReadOnlySpan<char> cell, long line)
    {
        var kind = source.Numbers.Read(cell, out double size);
        if (kind == CellKind.Gap || source.Missing.MarkBeside(cell, size))
            return double.NaN;
        if (!(Math.Abs(size) <= ReadingsBuilder.MaxMagnitude))
            throw source.BadNumber(cell, kind, Name, line);
        string? rule = Kind switch
        {
            SizeKind.KnownError when size <= 0 => "a known error is a standard deviation above 0",
            SizeKind.Trials when size < 0 || !double.IsInteger(size) => "a number of trials is a whole number from 0 up",
            SizeKind.Exposure when size < 0 => "an exposure cannot be negative",
            _ => null,
        };
        return rule is null ? size : throw source.File.Error(
            line,
            $"{rule}, but {InputFile.Quote(Name)} is {cell}. Correct it, or if it marks a gap, pass it to --missing.");
    }

    /// <summary>Checks that a table has no other use for it.</summary>
    /// <param name="table">The table.</param>
    /// <param name="taken">The columns that are named as the places, the times or the readings.</param>
    /// <returns>Its position.</returns>
    public int In(TextTable table, IEnumerable<int> taken) => table.Column(Name) is var column && !taken.Contains(column)
        ? column
        : throw table.HeaderError(
            $"{InputFile.Quote(table.FirstRow[column])} holds the places, the times or the readings, "
            + $"so it cannot be the {Noun} too. Give {Flag} another column.");
}
