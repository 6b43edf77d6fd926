namespace GraphFields;

/// <summary>What one model's screen found in a dataset.</summary>
internal sealed record ScreenResult<TVertex>(ReadingScreen Screen, ScreenedData<TVertex> Result)
    where TVertex : notnull;

/// <summary>What a fit or a model does about wild readings. A model without one uses every reading, and looks at none.</summary>
/// <param name="SetsAside">Whether they become gaps, or are only named.</param>
/// <param name="Range">What the model was fitted to, if that is known.</param>
internal sealed record ReadingScreen(bool SetsAside, ReadingRange? Range = null)
{
    /// <summary>Whether they go unnamed, as in the folds of an evaluation, which names them once.</summary>
    public bool IsSilent { get; init; }

    /// <summary>The screen that some options ask for; null if it would neither do nor say anything.</summary>
    public static ReadingScreen? For<TVertex>(Dataset<TVertex> data, ModelOptions options)
        where TVertex : notnull
    {
        bool setsAside = SetsAsideUnder(options.Outliers, otherwise: options.Family is null && options.LeavesFieldOpen(data));
        return options.NamesOutliers ? new(setsAside) : new ReadingScreen(setsAside).Silent();
    }

    public static bool SetsAsideUnder(OutlierHandling handling, bool otherwise) => handling switch
    {
        OutlierHandling.Automatic => otherwise,
        OutlierHandling.SetAside => true,
        OutlierHandling.Keep => false,
        _ => throw new ArgumentOutOfRangeException(nameof(handling), "The handling of outliers is not one of those listed."),
    };

    /// <summary>The same without warnings; null if that leaves it nothing to do.</summary>
    public ReadingScreen? Silent() => SetsAside ? this with { IsSilent = true } : null;

    /// <summary>Fits a model to what is kept, and gives it this screen with the range of those readings.</summary>
    public Model<TVertex> Fit<TVertex>(Dataset<TVertex> data, Covariates covariates, Func<Dataset<TVertex>, Model<TVertex>> fit)
        where TVertex : notnull
    {
        var sheet = WildSearch.Run(data, covariates.On(data.Graph), known: null);
        var screened = Result(data, sheet, doubt: () => null);
        var rule = WildSearch.RuleFor(sheet, data.IsRaster);
        var fitted = this with { Range = data.Sizes is null ? ReadingRange.Of(sheet, rule, covariates.Names.Count == 0) : null };
        var warnings = screened.Warnings;
        data.LastScreened = new(fitted, screened);
        return fit(screened.Kept).WithScreen(fitted, warnings);
    }

    /// <summary>Screens data by themselves.</summary>
    public ScreenedData<TVertex> Apply<TVertex>(Dataset<TVertex> data, Covariates covariates)
        where TVertex : notnull => Result(data, WildSearch.Run(data, covariates.On(data.Graph), known: null), doubt: () => null);

    /// <summary>Screens data that are given to a model, and are on its graph.</summary>
    public ScreenedData<TVertex> Apply<TVertex>(Dataset<TVertex> data, Model<TVertex> model)
        where TVertex : notnull
    {
        if (data.Readings.Count == 0)
            return new(data);
        if (data.LastScreened is { } last && ReferenceEquals(last.Screen, this))
            return last.Result;
        var known = data.Sizes is null ? Range : null;
        var sheet = WildSearch.Run(data, model.Covariates.UpdatedBy(data.Covariates), known);
        var screened = Result(
            data, sheet, () => known is null ? ModelScale.Doubt(model, data, sheet) : known.Doubt(sheet, data.Timeline?.Step));
        data.LastScreened = new(this, screened);
        return screened;
    }

    private ScreenedData<TVertex> Result<TVertex>(Dataset<TVertex> data, ScreenSheet sheet, Func<string?> doubt)
        where TVertex : notnull
    {
        WildReading<TVertex>[] wild =
            sheet.Marks.Count == 0 ? [] : [.. sheet.Marks.Keys.Order().Select(place => new WildReading<TVertex>(
            sheet.RowOf(place), data.Graph.Index[sheet.VertexOf(place)], data.Readings.AllValues[place], sheet.Marks[place]))];
        List<string> Describe()
        {
            List<string> warnings = doubt() is { } warning ? [warning] : [];
            if (wild.Length > 0)
                warnings.AddRange(WildWarnings.Of(data, wild, UsualReading(sheet), SetsAside));
            return warnings;
        }

        return new(SetsAside && wild.Length > 0 ? Unmarked(data, sheet) : data, wild, SetsAside, IsSilent ? () => [] : Describe);
    }

    private static double UsualReading(ScreenSheet sheet)
    {
        const int Enough = 4096;
        var places = Series.Spread(sheet.Values.Length, Enough).Where(place => !sheet.Marks.ContainsKey(place));
        return ScreenSheet.Quantile([.. places.Select(place => sheet.Readings.AllValues[place]).Order()], 0.5);
    }

    private static Dataset<TVertex> Unmarked<TVertex>(Dataset<TVertex> data, ScreenSheet sheet)
        where TVertex : notnull
    {
        Readings Without(Readings table)
        {
            var builder = new ReadingsBuilder();
            for (int row = 0, place = 0; row < table.RowCount; row++)
            {
                foreach (int vertex in table.Vertices(row))
                {
                    if (!double.IsNaN(sheet.Values[place++]))
                        builder.Add(row, vertex, table.AllValues[place - 1]);
                }
            }

            return builder.Build(table.VertexCount, table.RowCount);
        }

        var kept = data.WithReadings(Without(data.Readings));
        return data.Sizes is { } sizes ? kept.WithSizes(sizes.Kind, SizesLeft(sizes.Table, sheet)) : kept;
    }

    /// <summary>
    /// The sizes of a cell that is read several times go with its readings in order, so one that is set aside takes its size with
    /// it. A cell's only size stays, for its estimate.
    /// </summary>
    private static Readings SizesLeft(Readings sizes, ScreenSheet sheet)
    {
        if (sizes.RowCount != sheet.Readings.RowCount)
            return sizes;
        var builder = new ReadingsBuilder();
        for (int row = 0; row < sizes.RowCount; row++)
        {
            var (first, vertices) = (sheet.Row(row).Start.Value, sheet.Readings.Vertices(row).ToArray());
            var sized = sizes.Vertices(row);
            for (int i = 0, read = 0; i < sized.Length; i++)
            {
                while (read < vertices.Length && vertices[read] < sized[i])
                    read++;
                bool isMarked = read < vertices.Length && vertices[read] == sized[i] && sheet.Marks.ContainsKey(first + read++);
                if (!isMarked || i + 1 == sized.Length || sized[i + 1] != sized[i])
                    builder.Add(row, sized[i], sizes.Values(row)[i]);
            }
        }

        return builder.Build(sizes.VertexCount, sizes.RowCount);
    }
}
