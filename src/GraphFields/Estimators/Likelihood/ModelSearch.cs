using System.Runtime.ExceptionServices;

namespace GraphFields;

/// <summary>
/// Ranks models by <see cref="ModelSummary.Criterion"/>. The operator and the weights matter more than the density, so one
/// density ranks all the structures first, and fits a power of the weights. The other densities are then tried on the few that
/// come close, and the costly densities on the best.
/// </summary>
/// <param name="plan">Says how thorough to be.</param>
/// <param name="data">The readings.</param>
/// <param name="densities">The densities, with the default first.</param>
/// <param name="structures">The structures, with the default first.</param>
/// <param name="fitter">Fits by the exact likelihood.</param>
/// <param name="spectral">If given, fits in its place. Every density is then cheap, and no power is fitted.</param>
internal sealed class ModelSearch(
    LikelihoodPlan plan, FitData data, DensityChoice[] densities, ModelForm[] structures, ModelFitter fitter,
    SpectralFitter? spectral = null)
{
    /// <summary>A structure this far behind the best is not pursued.</summary>
    private const double Close = 10;

    /// <summary>
    /// Ranking fits stop about this near their optimum, so a smaller lead is a tie, which the earlier model wins.
    /// </summary>
    private const double Tie = 0.05;

    private readonly bool isThrifty = plan.IsThriftyOn(data);
    private readonly List<FittedModel> fitted = [];
    private readonly HashSet<object> tried = [];
    private InvalidModelException? firstFailure;

    private double Least => fitted.Select(model => model.Summary.Criterion).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>The models that could have been chosen, best first.</summary>
    public FittedModel[] Run()
    {
        var lead = densities[0];
        RankStructures(lead);

        double leadScore = Least;
        var shortlist = fitted.Count == 0
            ? structures.Select(form => form with { Density = lead })
            : Shortlist(isThrifty ? 1 : 3);
        Rank("comparing densities", shortlist.SelectMany(form =>
            densities.Where(density => !IsCostly(density)).Select(density => form with { Density = density })));

        // A density that is much better than the lead may rank the structures differently.
        if (Least < leadScore - (Close / 2))
            RankStructures(Ranked(fitted).First().Form.Density);

        // The costly densities get more than one structure only if nothing else can be chosen.
        int places = fitted.Any(model => model.Form.Density is { IsScout: false, IsRational: true }) ? 1 : 3;
        var finalists = fitted.Count == 0
            ? structures
            : [.. Ranked(fitted).Select(model => AtFittedPower(model, WeightPower.Held)).DistinctBy(Structure).Take(places)];
        Rank("comparing densities", finalists.SelectMany(form => densities.Where(density =>
            IsCostly(density) && IsWorthwhile(density)).Select(density => form with { Density = density })));

        FittedModel[] eligible = [.. Ranked(fitted.Where(model => !model.Form.Density.IsScout))];
        if (eligible.Length == 0)
            ExceptionDispatchInfo.Throw(firstFailure!);
        return eligible;
    }

    /// <summary>The combinations of operator, weighting and equal variance that are left open and differ on this graph.</summary>
    public static ModelForm[] Structures(Topology graph, FitOptions options)
    {
        var placeholder = new DensityChoice(DensityFamily.Matern, new Dictionary<string, double>());
        EdgeWeighting[] weightings = options.Weighting is { } given
            ? [given]
            : [EdgeWeighting.None, .. VaryingColumns(graph)
                .SelectMany(column => (EdgeWeighting[])[EdgeWeighting.From(column), EdgeWeighting.From(column, -1)])];

        // On a regular graph the three operators are one, and on a torus every vertex has the same variance already.
        bool IsRegular(EdgeWeighting weighting) => weighting.Column is null
            && Enumerable.Range(0, graph.VertexCount).All(vertex => graph.Degree(vertex) == graph.Degree(0));
        return [..
            from weighting in weightings
            from kind in options.Operator is { } chosen
                ? [chosen]
                : IsRegular(weighting) ? [GraphOperator.Symmetric] : Enum.GetValues<GraphOperator>()
            from equal in options.EqualVariance is { } asked
                ? [asked]
                : graph.Grid is not null && IsRegular(weighting) ? [false] : (bool[])[true, false]
            select new ModelForm(placeholder, kind, weighting, equal)];
    }

    public static IEnumerable<string> VaryingColumns(Topology graph) =>
        graph.Columns.Names.Where(name =>
            graph.Columns.Values(name) is [double first, .. var rest] && rest.ContainsAnyExcept(first));

    private static IEnumerable<FittedModel> Ranked(IEnumerable<FittedModel> models)
    {
        FittedModel[] all = [.. models];
        double least = all.Length == 0 ? 0 : all.Min(model => model.Summary.Criterion);
        return all.OrderBy(model => Math.Max(model.Summary.Criterion, least + Tie));
    }

    private static ModelForm AtFittedPower(FittedModel model, WeightPower power) =>
        model.Form.Power == WeightPower.Fitted
            ? model.Form with { Weighting = model.Summary.Weighting, Power = power }
            : model.Form;

    /// <summary>A form without its density, and without the value of a power that is not given.</summary>
    private static (GraphOperator, string?, double?, bool) Structure(ModelForm form) =>
        (form.Operator, form.Weighting.Column, form.Power == WeightPower.Given ? form.Weighting.Power : null, form.EqualVariance);

    /// <summary>Whether it needs an eigendecomposition for each structure, or has more terms than the lead.</summary>
    private bool IsCostly(DensityChoice density) =>
        (!density.IsRational && spectral is null) || density.Family.Terms.Length > densities[0].Family.Terms.Length;

    private bool IsWorthwhile(DensityChoice density) => !isThrifty || plan.IsWorthTrying(density, data);

    /// <summary>Tries every structure, or on a large graph changes one thing at a time from the best so far.</summary>
    private void RankStructures(DensityChoice density)
    {
        void Try(Func<ModelForm, ModelForm, bool> isNear)
        {
            var best = Ranked(fitted).Select(model => model.Form).FirstOrDefault(form => form.Power == WeightPower.Given)
                ?? structures[0];
            Rank("comparing operators",
                structures.Where(form => isNear(form, best)).Select(form => form with { Density = density }));
        }

        // The first fit gives the others their start.
        Try((form, best) => Structure(form) == Structure(best));
        if (isThrifty)
        {
            Try((form, best) => form.Weighting == best.Weighting);
            Try((form, best) => form.Operator == best.Operator && form.EqualVariance == best.EqualVariance);
            Try((form, best) => form.Weighting == best.Weighting);
        }

        if (!isThrifty || fitted.Count == 0)
            Try((_, _) => true);
        if (plan.FitsPowers && spectral is null)
            FitPowers();
    }

    /// <summary>
    /// Frees the weights' power under the best operators. It can change which is best, so even a distant second gets it.
    /// </summary>
    private void FitPowers()
    {
        var forms = Ranked(fitted).Select(model => model.Form)
            .Where(form => form is { Density.IsRational: true, Power: WeightPower.Given });
        Rank("fitting the weights",
            from form in forms.DistinctBy(form => form.Operator).Take(isThrifty ? 1 : 2)
            from column in form.Weighting.Column is { } used ? [used] : VaryingColumns(data.Graph)
            select form with { Weighting = EdgeWeighting.From(column, form.Weighting.Power), Power = WeightPower.Fitted });
    }

    private ModelForm[] Shortlist(int places)
    {
        double least = Least;
        return [.. Ranked(fitted).Where(model => model.Summary.Criterion < least + Close)
            .Select(model => AtFittedPower(model, WeightPower.Fitted)).DistinctBy(Structure).Take(places)];
    }

    /// <summary>
    /// Fits the forms not yet tried. Each starts from the best fit of an earlier stage, so their order of finishing changes
    /// nothing.
    /// </summary>
    private void Rank(string stage, IEnumerable<ModelForm> candidates)
    {
        ModelForm[] forms = [.. candidates.Where(form => tried.Add((form.Density, Structure(form))))];
        FittedModel[] earlier = [.. Ranked(fitted)];
        var results = new FittedModel?[forms.Length];
        var failures = new InvalidModelException?[forms.Length];
        fitter.Stage = spectral is null ? stage : "shortlisting";

        // Series keep their moments for only a few operators at a time, so those fits take turns.
        (spectral is null && data.Moments is null ? fitter.Workers(data) : fitter.AllWorkers.Alone).For(forms.Length, i =>
        {
            var form = forms[i].Against(structures[0] with { Density = densities[0] }, data.Options);
            var near = Array.Find(earlier, model => model.Form.Density.Family == form.Density.Family
                && model.Form.Operator == form.Operator && model.Form.EqualVariance == form.EqualVariance)
                ?? Array.Find(earlier, model => model.Form.Density.Family == form.Density.Family);
            try
            {
                // The iterative engine is too slow for a search, so only the final fit is held to it.
                var engine = data.Options.Engine == FieldEngine.Iterative
                    ? form.Density.EngineOn(data.Graph)
                    : FieldEngine.Automatic;
                results[i] = spectral?.Rank(form, near)
                    ?? fitter.Rank(data, new ModelChart(data, form) { Engine = engine }, near);
            }
            catch (InvalidModelException invalid)
            {
                failures[i] = invalid;
            }
        });
        fitted.AddRange(results.OfType<FittedModel>());
        firstFailure ??= Array.Find(failures, failure => failure is not null);
    }
}
