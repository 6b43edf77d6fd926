namespace GraphFields;

/// <summary>A field fitted to readings by maximum likelihood.</summary>
public sealed class FieldFit<TVertex>
    where TVertex : notnull
{
    internal FieldFit(GraphField<TVertex> field, FittedModel fitted, FitInference inference,
        IReadOnlyList<ModelSummary> compared, IReadOnlyList<string> warnings)
    {
        (Field, Model, Compared, Warnings) = (field, fitted.Summary, compared, warnings);
        (Parameters, Coefficients, Engine) = (inference.Parameters, inference.Coefficients, inference.Engine);
        Converged = fitted.Minimum.End == Numerics.SearchEnd.Converged;
    }

    /// <summary>The fitted field, not yet conditioned on the readings.</summary>
    public GraphField<TVertex> Field { get; }

    /// <summary>The model, with its likelihood, AIC and BIC.</summary>
    public ModelSummary Model { get; }

    /// <summary>The maximised exact log likelihood.</summary>
    public double LogLikelihood => Model.LogLikelihood;

    /// <summary>
    /// The density's parameters, then <c>noise</c> (a variance) unless there is none, and the weights' <c>power</c> if it was
    /// fitted.
    /// </summary>
    public IReadOnlyDictionary<string, ParameterEstimate> Parameters { get; }

    /// <summary>The mean's <c>intercept</c>, and each covariate's coefficient.</summary>
    public IReadOnlyDictionary<string, ParameterEstimate> Coefficients { get; }

    /// <summary>
    /// The models that were compared, best first. On large data they were fitted to a part of it, as their
    /// <see cref="ModelSummary.ReadingCount"/> shows.
    /// </summary>
    public IReadOnlyList<ModelSummary> Compared { get; }

    /// <summary>The engine that evaluated the likelihood.</summary>
    public FieldEngine Engine { get; }

    /// <summary>Whether the search reached a maximum. If not, the fit is the best point that it found.</summary>
    public bool Converged { get; }

    /// <summary>What a user should know: a parameter on a bound, no convergence, too few readings, repaired weights.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
