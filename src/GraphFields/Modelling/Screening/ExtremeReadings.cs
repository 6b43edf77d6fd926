namespace GraphFields;

/// <summary>Finds readings beyond a break: in all the readings, in the sensors' extremes, and in each sensor's own.</summary>
/// <param name="sheet">The readings.</param>
/// <param name="witnesses">Clears suspects.</param>
/// <param name="known">What a model was fitted to, if the readings are given to one.</param>
/// <param name="rule">What any break must be.</param>
internal sealed class ExtremeReadings(ScreenSheet sheet, Witnesses witnesses, ReadingRange? known, BreakRule rule)
{
    /// <summary>
    /// This many rows show what the network can do, so that a surge of more than its range is absurd even if shared.
    /// </summary>
    private const int ManyRows = 20;

    /// <summary>Where more of the new readings pass a model's fence, it is the model that does not suit them.</summary>
    private const double MostBeyondKnown = 0.1;

    /// <summary>A sensor with this many readings has shown its range, and one that passes it by this many more is wild.</summary>
    private const int LongHistory = 100;
    private const double OwnRanges = 3;

    /// <summary>Every sensor's own readings are tested, so each has fewer false alarms.</summary>
    private const double OwnFalseAlarms = 1e-6;

    /// <summary>
    /// A sensor is wrong throughout a stretch with this many readings beyond all others', and this share of them.
    /// </summary>
    private const int LeastStretch = 5;
    private const double StretchShare = 0.25;

    /// <summary>
    /// Where all the readings end. A sensor's readings are not independent, so the tail is no lighter than that of the sensors'
    /// levels: the busiest road may be far above the next every day.
    /// </summary>
    public static TailEnd? EndOfAll(ScreenSheet sheet, Tail tail, Side side, BreakRule rule)
    {
        var levels = sheet.ReadRows > 1 ? new Tail(sheet.SensorQuantiles(0.5), side) : null;
        return tail.End(levels?.IsLogarithmic == tail.IsLogarithmic ? rule with { LeastScale = levels.Scale() } : rule);
    }

    public void MarkAmongAll(Side side)
    {
        var tail = new Tail(sheet.Values, side);
        if (tail.End(rule) is { } first && Beyond(first, side).Count > 0)
            MarkAll(witnesses.Unsupported(Beyond(EndOfAll(sheet, tail, side, rule)!.Value, side), tail));
    }

    /// <summary>New readings may be too few to judge each other, as a live feed's are.</summary>
    public void MarkBeyondKnown(Side side)
    {
        var suspects = known is null ? [] : Beyond(known.End(side), side);
        if (suspects.Count > 0 && suspects.Count <= Math.Max(MostBeyondKnown * sheet.Values.Length, 1))
            MarkAll(witnesses.Unsupported(suspects, new(sheet.Values, side)));
    }

    /// <summary>
    /// A sensor on another scale may fill the gap with its own readings, but not that between its extreme and the others'.
    /// </summary>
    public void MarkAmongSensors(Side side)
    {
        int[] extremes = Array.ConvertAll(sheet.Sensors, vertex => Outermost(vertex, side));
        double[] values = Array.ConvertAll(extremes, place => sheet.Values[place]);
        var tail = new Tail(values, side);
        if (tail.End(rule) is not { } first || !Array.Exists(values, value => (int)side * value > first.Fence))
            return;
        var end = tail.End(rule with { LeastScale = Swing(side, tail.IsLogarithmic) })!.Value;
        List<Suspect> suspects = [];
        foreach (int place in extremes)
            Add(suspects, place, end, side, Tail.AbsurdRanges);
        foreach (var suspect in witnesses.Unsupported(suspects, tail, acrossRows: true))
        {
            MarkSensor(
                sheet.VertexOf(suspect.Place), isBeyond: place => (int)side * sheet.Values[place] > end.Edge,
                isWild: place => (int)side * sheet.Values[place] > end.Fence);
        }
    }

    /// <summary>A quiet road's wild reading may be an ordinary one for a busy road.</summary>
    public void MarkAmongOwn(Side side)
    {
        var ownRule = rule with { LeastRanges = OwnRanges, FalseAlarms = OwnFalseAlarms };
        List<Suspect> suspects = [];
        foreach (int vertex in sheet.Sensors)
        {
            var own = sheet.ValuesOf(vertex);
            if (own.Length < LongHistory || !MayBreak(own, side) || new Tail(own, side).End(ownRule) is not { } end)
                continue;
            foreach (int place in sheet.PlacesOf(vertex))
            {
                if ((int)side * sheet.Values[place] > end.Fence)
                    suspects.Add(SuspectAt(place, end, side, Tail.AbsurdRanges));
            }
        }

        if (suspects.Count > 0)
            MarkAll(witnesses.Unsupported(suspects, new(sheet.Values, side)));
    }

