using System.Collections.ObjectModel;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Independent rows, ready to be fitted under any family.</summary>
internal sealed class RowProblem<TVertex>
    where TVertex : notnull
{
    public RowProblem(
        Dataset<TVertex> data, ModelOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        (Data, Options, Progress, Cancellation) = (data, options, progress, cancellation);
        Field = options.FieldFor(data);
        Covariates = Field.Covariates.On(data.Graph);
        if (Covariates.Names.Count > 0 && data.Readings.Count > 0)
        {
            Encoding = MeanEncoding.Of(Covariates, data.Readings.Sensors(), Field.Intercept);
            RequireRoom(Encoding, data.Readings.Count);
            Field = Field with { Covariates = Encoding.Encode(Covariates).On(data.Graph) };
        }
    }

    public Dataset<TVertex> Data { get; }

    public ModelOptions Options { get; }

    /// <summary>The options for one row's field, whose covariates are plain numbers without gaps.</summary>
    public FitOptions Field { get; private set; }

    /// <summary>The covariates as they were given.</summary>
    public Covariates Covariates { get; }

    public MeanEncoding? Encoding { get; }

    public IProgress<FitProgress>? Progress { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>
    /// Where no reading is negative, no estimate or bound is. But a field that the caller describes for plain rows stays exactly
    /// Gaussian, so that it can be checked against a textbook or another program.
    /// </summary>
    public bool IsNonNegative =>
        (Data.Timeline is not null || Options.AsksForTime || !Options.DescribesField) && Data.Readings.IsNonNegative;

    /// <summary>Whether a search can afford the exact likelihood of every form.</summary>
    public bool IsSmall => !new GraphCost(Data.Graph.Topology, cancellation: Cancellation).NeedsStages;

    /// <summary>
    /// The options with equal variance, unless they say otherwise. Another form may give a huge variance to some corner that has no
    /// sensor, and a mean grows exponentially with that where the field is a logarithm.
    /// </summary>
    public FitOptions WithEvenVariance(FitOptions options) =>
        IsSmall && !options.IsApproximate ? options with { EqualVariance = options.EqualVariance ?? true } : options;

    /// <summary>The same problem, with the default form wherever the options leave one open.</summary>
    public RowProblem<TVertex> WithoutSearch()
    {
        var copy = (RowProblem<TVertex>)MemberwiseClone();
        copy.Field = Field.WithoutSearch() with { Weighting = Field.Weighting ?? EdgeWeighting.None };
        return copy;
    }

    /// <summary>The model of the best parameters, whose readings vary around their mean by the given variance.</summary>
    public RowModel<TVertex> Rows(Variant<TVertex> best, ReadingLaw law, double spread) =>
        new(best with { Loadings = [] })
        {
            Law = law,
            Covariates = Covariates,
            Encoding = Encoding is null ? null : Encoding with { Spread = spread },
        };

    /// <summary>The model with the uncertainty of its parameters.</summary>
    /// <param name="best">The model of the best parameters.</param>
    /// <param name="points">The values that they may have.</param>
    /// <param name="names">The names of the points' coefficients.</param>
    /// <param name="freedom">The degrees of freedom of a common scale.</param>
    /// <param name="parameters">The summaries of the parameters.</param>
    /// <param name="isBest">Whether the only point is the best one.</param>
    public RowModel<TVertex> Uncertain(
        RowModel<TVertex> best, WeightedPoint[] points, string[] names, double freedom,
        IEnumerable<KeyValuePair<string, PosteriorSummary>> parameters, bool isBest)
    {
        // The levels of a category that the caller names in a model of their own are fixed effects.
        bool shrinks = best.Encoding?.Terms.Any(term => term.Levels is not null) == true && !Options.DescribesField;
        if (shrinks)
            points = Array.ConvertAll(points, at => at with { Point = CategoryShrinkage.Apply(at.Point, best.Encoding!, names) });

        var summaries = new OrderedDictionary<string, PosteriorSummary>(parameters);
        foreach (var (term, name) in names.Index())
            summaries[name] = PosteriorSummary.OfCoefficient(points, term, freedom);

        // The best field serves, with the work that is already done on it, if nothing has moved it.
        var same = isBest && !shrinks && StudentT.Of(freedom).IsGaussian ? best.Best.Field : null;
        var variants = isBest
            ? [Variant<TVertex>.Of(points[0], Data.Graph, Field, same, Cancellation)]
            : points.Select(TryVariant).OfType<Variant<TVertex>>().ToArray();
        double total = variants.Sum(variant => variant.Weight);
        return best with
        {
            Mixture = Array.ConvertAll(variants, variant => variant with { Weight = variant.Weight / total }),
            Freedom = variants.Length == 0 ? double.PositiveInfinity : StudentT.Of(freedom).Freedom,
            Summaries = new ReadOnlyDictionary<string, PosteriorSummary>(summaries),
        };
    }

    private static void RequireRoom(MeanEncoding encoding, int readings)
    {
        if (encoding.Terms.MaxBy(term => term.Levels?.Length) is { Levels.Length: > 1 and int levels } largest
            && encoding.Terms.Sum(term => term.Columns.Count()) + 1 >= readings)
        {
            throw new GraphFieldsException(
                FormattableString.Invariant($"The category {largest.Name} has {levels} levels among {readings} readings, ")
                + "which leaves nothing to tell the field from. Merge its levels, or leave it out.");
        }
    }

    /// <summary>
    /// The variant of a point; null if it cannot be conditioned on the readings. A field may get another engine than its
    /// likelihood had, and at the edge of a grid that one may run out of digits. The factor is kept for the predictions.
    /// </summary>
    private Variant<TVertex>? TryVariant(WeightedPoint at)
    {
        try
        {
            var variant = Variant<TVertex>.Of(at, Data.Graph, Field, same: null, Cancellation);
            int fullest = Enumerable.Range(0, Data.Readings.RowCount).MaxBy(row => Data.Readings.Vertices(row).Length);
            if (variant.Family is null)
                variant.Field.Prior.Observe(Sites.Of(new AveragedRow(Data.Readings, fullest), at.Point.Noise), Cancellation);
            return variant;
        }
        catch (InvalidModelException)
        {
            return null;
        }
    }
}

/// <summary>A fit under one family.</summary>
/// <param name="PlugIn">The model with its best parameters.</param>
/// <param name="Full">Makes the model with their uncertainty, which only the family that wins needs.</param>
internal sealed record RowFit<TVertex>(IndependentModel<TVertex> PlugIn, Func<IndependentModel<TVertex>> Full)
    where TVertex : notnull;
