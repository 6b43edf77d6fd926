using static System.FormattableString;

namespace GraphFields;

/// <summary>The ways of fitting a model. Each has its own objective.</summary>
public enum Estimator
{
    /// <summary>Maximises the penalised likelihood of independent rows.</summary>
    Likelihood,

    /// <summary>Minimises the log score of a raster's readings that are hidden under moved copies of its gaps.</summary>
    Holes,

    /// <summary>Fits levels, profiles and dynamics, and keeps the model that best fills readings that are set aside.</summary>
    Dynamics,
}

/// <summary>How a dataset is to be fitted. It follows from the data's sizes and the options, and never from timings.</summary>
public sealed class FitPlan
{
    private readonly string reason;
    private LikelihoodPlan? details;

    private FitPlan(Estimator estimator, string reason) => (Estimator, this.reason) = (estimator, reason);

    /// <summary>The estimator. Where the dynamics find no memory in the rows, the likelihood takes over.</summary>
    public Estimator Estimator { get; }

    /// <summary>The likelihood of the final fit; null for the other estimators.</summary>
    public Likelihood? Likelihood => details?.Likelihood;

    /// <summary>
    /// The engine of the default model's field; null for the other estimators. A model that wins may need another.
    /// </summary>
    public FieldEngine? Engine => details?.Engine;

    /// <summary>The stages of the search among models, in words; null for the other estimators.</summary>
    public string? Search => details?.Search;

    /// <summary>What the plan gives up, for the user; null if nothing.</summary>
    internal string? Warning { get; private init; }

    /// <summary>The plan in a few lines.</summary>
    public override string ToString() =>
        $"estimator: {Estimator.ToString().ToLowerInvariant()}, since {reason}" + (details is null ? "" : $"\n{details}");

    internal static FitPlan For<TVertex>(Dataset<TVertex> data, ModelOptions options, CancellationToken cancellation)
        where TVertex : notnull
    {
        cancellation.ThrowIfCancellationRequested();
        var plan = Choose(data, options);
        if (plan.Estimator == Estimator.Likelihood && !NeedsLaplace(data, options))
        {
            var field = new RowProblem<TVertex>(data, options, progress: null, cancellation).Field;
            plan.details = LikelihoodPlan.For(data.Graph, data.Readings, field, cancellation);
        }

        return plan;
    }

    /// <summary>The estimator alone, which costs next to nothing.</summary>
    internal static FitPlan Choose<TVertex>(Dataset<TVertex> data, ModelOptions options)
        where TVertex : notnull
    {
        bool hasCovariates = options.FieldFor(data).Covariates.Names.Count > 0;
        Require(options, hasCovariates);
        if (options.Time != TimeModel.Independent && (data.Timeline is not null || options.AsksForTime))
        {
            if (!hasCovariates)
                return new(Estimator.Dynamics, "the rows are a series");
            return new(Estimator.Likelihood, "there are covariates")
            {
                Warning =
                    "A temporal model takes no covariates, so the rows are taken as independent, and their order is not used. "
                    + "Leave the covariates out to use it: each sensor then has a level of its own.",
            };
        }

        if (NeedsLaplace(data, options))
            return new(Estimator.Likelihood, "the rows are independent; the field is integrated out by Laplace's method");
        return data.IsRaster && options.LeavesFieldOpen(data) && data.Graph.CanFitRaster(data.Readings)
            ? new(Estimator.Holes, "the readings are a raster")
            : new(Estimator.Likelihood, data.Readings.RowCount == 1 ? "there is one row" : "the rows are independent");
    }

    private static bool NeedsLaplace<TVertex>(Dataset<TVertex> data, ModelOptions options)
        where TVertex : notnull => options.Bym2 || options.Family is LatentFamily || data.Sizes is not null;

    private static void Require(ModelOptions options, bool hasCovariates)
    {
        if (!Enum.IsDefined(options.Time))
            throw new ArgumentOutOfRangeException(nameof(options), "The model is not one of those listed.");
        if (options.Period < 2)
            throw new GraphFieldsException(Invariant($"A period must have at least 2 rows, and it has {options.Period}."));
        if (options.Time is TimeModel.Stationary or TimeModel.Learned && hasCovariates)
        {
            throw new GraphFieldsException(
                "A temporal model gives each sensor a level of its own, and takes no covariates. "
                + "Leave them out, or use independent rows.");
        }
    }
}