    /// <summary>A quick look that spares most sensors a sort: the ordinary values reach at least to the median.</summary>
    private static bool MayBreak(ReadOnlySpan<double> own, Side side)
    {
        const int Glance = 15;
        var (bottom, top) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in own)
            (bottom, top) = (double.MinNative(bottom, (int)side * value), double.MaxNative(top, (int)side * value));
        double median = (int)side * ScreenSheet.Quantile(Tail.SortedSample(own, Glance), 0.5);
        return top - median > OwnRanges * (median - (side == Side.High ? Math.Min(bottom, 0) : bottom));
    }

    private List<Suspect> Beyond(TailEnd end, Side side)
    {
        List<Suspect> suspects = [];
        double[] values = sheet.Values;
        for (int place = 0; place < values.Length; place++)
        {
            if (!((int)side * values[place] > end.Fence))
                continue;
            bool isWellKnown = sheet.ReadRows >= ManyRows && sheet.Graph.Degree(sheet.VertexOf(place)) > 0;
            Add(suspects, place, end, side, isWellKnown ? 1 : Tail.AbsurdRanges);
        }

        return suspects;
    }

    /// <summary>Adds a reading that is beyond the fence, unless the model was fitted to the like of it.</summary>
    private void Add(List<Suspect> suspects, int place, TailEnd end, Side side, double absurdRanges)
    {
        if ((int)side * sheet.Values[place] > Math.Max(end.Fence, known?.End(side).Edge ?? end.Fence))
            suspects.Add(SuspectAt(place, end, side, absurdRanges));
    }

    private Suspect SuspectAt(int place, TailEnd end, Side side, double absurdRanges)
    {
        double excess = ((int)side * sheet.Values[place]) - end.Edge;
        return new(place, excess, excess > absurdRanges * end.Range);
    }

    private int Outermost(int vertex, Side side)
    {
        var places = sheet.PlacesOf(vertex);
        var (outermost, top) = (places[0], double.NegativeInfinity);
        foreach (int place in places)
        {
            if ((int)side * sheet.Values[place] > top)
                (outermost, top) = (place, (int)side * sheet.Values[place]);
        }

        return outermost;
    }

    /// <summary>
    /// How far the steadier sensors' readings go beyond their medians. Speeds have a ceiling, so one road's is like another's.
    /// Volumes swing widely, and one road may have several times another's.
    /// </summary>
    private double Swing(Side side, bool isLogarithmic)
    {
        double[] swings =
        [
            .. sheet.SensorQuantiles(side == Side.High ? 0.9 : 0.1)
                .Zip(sheet.SensorQuantiles(0.5), (far, median) => Math.Abs(isLogarithmic ? Math.Log(far / median) : far - median))
                .Where(double.IsFinite).Order(),
        ];
        return swings.Length == 0 ? 0 : ScreenSheet.Quantile(swings, 0.25);
    }

    /// <summary>Marks a stretch in which the sensor is wrong, with its readings that look right; or else its wild ones.</summary>
    private void MarkSensor(int vertex, Func<int, bool> isBeyond, Func<int, bool> isWild)
    {
        int[] places = [.. sheet.PlacesOf(vertex).ToArray().Where(place => !double.IsNaN(sheet.Values[place]))];
        int[] beyond = [.. Enumerable.Range(0, places.Length).Where(i => isBeyond(places[i]))];
        var (first, last) = (beyond[0], beyond[^1]);
        if (beyond.Length < LeastStretch || beyond.Length < StretchShare * (last - first + 1))
        {
            foreach (int place in places.Where(isWild))
                sheet.Mark(place, WildCause.Extreme);
            return;
        }

        // Flows look like speeds at night, so the stretch takes in an end of the data that is no longer than its own lulls.
        int lull = beyond.Zip(beyond.Skip(1), (earlier, later) => later - earlier).Max();
        foreach (int place in places[(first < lull ? 0 : first)..(places.Length - last <= lull ? places.Length : last + 1)])
            sheet.Mark(place, WildCause.WrongSensor);
    }

    private void MarkAll(List<Suspect> suspects)
    {
        HashSet<int> places = [.. suspects.Select(suspect => suspect.Place)];
        foreach (int vertex in places.Select(sheet.VertexOf).Distinct())
            MarkSensor(vertex, places.Contains, places.Contains);
    }
}
