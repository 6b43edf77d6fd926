namespace GraphFields;

/// <summary>An end of some values. Its number turns them so that this end is the top.</summary>
internal enum Side
{
    Low = -1,
    High = 1,
}

/// <summary>What a <see cref="Tail"/> asks of a break, beyond its own rules.</summary>
internal sealed record BreakRule
{
    /// <summary>How often a clean sample with an exponential tail has a break. Lighter tails have far fewer.</summary>
    public double FalseAlarms { get; init; } = 1e-3;

    /// <summary>The least that the tail's scale is taken to be.</summary>
    public double LeastScale { get; init; }

    /// <summary>The least size of a break, in ranges of the values before it.</summary>
    public double LeastRanges { get; init; }

    /// <summary>
    /// Whether values that are not negative may be traffic: they may fall to 0 in a jam, and rise by a good share.
    /// </summary>
    public bool MayBeTraffic { get; init; } = true;
}

/// <summary>Where the ordinary values end. All three are turned by the side, so that beyond is above.</summary>
/// <param name="Edge">The last ordinary value.</param>
/// <param name="Fence">Values beyond this are too far from it.</param>
/// <param name="Range">The range of the ordinary values, from 0 if the tail is one of positive values.</param>
internal readonly record struct TailEnd(double Edge, double Fence, double Range);

/// <summary>
/// One end of a sample, and the test for a break in it: a gap that the values just before it make too unlikely. Above a high
/// threshold, excesses are close to exponential, and a new maximum passes the old by t times the mean of m of them with chance
/// (1 + t/m)^−m. The top of values that are not negative is judged by logarithms, so that even a power law has no break.
/// </summary>
internal sealed class Tail
{
    /// <summary>The excesses that give the scale. More would reach into the body of a few hundred readings.</summary>
    private const int Window = 30;

    /// <summary>The fewest ordinary values that can speak against another.</summary>
    private const int LeastOrdinary = 3;

    /// <summary>
    /// The body is described by one value in this many, within these limits, so that a large sample is not sorted.
    /// </summary>
    private const int SampleStep = 16, LeastSample = 256, MostSample = 4096;

    /// <summary>More values than this beyond a break are a second population, unless they are absurd.</summary>
    private const double MostWild = 0.05, MostAbsurd = 0.2;

    /// <summary>Among a few dozen values, this many may be wild all the same, if each has this many others.</summary>
    private const int FewWild = 3, OthersForEach = 8;

    /// <summary>A smaller break does little harm: in interquartile ranges, and as a share of a positive edge.</summary>
    private const double LeastSpreads = 2, LeastRise = 0.3;

    /// <summary>
    /// Values this large with a tail this heavy may be volumes, and a motorway may carry this many times the busiest side
    /// street's.
    /// </summary>
    private const double LeastVolume = 200, VolumeScale = 0.15, MotorwayRatio = 30;

    /// <summary>A few negative values, which may be wild themselves, do not make the sample a signed one.</summary>
    private const double StrayNegatives = 0.02;

    /// <summary>A sample with no more distinct values than this is coarse, as speed limits are.</summary>
    private const int CoarseValues = 20;

    private readonly double[] values, sample;
    private readonly Side side;
    private readonly double spread;

    /// <param name="all">The values. NaN is left out.</param>
    /// <param name="side">Which end.</param>
    public Tail(ReadOnlySpan<double> all, Side side)
    {
        var (count, negatives) = (0, 0);
        foreach (double value in all)
            (count, negatives) = (count + (double.IsNaN(value) ? 0 : 1), negatives + (value < 0 ? 1 : 0));
        (this.side, IsLogarithmic) = (side, side == Side.High && negatives <= StrayNegatives * count);
        values = Turned(all, count, (int)side, IsLogarithmic ? 0 : double.NegativeInfinity, out int kept);
        Count = kept;
        sample = SortedSample(values.AsSpan(0, Count), Math.Clamp(Count / SampleStep, LeastSample, MostSample));
        int quarter = (sample.Length + 1) / 4;
        spread = Count == 0 ? 0 : sample[^(quarter + 1)] - sample[quarter];
    }

    /// <summary>A break of this many ranges is absurd: the busiest motorway is not so far above the side streets.</summary>
    public static double AbsurdRanges => 100;

    /// <summary>Whether it is the top of the positive values, with zeros left out and scales in logarithms.</summary>
    public bool IsLogarithmic { get; }

    /// <summary>Whether equal values are common enough to be no coincidence.</summary>
    public bool IsCoarse => sample.Distinct().Count() <= Math.Min(CoarseValues, sample.Length / 2);

    private int Count { get; }

    /// <summary>At most that many of the values, ascending. They are spread evenly, and fall in step with no cycle.</summary>
    public static double[] SortedSample(ReadOnlySpan<double> values, int most)
    {
        const double GoldenFraction = 0.6180339887498949;
        var sample = new double[Math.Min(values.Length, most)];
        for (int i = 0; i < sample.Length; i++)
            sample[i] = values[values.Length <= most ? i : (int)((i + (i * GoldenFraction % 1)) * values.Length / most)];
        Array.Sort(sample);
        return sample;
    }

