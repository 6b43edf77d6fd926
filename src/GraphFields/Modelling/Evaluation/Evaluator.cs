using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// The one loop of every evaluation: for each mask, get a model of what stays visible, and score what is hidden.
/// </summary>
internal static class Evaluator
{
    /// <param name="design">The data and their masks.</param>
    /// <param name="modelFor">Gives the model for one mask.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="screen">
    /// Screens all the data. Readings that it sets aside are no truth, and are not scored. It has no say in a fit,
    /// which screens only what is visible to it.
    /// </param>
    public static Evaluation Run<TVertex>(
        MaskDesign<TVertex> design, Func<Fold<TVertex>, Model<TVertex>> modelFor, CancellationToken cancellation,
        Func<Dataset<TVertex>, ScreenedData<TVertex>>? screen = null)
        where TVertex : notnull
    {
        var screened = screen?.Invoke(design.Data) ?? new(design.Data);
        var sheet = new ScoreSheet(new(screened.Kept.Sizes));
        sheet.Warnings.AddRange([.. screened.Warnings, .. design.Warnings]);
        foreach (var (index, mask) in design.Masks.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var visible = design.Data.WithReadings(mask.Visible(design.Data.Readings));
            string? name = design.Masks.Length > 1 ? Invariant($"fold {index + 1} of {design.Masks.Length}") : null;
            var model = modelFor(new(visible, name, sheet.Warnings));
            if (model is IndependentModel<TVertex> { Field.IsPosterior: true })
            {
                throw new ArgumentException(
                    "The field has already seen readings, which may be the hidden ones. Evaluate it before conditioning.");
            }

            int first = sheet.Hidden.Count;
            mask.Score(model, screened.Kept, visible, sheet, cancellation);
            if (mask is EachReadingMask && sheet.Exposures.AreGiven)
                LeaveRatesOut(screened.Kept, sheet);

            // A regression that a wild reading has bent would be a straw man.
            var sound = screened.SetAside.Count == 0 ? visible : screened.Kept.WithReadings(mask.Visible(screened.Kept.Readings));
            CovariateBaselines.AddTo(sheet, first, sound, areVisible: mask is EachReadingMask, cancellation);
        }

        string unscored = screened.SetAside.Count == 0
            ? ""
            : $", with {ScoreSheet.Plural(screened.SetAside.Count, "wild reading")} left out of the scores";
        return sheet.Total(count => design.Describe(count) + unscored)
            ?? throw new GraphFieldsException("There are too few readings to hide any. Add rows.");
    }

    /// <summary>
    /// Chooses and fits a model afresh for each mask, so that no hidden reading has a say in its own prediction.
    /// </summary>
    public static Func<Fold<TVertex>, Model<TVertex>> Refitting<TVertex>(
        ModelOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
        where TVertex : notnull => fold =>
        {
            var named = progress is null || fold.Name is null ? progress : new FoldProgress(progress, fold.Name);
            var model = fold.Visible.Fit(options with { NamesOutliers = false }, named, cancellation);
            fold.Warnings.AddRange(model.Warnings);
            return model;
        };

    /// <summary>Scores a posterior on the true values in the cells that its data do not read.</summary>
    public static Evaluation Against<TVertex>(Posterior<TVertex> known, Readings truth, CancellationToken cancellation)
        where TVertex : notnull
    {
        var (data, sheet) = (known.Data, new ScoreSheet(new(known.Data.Sizes)));
        if (truth.RowCount != known.RowCount)
        {
            throw new GraphFieldsException(
                Invariant($"The true values have {truth.RowCount} rows, and the data {known.RowCount}. ")
                + "Give them in the same rows.");
        }

        var cycle = Cycle.Of(data.Times, data.Timeline?.Step is null ? (int?)known.Model.Period : null);
        var mask = new CellMask((row, vertex) => data.Readings.Vertices(row).BinarySearch(vertex) < 0)
        {
            Past = data.Timeline is null ? null : new(data.Times, cycle),
            HasNearest = true,
        };
        mask.Score(known, truth, sheet, cancellation);
        CovariateBaselines.AddTo(sheet, first: 0, data, areVisible: false, cancellation);
        return sheet.Total(count => $"{ScoreSheet.Plural(count, "true value")} predicted")
            ?? throw new GraphFieldsException("Every true value is in a cell that the data read, so there is nothing to score.");
    }

    /// <summary>Makes the baselines of leave-one-out rates, each without its own reading's count and size.</summary>
    private static void LeaveRatesOut<TVertex>(Dataset<TVertex> data, ScoreSheet sheet)
        where TVertex : notnull
    {
        var rates = new Baselines(data.Graph.Topology, data.Readings, sheet.Exposures);
        foreach (var (i, reading) in sheet.Hidden.Index())
        {
            if (i == 0 || reading.Row != sheet.Hidden[i - 1].Row)
                rates.MoveTo(reading.Row);
            var (mean, neighbours) = rates.At(reading.Vertex, reading.Value, hiddenCount: 1, sheet.Sizes[i]);
            sheet.Set("mean", i, mean);
            sheet.Set("neighbours", i, neighbours);
        }
    }

    private sealed class FoldProgress(IProgress<FitProgress> target, string fold) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => target.Report(value with { Stage = $"{fold}: {value.Stage}" });
    }
}

/// <summary>What a mask leaves to fit a model to.</summary>
/// <param name="Visible">The data without the hidden readings.</param>
/// <param name="Name">Which of several masks it is; null for the only one.</param>
/// <param name="Warnings">Gets the warnings of a fit.</param>
internal sealed record Fold<TVertex>(Dataset<TVertex> Visible, string? Name, List<string> Warnings)
    where TVertex : notnull;
