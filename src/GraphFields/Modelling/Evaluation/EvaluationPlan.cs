namespace GraphFields;

/// <summary>Which readings are hidden to score a model.</summary>
public enum HoldOutKind
{
    /// <summary>
    /// Holes in a raster, points in a series that has a clock or a temporal model, and otherwise each reading in turn.
    /// </summary>
    Automatic,

    /// <summary>
    /// Each reading in turn, predicted from the others in its row in closed form. The rows are taken as independent, and the
    /// model is fitted once, to everything, so the scores flatter it slightly.
    /// </summary>
    LeaveOneOut,

    /// <summary>Whole sensors, or a raster's cells, a fold at a time.</summary>
    Sensors,

    /// <summary>A random 5% of the readings. In a raster every cell is a sensor, so this is <see cref="Sensors"/>.</summary>
    Points,

    /// <summary>
    /// About 5%, in outages of a twelfth of the period, or of 12 rows without one. In a raster, the cells under moved copies of
    /// its gaps; or if it has none, or more gaps than readings, under rectangles a tenth as long as it each way.
    /// </summary>
    Blocks,

    /// <summary>The last 20% of the rows. From just before each, the next steps are forecast with only the past.</summary>
    Future,
}

/// <summary>What an evaluation hides.</summary>
/// <param name="HoldOut">The kind of mask.</param>
public sealed record EvaluationPlan(HoldOutKind HoldOut = HoldOutKind.Automatic)
{
    /// <summary>For <see cref="HoldOutKind.Sensors"/>: how many folds. Fewer are used if there are fewer sensors.</summary>
    public int Folds { get; init; } = 5;

    /// <summary>For <see cref="HoldOutKind.Future"/>: steps 1 to this are pooled.</summary>
    public int Steps { get; init; } = 1;

    /// <summary>Fixes what is hidden.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// This plan, with the kind of mask that suits the data in the place of <see cref="HoldOutKind.Automatic"/>.
    /// </summary>
    public EvaluationPlan For<TVertex>(Dataset<TVertex> data, ModelOptions? options = null)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(data);
        return HoldOut != HoldOutKind.Automatic ? this : this with
        {
            HoldOut = IsThroughTime(data, options ?? new()) ? HoldOutKind.Points
                : data.IsRaster ? HoldOutKind.Blocks
                : HoldOutKind.LeaveOneOut,
        };
    }

    /// <summary>
    /// Rows that are only numbered are as likely to be replicates, so they go through time only if that is asked for.
    /// </summary>
    internal static bool IsThroughTime<TVertex>(Dataset<TVertex> data, ModelOptions options)
        where TVertex : notnull =>
            options.AsksForTime || (data.Timeline?.Step is not null && options.Time != TimeModel.Independent);
}
