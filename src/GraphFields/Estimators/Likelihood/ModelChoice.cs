using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Decides which likelihood to fit by and how to search, and fits the winner to all the data.</summary>
internal sealed class ModelChoice
{
    /// <summary>Beyond this many vertices, a factorisation takes minutes and many gibibytes, so none is made unasked.</summary>
    public const int ExactSize = 2_000_000;

    /// <summary>Up to this many vertices, an exact likelihood takes about a second, so a few more do not matter.</summary>
    public const int QuickSize = 250_000;

    /// <summary>Fewer readings, or fewer sensors on a graph that has unread vertices, cannot tell models apart.</summary>
    private const int LeastReadings = 20, LeastSensors = 10;

    private readonly FitData data;
    private readonly ModelFitter fitter;
    private readonly SpectralFitter spectral;
    private readonly Likelihood likelihood;
    private readonly ModelForm[] structures;
    private readonly DensityChoice[] densities;
    private readonly bool hasCoordinates;

    public ModelChoice(FitData data, ModelFitter fitter)
    {
        (this.data, this.fitter, spectral) = (data, fitter, new(data, fitter));
        var options = data.Options;
        structures = ModelSearch.Structures(data.Graph, options.IsApproximate ? options with { EqualVariance = false } : options);
        bool isTiny = data.Count < LeastReadings || (data.Groups[0].Total.Length < LeastSensors
            && data.Sensors.Length < Math.Min(LeastSensors, data.Graph.VertexCount));
        densities = DensityCandidates.For(options, data.Graph, structures.Length > 1 && !isTiny);
        if (options.Engine != FieldEngine.Dense
            && (data.Coverage.HasBoundary || (options.NoiseVariance != 0 && !options.IsApproximate)))
            densities = DensityCandidates.WithoutDenseHubs(densities, data.Graph);
        if (isTiny)
            (structures, densities) = (structures[..1], densities[..1]);
        var first = new ModelChart(data, structures[0] with { Density = densities[0] });
        hasCoordinates = first.Coordinates.Length > 0;
        if (!data.Varies && (first.ProfilesScale || hasCoordinates))
        {
            throw new GraphFieldsException(
                (data.Count == 1
                    ? "There is only one reading"
                    : Invariant($"The {data.Count} readings do not vary around their mean"))
                + ", so no covariance can be fitted. Add readings, use a saved model, or fix every parameter and the noise.");
        }

        likelihood = options.Likelihood == Likelihood.Automatic ? Automatic() : options.Likelihood;
        if (likelihood != Likelihood.Exact)
            structures = Array.FindAll(structures, form => !form.EqualVariance);
        if (structures.Length == 1)
            densities = Array.FindAll(densities, density => !density.IsScout);

        // What is wrong whatever the parameters must show now, not after a search on a part of the graph.
        if (options.Engine == FieldEngine.Dense)
            DenseLimit.Require(data.Graph.VertexCount, matrices: 5);
    }

    private bool IsSettled => structures.Length == 1 && densities.Length == 1;

    private bool IsLarge => data.Graph.VertexCount > SearchSample.LargeSize;

    public (FinishedFit Fit, ModelSummary[] Compared) Run()
    {
        var only = structures[0] with { Density = densities[0] };
        if (IsSettled && (!hasCoordinates || likelihood != Likelihood.Exact))
            return Alone(Finish(only, null));

        var stages = new ChoiceStages(data, densities, structures, fitter, isExact: likelihood == Likelihood.Exact);
        bool shortlists = IsLarge ? data.Coverage.IsDense : likelihood != Likelihood.Exact && !data.Coverage.HasBoundary;
        if (!stages.Run(shortlists ? spectral : null))
            return Alone(Finish(only, null));

        var ranked = stages.Ranked;
        for (int place = 0; ; place++)
        {
            try
            {
                var fit = Finish(stages.FinalForm(ranked[place]), ranked[place]);
                if (IsSettled)
                    return Alone(fit);
                var best = fit.Fitted.Summary;
                bool IsItself(FittedModel model) => model.Chart.Data == data && model.Summary.Likelihood == best.Likelihood
                    && (model == ranked[place] || model.Form with { Departures = 0 } == fit.Fitted.Form with { Departures = 0 });
                return (fit, [best, .. ranked[place..].Where(model => !IsItself(model)).Select(model => model.Summary)]);
            }
            catch (InvalidModelException) when (place + 1 < ranked.Length)
            {
                // It served on a part of the data, but not on the whole. The runner-up takes its place.
            }
        }
    }

    private static (FinishedFit, ModelSummary[]) Alone(FinishedFit fit) => (fit, [fit.Fitted.Summary]);

    /// <summary>Exact, unless that is slow and an unbiased approximation serves.</summary>
    private Likelihood Automatic()
    {
        bool isHuge = data.Graph.VertexCount > ExactSize;
        bool isIterative = densities.All(density => density.IsScout || density.EngineOn(data.Graph) == FieldEngine.Iterative
            || (!density.IsRational && data.Graph.VertexCount >= DenseLimit.SlowOrder && data.Coverage.HasBoundary));
        if (!(isHuge || isIterative) || !hasCoordinates || data.Options.Engine != FieldEngine.Automatic
            || structures.All(form => form.EqualVariance) || !data.Coverage.IsDense)
            return Likelihood.Exact;
        var chosen = data.Coverage.HasBoundary ? Likelihood.Unbiased : Likelihood.Whittle;
        fitter.Notes.Add(
            Invariant($"The exact likelihood is slow on {data.Graph.VertexCount:N0} ")
            + Invariant($"vertices{(isHuge ? "" : " with this density")}, ")
            + $"so the fit is by the {chosen.ToString().ToLowerInvariant()} one, without equal variance.");
        return chosen;
    }

    private FinishedFit Finish(ModelForm form, FittedModel? near)
    {
        // With every vertex read once, Whittle's likelihood is the exact one, and needs no factor.
        bool isSame = data.Options is { Likelihood: Likelihood.Automatic, Engine: FieldEngine.Automatic } && hasCoordinates
            && data.Coverage is { HasBoundary: false, NoiseFactor: 1 }
                && form is { EqualVariance: false, Power: WeightPower.Given };
        var kind = likelihood == Likelihood.Exact && isSame && data.Graph.VertexCount > QuickSize
            ? Likelihood.Whittle
            : likelihood;
        return (kind == Likelihood.Exact ? null : spectral.Fit(form, kind, near))
            ?? ExactFit.Of(data, form, near ?? StartOnPart(form), fitter);
    }

    /// <summary>A start for an exact fit that takes over from an approximate one.</summary>
    private FittedModel? StartOnPart(ModelForm form)
    {
        if (likelihood == Likelihood.Exact || !hasCoordinates)
            return null;
        var stages = new ChoiceStages(data, [form.Density], [form], fitter, isExact: true);
        return stages.Run(null) ? stages.Ranked[0] : null;
    }
}
