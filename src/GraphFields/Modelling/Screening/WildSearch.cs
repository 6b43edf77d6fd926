namespace GraphFields;

/// <summary>
/// Looks for wild readings without a model, since one of them is enough to spoil the choice of a model. It finds only what the
/// data alone rule out; <see cref="Faults"/> finds what a model contradicts.
/// </summary>
internal static class WildSearch
{
    /// <summary>One fault can hide a smaller one, so the search is repeated while it finds any, up to this many times.</summary>
    private const int MostPasses = 4;

    /// <summary>
    /// Readings whose level is this many times the width of their middle 80% vary by under 1%, as pressures do and no traffic
    /// does.
    /// It takes this many to tell, and this many are enough.
    /// </summary>
    private const double SteadyWidths = 50;
    private const int LeastSteady = 10, SteadySample = 256;

    /// <summary>The data's sheet, with its wild readings marked.</summary>
    /// <param name="data">The data.</param>
    /// <param name="covariates">What may explain a reading.</param>
    /// <param name="known">What a model was fitted to, if the readings are given to one.</param>
    public static ScreenSheet Run<TVertex>(Dataset<TVertex> data, Covariates covariates, ReadingRange? known)
        where TVertex : notnull
    {
        var sheet = new ScreenSheet(data.Graph.Topology, data.Readings);
        GapCodes.Mark(sheet, known, data.IsRaster);

        // Successes are bounded by their trials, and their family refuses any that are not.
        if (data.Sizes?.Kind == SizeKind.Trials)
            return sheet;
        if (data.Sizes is { } sizes)
            AllowFor(sizes, sheet);
        var extremes = new ExtremeReadings(sheet, new(sheet, covariates), known, RuleFor(sheet, data.IsRaster));
        for (int pass = 0, marked = -1; pass < MostPasses && sheet.Marks.Count > marked; pass++)
        {
            marked = sheet.Marks.Count;
            foreach (var side in (ReadOnlySpan<Side>)[Side.Low, Side.High])
            {
                extremes.MarkAmongAll(side);
                if (sheet.ReadRows > 1)
                    extremes.MarkAmongSensors(side);
            }
        }

        if (sheet.ReadRows > 1)
            MarkThroughRows(sheet, extremes, mayBeSilent: data.Sizes is null && !data.IsRaster);

        // This comes last, so that the readings that a model was fitted to lose just what they lost then.
        extremes.MarkBeyondKnown(Side.Low);
        extremes.MarkBeyondKnown(Side.High);
        return sheet;
    }

    public static BreakRule RuleFor(ScreenSheet sheet, bool isRaster)
    {
        double[] sample = ScreenSheet.SortedSample(sheet.Values, SteadySample);
        var (low, high) = (ScreenSheet.Quantile(sample, 0.1), ScreenSheet.Quantile(sample, 0.9));
        bool isSteady = sample.Length >= LeastSteady && high > low && low > SteadyWidths * (high - low);
        return new() { MayBeTraffic = !isRaster && !isSteady };
    }

    private static void MarkThroughRows(ScreenSheet sheet, ExtremeReadings extremes, bool mayBeSilent)
    {
        extremes.MarkAmongOwn(Side.High);
        if (Array.Exists(sheet.Values, value => value < 0))
        {
            extremes.MarkAmongOwn(Side.Low);
        }
        else if (mayBeSilent)
        {
            SilentSensors.MarkDead(sheet);
            SilentSensors.MarkFalseZeros(sheet);
        }
    }

    /// <summary>
    /// Puts readings of different sizes on one scale. A count becomes its ratio to what its exposure leads one to expect, with 1
    /// added to that, so that one case in a hamlet is not wild. A reading with a large known error is drawn toward the median.
    /// </summary>
    private static void AllowFor(ReadingSizes sizes, ScreenSheet sheet)
    {
        double[] values = sheet.Values, own = new double[values.Length];
        for (int place = 0, repeat = 0; place < own.Length; place++)
        {
            var (row, vertex) = (sheet.RowOf(place), sheet.VertexOf(place));
            repeat = place > sheet.Row(row).Start.Value && sheet.VertexOf(place - 1) == vertex ? repeat + 1 : 0;
            own[place] = sizes.At(row, vertex, repeat);
        }

        static double Median(IEnumerable<double> some) => ScreenSheet.Quantile([.. some.Where(double.IsFinite).Order()], 0.5);
        bool areErrors = sizes.Kind == SizeKind.KnownError;
        double middle = Median(areErrors ? values : values.Zip(own, (count, exposure) => (Math.Max(count, 0) + 0.5) / exposure));
        double usualError = Median(own);
        for (int place = 0; place < own.Length; place++)
        {
            values[place] = areErrors
                ? middle + ((values[place] - middle) / Math.Max(own[place] / usualError, 1))
                : values[place] / ((middle * own[place]) + 1);
        }
    }
}
