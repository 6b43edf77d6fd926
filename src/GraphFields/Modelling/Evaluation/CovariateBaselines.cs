namespace GraphFields;

/// <summary>What the covariates predict without the graph, from the visible readings of all rows.</summary>
internal static class CovariateBaselines
{
    /// <summary>Adds <c>class</c> if there is a category, and <c>regression</c> if there is any covariate.</summary>
    /// <param name="sheet">The hidden readings.</param>
    /// <param name="first">The first of them that was hidden from this data.</param>
    /// <param name="visible">The data.</param>
    /// <param name="areVisible">Whether the hidden readings are in the data, and each must be left out in turn.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void AddTo<TVertex>(
        ScoreSheet sheet, int first, Dataset<TVertex> visible, bool areVisible, CancellationToken cancellation)
        where TVertex : notnull
    {
        var covariates = visible.Covariates;
        if (covariates.Names.Count == 0 || visible.Readings.Count == 0)
            return;
        var totals = new RateTotal[visible.Graph.VertexCount];
        foreach (var reading in sheet.Exposures.Of(visible.Readings))
            totals[reading.Vertex] += new RateTotal(reading.Value, reading.Size, Count: 1);

        string? category = covariates.Names.FirstOrDefault(name => covariates.Levels(name) is not null);
        var classMean = category is null ? null : ClassMean(covariates, category, totals);
        var regression = new PlainRegression(covariates, totals, cancellation);
        for (int i = first; i < sheet.Hidden.Count; i++)
        {
            var reading = sheet.Hidden[i];
            var own = areVisible ? new RateTotal(reading.Value, sheet.Sizes[i], Count: 1) : default;
            if (classMean is not null)
                sheet.Set("class", i, classMean(reading.Vertex, own));
            sheet.Set("regression", i, regression.At(reading.Vertex, own));
        }
    }

    /// <summary>Without some of a vertex's readings: the mean of its level, or of all if that is unknown or unread.</summary>
    private static Func<int, RateTotal, double> ClassMean(Covariates covariates, string category, RateTotal[] totals)
    {
        double[] levels = covariates.Values(category).ToArray();
        var byLevel = new RateTotal[covariates.Levels(category)!.Count];
        RateTotal all = default;
        foreach (var (vertex, total) in totals.Index())
        {
            all += total;
            if (!double.IsNaN(levels[vertex]))
                byLevel[(int)levels[vertex]] += total;
        }

        return (vertex, unused) => !double.IsNaN(levels[vertex]) && byLevel[(int)levels[vertex]] - unused is { Count: > 0 } others
            ? others.Rate
            : (all - unused).Rate;
    }
}

/// <summary>Some readings together.</summary>
/// <param name="Sum">Their sum.</param>
/// <param name="Size">The sum of their exposures or trials; without those, their number.</param>
/// <param name="Count">Their number.</param>
internal readonly record struct RateTotal(double Sum, double Size, int Count)
{
    public double Rate => Sum / Size;

    public static RateTotal operator +(RateTotal one, RateTotal other) =>
        new(one.Sum + other.Sum, one.Size + other.Size, one.Count + other.Count);

    public static RateTotal operator -(RateTotal one, RateTotal other) =>
        new(one.Sum - other.Sum, one.Size - other.Size, one.Count - other.Count);
}
