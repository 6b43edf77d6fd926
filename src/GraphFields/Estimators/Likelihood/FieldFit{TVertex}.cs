using static System.FormattableString;

namespace GraphFields;

/// <summary>A field fitted to readings by maximum likelihood.</summary>
public sealed class FieldFit<TVertex>
    where TVertex : notnull
{
    private readonly FitOptions options;

    internal FieldFit(GraphField<TVertex> field, FitOptions options, FinishedFit fit, FitInference inference,
        IReadOnlyList<ModelSummary> compared, IReadOnlyList<string> notes, IReadOnlyList<string> warnings)
    {
        this.options = options;
        (Field, Model, Approximation) = (field, fit.Fitted.Summary, fit.Approximation);
        (Parameters, Coefficients) = (inference.Parameters, inference.Coefficients);
        (Compared, Notes, Warnings) = (compared, notes, warnings);
        Engine = fit.Uncertainty.Profile.Engine is not FieldEngine.Automatic and var used ? used : field.Engine;
        Converged = fit.Fitted.Minimum.End == Numerics.SearchEnd.Converged;
    }

    /// <summary>The fitted field, not yet conditioned on the readings.</summary>
    public GraphField<TVertex> Field { get; }

    /// <summary>The model, with its likelihood, AIC and BIC.</summary>
    public ModelSummary Model { get; }

    /// <summary>The maximised log likelihood, of the kind that <see cref="ModelSummary.Likelihood"/> names.</summary>
    public double LogLikelihood => Model.LogLikelihood;

    /// <summary>How the likelihood was approximated; null if it is the exact one.</summary>
    public LikelihoodApproximation? Approximation { get; }

    /// <summary>
    /// The density's parameters, then <c>noise</c> (a variance) unless there is none, and the weights' <c>power</c> if it was
    /// fitted.
    /// </summary>
    public IReadOnlyDictionary<string, ParameterEstimate> Parameters { get; }

    /// <summary>The mean's <c>intercept</c>, and each covariate's coefficient.</summary>
    public IReadOnlyDictionary<string, ParameterEstimate> Coefficients { get; }

    /// <summary>
    /// The models that were compared, the winner first. Large data is compared in stages, which are listed from the last, each
    /// best first. <see cref="ModelSummary.Likelihood"/> and <see cref="ModelSummary.ReadingCount"/> tell them apart.
    /// </summary>
    public IReadOnlyList<ModelSummary> Compared { get; }

    /// <summary>The engine that evaluated the likelihood, or the field's own if the likelihood needed none.</summary>
    public FieldEngine Engine { get; }

    /// <summary>Whether the search reached a maximum. If not, the fit is the best point that it found.</summary>
    public bool Converged { get; }

    /// <summary>What the fit did: the stages of a choice on a large graph, and how gaps were corrected.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What a user should know: a parameter on a bound, no convergence, too few readings, repaired weights.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Options for this same model with every parameter fixed. A fit with them searches for nothing, and estimates only the
    /// mean's coefficients.
    /// </summary>
    public FitOptions ToFixedOptions() => options with
    {
        Densities = [Model.Density],
        Operator = Model.Operator,
        Weighting = Model.Weighting,
        EqualVariance = Model.EqualVariance,
        FixedParameters = Parameters.ToDictionary(parameter => parameter.Key, parameter => parameter.Value.Value),
        Likelihood = Approximation is not null ? Model.Likelihood
            : options.IsApproximate ? Likelihood.Automatic : options.Likelihood,
    };

    /// <summary>The model, its likelihood, and a line for each estimate and each warning.</summary>
    public override string ToString() => string.Join('\n', (string[])
    [
        Model.ToString(),
        Invariant($"log likelihood {LogLikelihood:F2} ({Model.Likelihood.ToString().ToLowerInvariant()}) ")
            + Invariant($"of {Model.ReadingCount:N0} readings"),
        .. Parameters.Concat(Coefficients).Select(estimate => $"{estimate.Key} = {estimate.Value}"),
        .. Warnings.Select(warning => $"warning: {warning}"),
    ]);
}