    /// <summary>The mean excess of the outermost values, whether or not they have a break; 0 for a single value.</summary>
    public double Scale() => Count < 2 ? 0 : MeanExcess(Outermost(Window + 1), 0, WindowAfter(0));

    /// <summary>The end of the values before the innermost break, or of them all; null if they are too few to tell.</summary>
    public TailEnd? End(BreakRule rule)
    {
        if (Count < LeastOrdinary)
            return null;
        int mostWild = Math.Max((int)Math.Ceiling(MostWild * Count), Math.Min(FewWild, Count / OthersForEach));
        int deepest = Math.Min(Math.Max(mostWild, (int)(MostAbsurd * Count)), Count - LeastOrdinary);
        double[] top = Outermost(deepest + Window + 1, rule);
        for (int beyond = Math.Min(deepest, top.Length - 1); beyond > 0; beyond--)
        {
            double edge = top[beyond], gap = top[beyond - 1] - edge;
            if (gap <= LeastGap(edge, rule) || (beyond > mostWild && gap <= AbsurdRanges * RangeTo(edge)))
                continue;
            if (EndAt(top, beyond, rule) is var end && top[beyond - 1] > end.Fence)
                return end;
        }

        return EndAt(top, 0, rule);
    }

    /// <summary>The values above a floor, times a sign, at the start of an array of some size.</summary>
    private static double[] Turned(ReadOnlySpan<double> all, int size, double sign, double floor, out int count)
    {
        double[] turned = GC.AllocateUninitializedArray<double>(size);
        int next = 0;
        foreach (double value in all)
        {
            if (value > floor)
                turned[next++] = sign * value;
        }

        count = next;
        return turned;
    }

    private TailEnd EndAt(double[] top, int beyond, BreakRule rule)
    {
        double edge = top[beyond];
        int window = Math.Min(WindowAfter(beyond), top.Length - 1 - beyond);
        double scale = Math.Max(Math.Max(MeanExcess(top, beyond, window), Resolution(top, beyond, window)), rule.LeastScale);
        double reach = scale * window * (Math.Pow(rule.FalseAlarms, -1.0 / window) - 1);
        if (IsLogarithmic && rule.MayBeTraffic && edge >= LeastVolume && scale >= VolumeScale)
            reach = Math.Max(reach, Math.Log(MotorwayRatio));
        double fence = Math.Max(IsLogarithmic ? edge * Math.Exp(reach) : edge + reach, edge + LeastGap(edge, rule));
        return new(edge, Math.Min(fence, ReadingsBuilder.MaxMagnitude), RangeTo(edge));
    }

    private int WindowAfter(int beyond) => Math.Min(Window, (Count - beyond + 1) / 2);

    private double RangeTo(double edge) => IsLogarithmic ? edge : edge - sample[0];

    private double LeastGap(double edge, BreakRule rule)
    {
        double least = side == Side.Low && edge <= 0 && rule.MayBeTraffic
            ? -edge
            : Math.Max(LeastSpreads * spread, IsLogarithmic && rule.MayBeTraffic ? LeastRise * edge : 0);
        return Math.Max(least, rule.LeastRanges * RangeTo(edge));
    }

    private double Distance(double upper, double lower) => IsLogarithmic ? Math.Log(upper / lower) : upper - lower;

    private double MeanExcess(double[] top, int first, int window)
    {
        double sum = 0;
        for (int i = first; i < first + window; i++)
            sum += Distance(top[i], top[first + window]);
        return sum / window;
    }

    /// <summary>The finest step among values that may be counts or rounded. Ties hide any scale below it.</summary>
    private double Resolution(double[] top, int first, int window)
    {
        double finest = double.PositiveInfinity, edge = top[first];
        for (int i = first; i < first + window; i++)
            finest = top[i] > top[i + 1] ? Math.Min(finest, Distance(top[i], top[i + 1])) : finest;
        if (double.IsFinite(finest))
            return finest;
        int next = Array.FindLastIndex(sample, value => value < edge);
        return next >= 0 ? Distance(edge, sample[next]) : IsLogarithmic ? Math.Log(2) : Math.Max(Math.Abs(edge), 1);
    }

    /// <summary>
    /// Up to that many of the outermost values, descending. Given a rule, it stops a window after the last place where a break
    /// could be: any gap among the values is within one among the sample's.
    /// </summary>
    private double[] Outermost(int most, BreakRule? rule = null)
    {
        int innermost = sample.Length - 1, limit = (int)(sample.Length * (1 - (1.5 * MostAbsurd)));
        for (int i = innermost; rule is not null && i > limit; i--)
        {
            if (sample[i] - sample[i - 1] > Math.Min(LeastGap(sample[i - 1], rule), LeastGap(sample[i], rule)))
                innermost = i - 1;
        }

        int last = sample.Length == Count ? 0 : Math.Max(innermost - Window - 1, 0);
        double threshold = sample[last];
        List<double> top = [];
        foreach (double value in values.AsSpan(0, Count))
        {
            if (value > threshold)
                top.Add(value);
        }

        for (int i = last; i < sample.Length && sample[i] == threshold; i++)
            top.Add(threshold);
        top.Sort();
        top.Reverse();
        return [.. top.GetRange(0, Math.Min(top.Count, most))];
    }
}
