using static System.FormattableString;

namespace GraphFields;

/// <summary>What a model remembers of the readings that it was fitted to, less any wild ones, to judge new readings by.</summary>
/// <param name="Lowest">The lowest.</param>
/// <param name="Highest">The highest.</param>
/// <param name="LowFence">A reading below this would have been wild among them.</param>
/// <param name="HighFence">And one above this.</param>
/// <param name="Low">Where the bulk of them begins.</param>
/// <param name="High">Where it ends.</param>
/// <param name="Quietest">The least upper quartile of any well-read row.</param>
internal sealed record ReadingRange(
    double Lowest, double Highest, double LowFence, double HighFence, double Low, double High, double Quietest)
{
    /// <summary>The share of the readings at each end that is outside the bulk, and the sample that finds it.</summary>
    private const double Outside = 0.005;
    private const int Sample = 4096, RowSample = 32;

    /// <summary>Fewer readings than this give no range, and raise no doubt about one.</summary>
    private const int LeastReadings = 5;

    /// <summary>
    /// New readings are implausible if this share of them lie well outside the bulk. No jam puts so many above it.
    /// </summary>
    private const double ImplausibleShare = 1.0 / 3;

    /// <summary>Well outside is by this share of the bulk's top, or of the width of a bulk that has both signs.</summary>
    private const double Margin = 0.2, SignedMargin = 1;

    /// <summary>
    /// New readings are implausibly low if the top of their bulk is below this share of the quietest row's upper quartile. A few
    /// rows may all be jammed, but not as many as this. Nor may a whole day, whose top is not far below that of the bulk either.
    /// </summary>
    private const double JammedShare = 0.3, LastingShare = 0.8;
    private const int LastingRows = 100;

    /// <summary>Whether the numbers are in the order that <see cref="Of"/> gives them in.</summary>
    public bool IsOrdered() => LowFence <= Lowest && Lowest <= Low && Low <= High && High <= Highest && Highest <= HighFence;

    /// <summary>The range of the readings on a sheet that are not marked; null if they are too few.</summary>
    /// <param name="sheet">The readings.</param>
    /// <param name="rule">What a break must be.</param>
    /// <param name="hasFences">False where new covariates may put a reading anywhere.</param>
    public static ReadingRange? Of(ScreenSheet sheet, BreakRule rule, bool hasFences)
    {
        double[] sample = ScreenSheet.SortedSample(sheet.Values, Sample);
        if (sample.Length < LeastReadings)
            return null;
        var (lowest, highest) = (sample[0], sample[^1]);
        foreach (double value in sheet.Values)
            (lowest, highest) = (value < lowest ? value : lowest, value > highest ? value : highest);

        // Readings beyond a break that was borne out leave no telling where a fence would be.
        double Fence(Side side, double outermost) => (int)side
            * (hasFences && ExtremeReadings.EndOfAll(sheet, new(sheet.Values, side), side, rule) is { } end
                ? end.Fence + ((int)side * outermost > end.Edge ? Tail.AbsurdRanges * (highest - lowest) : 0)
                : ReadingsBuilder.MaxMagnitude);
        return new(
            lowest, highest, Math.Min(Fence(Side.Low, lowest), lowest), Math.Max(Fence(Side.High, highest), highest),
            ScreenSheet.Quantile(sample, Outside), ScreenSheet.Quantile(sample, 1 - Outside), QuietestRow(sheet));
    }

    /// <summary>The warning for readings that are on another scale than a model's.</summary>
    public static string Implausible(string evidence) =>
        $"The readings are implausible under this model: {evidence}. If they are in other units, as km/h are for a model of mph, "
        + "convert them. Otherwise fit a model to these readings.";

    /// <summary>One end, turned by its side.</summary>
    public TailEnd End(Side side) =>
        side == Side.High ? new(Highest, HighFence, Highest - Lowest) : new(-Lowest, -LowFence, Highest - Lowest);

    /// <summary>A warning if the readings on a sheet that are not marked are, as a whole, unlike these; else null.</summary>
    public string? Doubt(ScreenSheet sheet, TimeSpan? step)
    {
        double[] sample = ScreenSheet.SortedSample(sheet.Values, Sample);
        if (sample.Length < LeastReadings)
            return null;
        double margin = Low >= 0 ? Margin * High : SignedMargin * (High - Low), floor = Math.Min(Low, 0) - margin;
        double share = (double)sample.Count(value => value > High + margin || value < floor) / sample.Length;
        double top = ScreenSheet.Quantile(sample, 1 - Outside);
        string fitted = $"it was fitted to readings from {WildWarnings.Plain(Lowest)} to {WildWarnings.Plain(Highest)}";
        if (share >= ImplausibleShare)
            return Implausible(Invariant($"{fitted}, and {100 * share:F0}% of these lie well outside that"));
        bool lastsADay = sheet.ReadRows >= LeastReadings && step?.TotalDays * sheet.ReadRows >= 1;
        double least = Quietest * (lastsADay || sheet.ReadRows >= LastingRows ? LastingShare : JammedShare);
        return Low >= 0 && top < Math.Max(least, lastsADay ? JammedShare * High : 0)
            ? Implausible($"{fitted}, and nearly all of these are at most {WildWarnings.Plain(top)}")
            : null;
    }

    private static double QuietestRow(ScreenSheet sheet)
    {
        double quietest = double.PositiveInfinity;
        for (int row = 0; row < sheet.Readings.RowCount; row++)
        {
            var values = sheet.Values.AsSpan(sheet.Row(row));
            bool isWellRead = 2L * values.Length * sheet.ReadRows >= sheet.Values.Length;
            if (isWellRead && ScreenSheet.SortedSample(values, RowSample) is [_, ..] sample)
                quietest = Math.Min(quietest, ScreenSheet.Quantile(sample, 0.75));
        }

        return double.IsFinite(quietest) ? quietest : 0;
    }
}
