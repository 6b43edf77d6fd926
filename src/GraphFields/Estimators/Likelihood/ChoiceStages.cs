using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Narrows the models down, in up to three stages. An approximate likelihood of all the readings makes a shortlist. The exact
/// likelihood of a part ranks that, with equal variance and powers of the weights, which the approximations cannot try. The
/// exact likelihood of all the readings then decides between the two winners, and about equal variance. Small data needs only the
/// second stage.
/// </summary>
/// <param name="plan">The plan, with all the readings.</param>
/// <param name="densities">The densities, with the default first.</param>
/// <param name="structures">The structures, with the default first.</param>
/// <param name="fitter">Fits by the exact likelihood, and keeps the notes.</param>
/// <param name="isExact">Whether the final fit will be by the exact likelihood.</param>
internal sealed class ChoiceStages(
    LikelihoodPlan plan, DensityChoice[] densities, ModelForm[] structures, ModelFitter fitter, bool isExact)
{
    /// <summary>The densities, and the pairs of operator and weighting, that pass the first stage besides the defaults.</summary>
    private const int ShortlistLength = 2;

    private readonly FitData data = plan.Data;
    private FittedModel[] shortlist = [], onPart = [], finalists = [];

    /// <summary>The stages' models, from the last stage to the first, each best first.</summary>
    public FittedModel[] Ranked => [.. finalists, .. onPart, .. shortlist];

    private bool IsSettled => structures.Length == 1 && densities.Length == 1;

    /// <summary>An approximate fit's only density, if a sparse relative can choose the structure for it.</summary>
    private DensityChoice? Represented => !isExact && densities is [{ IsScout: true }, var only] ? only : null;

    /// <summary>Runs the stages that are needed, the first only if given its fitter. False if there was nothing to do.</summary>
    public bool Run(SpectralFitter? spectral)
    {
        if (spectral is not null && !(Represented is not null && data.Coverage.HasBoundary))
            Shortlist(spectral);

        // Without gaps, Whittle's likelihood is the exact one.
        bool hasMore = structures.Any(form =>
            form.EqualVariance || (data.Options.Weighting is null && form.Weighting.Column is not null));
        if (shortlist.Length > 0 && !data.Coverage.HasBoundary && !(isExact && hasMore))
            return true;

        bool needsTorus = data.Options.Engine == FieldEngine.Fourier || (data.Options.Engine == FieldEngine.Automatic
            && densities.All(density => density.IsScout || density.EngineOn(data.Graph) == FieldEngine.Fourier));
        var sample = SearchSample.Of(plan.ExactData, keepGraph: needsTorus || plan.IsFactorFree);
        if (IsSettled && (sample == plan.ExactData || (shortlist.Length > 0 && !densities[0].IsRational)))
            return shortlist.Length > 0;
        RankOn(sample);
        if (isExact && onPart[0].Chart.Data.Graph != data.Graph && (!IsSettled || shortlist.Length > 0))
            Decide();
        return true;
    }

    /// <summary>The form in which a ranked model gets its final fit.</summary>
    public ModelForm FinalForm(FittedModel model)
    {
        var form = model.Form with { Density = Represented ?? model.Form.Density };
        if (!isExact && form.Power == WeightPower.Fitted)
            form = form with { Weighting = model.Summary.Weighting, Power = WeightPower.Held };
        return structures.All(other => other.EqualVariance) ? form with { EqualVariance = true } : form;
    }

    private static (GraphOperator, EdgeWeighting) OperatorOf(ModelForm form) => (form.Operator, form.Weighting);

    private void Shortlist(SpectralFitter spectral)
    {
        ModelForm[] unequal = [.. structures.Select(form => form with { EqualVariance = false }).DistinctBy(OperatorOf)];
        var choosable = Array.FindAll(densities, density => !density.IsScout);
        try
        {
            shortlist = new ModelSearch(plan, data, choosable, unequal, fitter, spectral).Run();
        }
        catch (InvalidModelException)
        {
            // If the models themselves are at fault, the exact likelihood says so too.
            return;
        }

        string by = data.Coverage.HasBoundary ? "the periodogram against its expectation under the gaps" : "Whittle's likelihood";
        fitter.Notes.Add(IsSettled
            ? $"The exact fit was given a start by {by}."
            : Invariant($"Ranked {shortlist.Length} models on all the readings, by {by}. The best was {shortlist[0].Summary}."));
    }

    private void RankOn(FitData sample)
    {
        var (kept, forms) = (densities, structures);
        if (Represented is not null)
        {
            kept = [new(DensityFamily.Matern, new Dictionary<string, double>(), densities[0].Fixed["nu"])];
            fitter.Notes.Add(
                $"The operator and the weights are chosen with {kept[0]}, which is quicker, in the place of {Represented}.");
        }
        else if (shortlist.Length > 0)
        {
            var best = shortlist.Select(model => model.Form.Density).Where(density => density != densities[0]).Distinct();
            kept = [densities[0], .. best.Take(ShortlistLength)];
        }

        // With gaps, the approximation's values do not compare well between operators.
        if (shortlist.Length > 0 && !data.Coverage.HasBoundary)
        {
            HashSet<(GraphOperator, EdgeWeighting)> best =
                [OperatorOf(structures[0]), .. shortlist.Select(model => OperatorOf(model.Form))
                    .Distinct().Take(ShortlistLength)];
            forms = Array.FindAll(structures, form => best.Contains(OperatorOf(form)));
        }

        try
        {
            onPart = new ModelSearch(plan, sample, kept, forms, fitter).Run();
        }
        catch (InvalidModelException) when (sample != plan.ExactData)
        {
            // A fixed θ can be valid on the graph, but not on a part with another largest degree.
            onPart = new ModelSearch(plan, sample = plan.ExactData, kept, forms, fitter).Run();
        }

        if (!IsSettled && (sample != plan.ExactData || !isExact || shortlist.Length > 0))
        {
            fitter.Notes.Add(
                Invariant($"Ranked {onPart.Length} models by the exact likelihood of {sample.Count:N0} readings")
                + (sample.Graph == data.Graph ? "" : Invariant($" on {sample.Graph.VertexCount:N0} of the vertices"))
                + $". The best was {onPart[0].Summary}.");
        }
    }

    private void Decide()
    {
        fitter.Stage = "comparing the finalists";
        List<FittedModel> tried = [];
        void Try(ModelForm form, double[] point)
        {
            try
            {
                var chart = new ModelChart(data, form.Against(structures[0] with { Density = densities[0] }, data.Options));
                tried.Add(new(chart, new(point, -fitter.Evaluate(chart, point).LogLikelihood, SearchEnd.Stalled)));
            }
            catch (InvalidModelException)
            {
                // The other finalists remain, and so do the earlier stages' models.
            }
        }

        // The part's winner may have a better estimate in the shortlist, which saw all the readings.
        var winner = onPart[0];
        var twin = Array.Find(shortlist, model => winner.Form.Power == WeightPower.Given
            && model.Form.Density == winner.Form.Density && OperatorOf(model.Form) == OperatorOf(winner.Form));
        bool isQuick = plan.Cost.HasQuickLikelihood;
        if (twin is null || isQuick)
            Try(winner.Form, winner.Minimum.Point);
        if (twin is not null)
            Try(winner.Form, twin.Minimum.Point);
        int operators = data.Coverage.HasBoundary && isQuick ? 1 + ShortlistLength : 1;
        foreach (var model in shortlist.DistinctBy(model => OperatorOf(model.Form)).Take(operators).Where(model => model != twin))
            Try(FinalForm(model), model.Minimum.Point);

        // A part has a boundary of its own, which can sway it about equal variance.
        bool triesBoth = structures.DistinctBy(form => form.EqualVariance).Count() > 1;
        if (triesBoth && (isQuick || tried.DistinctBy(model => model.Form.EqualVariance).Count() == 1)
            && tried.MinBy(model => model.Summary.Criterion) is { } leader)
            Try(leader.Form with { EqualVariance = !leader.Form.EqualVariance }, leader.Minimum.Point);

        finalists = [.. tried.OrderBy(model => model.Summary.Criterion).DistinctBy(model => model.Form)];
        if (!IsSettled && finalists.Length > 0)
        {
            fitter.Notes.Add(
                "Compared the finalists by the exact likelihood of all the "
                + $"readings{(triesBoth ? ", with and without equal variance" : "")}, "
                + "and started the final fit from the best.");
        }
    }
}
