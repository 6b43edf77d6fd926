using static System.FormattableString;

namespace GraphFields;

/// <summary>Fits independent rows under each candidate family, and then weighs the winner's parameters.</summary>
internal sealed class RowFitting<TVertex>(RowProblem<TVertex> problem, bool byHoles)
    where TVertex : notnull
{
    private readonly Dataset<TVertex> data = problem.Data;
    private readonly LaplaceFitting<TVertex> laplace = new(problem);

    /// <summary>Which families were compared, for the user; empty if there was only one.</summary>
    public List<string> Notes { get; } = [];

    public IndependentModel<TVertex> Run()
    {
        var wanted = problem.Options.WantedFamily;

        // No other family takes an exposure or trials, so they are no reason to refuse a field that is described.
        bool chooses = wanted == Family.Automatic || (problem.Options.Family is null && data.Sizes is not null);
        var cost = new GraphCost(data.Graph.Topology, cancellation: problem.Cancellation);
        var fit = chooses ? Choose(FamilyChoice.Candidates(data.Readings, data.Sizes, cost)) : Fit(wanted);
        if (problem.Options.Uncertainty == ParameterUncertainty.PlugIn)
            return fit.PlugIn;
        var model = fit.Full();

        // Leave-one-out errors need exact variances, and say little of a raster's wide holes.
        bool calibrates = model is { LikelihoodFit: not null, Field.Engine: not FieldEngine.Iterative, Rows.Law.IsGaussian: true }
            && !problem.Options.DescribesField;
        return calibrates && RowTails.Of(model, data, problem.Cancellation) is { } tails
            ? model.With(model.Rows with { Law = model.Rows.Law with { Tails = tails } }, model.IsNonNegative)
            : model;
    }

    private RowFit<TVertex> Fit(Family family) => family switch
    {
        GaussianFamily gaussian when !problem.Options.Bym2 && data.Sizes is null =>
            new GaussianFitting<TVertex>(problem, byHoles).Run(gaussian),
        GaussianFamily or LatentFamily => laplace.Run(family),
        _ => throw new GraphFieldsException($"The family \"{family}\" cannot be fitted. Derive it from LatentFamily."),
    };

    private RowFit<TVertex> Choose(Family[] candidates)
    {
        if (candidates is [var only])
            return Fit(only);
        (RowFit<TVertex> Fit, double[] Scores)? standing = null;
        GraphFieldsException? failure = null;
        List<string> compared = [];
        foreach (var family in candidates)
        {
            try
            {
                // The best of dozens of forms flatters a family, and costs dozens of fits, so only the winner gets a search.
                var fit = family is GaussianFamily gaussian && !problem.Options.Bym2
                    ? new GaussianFitting<TVertex>(problem.WithoutSearch(), byHoles: false).Run(gaussian)
                    : Fit(family);
                double[] scores = FamilyChoice.Scores(fit.PlugIn, data, problem.Cancellation);
                compared.Add(Invariant($"{family} {scores.Average():0.000}"));
                if (standing is not { } known || FamilyChoice.Beats(family, scores, known.Fit.PlugIn.Family, known.Scores))
                    standing = (fit, scores);
            }
            catch (GraphFieldsException unsuitable)
            {
                failure ??= unsuitable;
            }
        }

        if (standing is not { Fit: var winner })
            return candidates.Contains(Family.Gaussian) ? Fit(Family.Gaussian) : throw failure!;
        Notes.Add($"The family is {winner.PlugIn.Family}. Mean log score of each reading from the others: "
            + $"{string.Join(", ", compared)}.");
        return winner.PlugIn.Family is LatentFamily || problem.Options.Bym2 ? winner : Fit(winner.PlugIn.Family);
    }
}
