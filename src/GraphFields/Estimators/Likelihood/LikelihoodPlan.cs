using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// How a fit will go: its candidates, its likelihood, its engine and the stages of its search. It follows from the options, the
/// places of the readings and the predicted <see cref="GraphCost"/>, and takes no fit to make.
/// </summary>
internal sealed class LikelihoodPlan
{
    /// <summary>Fewer readings, or fewer sensors on a graph that has unread vertices, cannot tell models apart.</summary>
    private const int LeastReadings = 20, LeastSensors = 10;

    /// <summary>
    /// Where a search must be thrifty, a second scale is not tried on fewer readings: it seldom earns its cost.
    /// </summary>
    private const int ReadingsForASum = 1500;

    private readonly List<string> notes = [];
    private readonly CancellationToken cancellation;
    private readonly int hops;

    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public LikelihoodPlan(FitData data, Func<int, string> idOf, CancellationToken cancellation)
    {
        (Data, ExactData, this.cancellation) = (data, data, cancellation);
        Structures = ModelSearch.Structures(data.Graph, Options.IsApproximate ? Options with { EqualVariance = false } : Options);
        bool isTiny = data.Count < LeastReadings || (data.Groups[0].Total.Length < LeastSensors
            && data.Sensors.Length < Math.Min(LeastSensors, data.Graph.VertexCount));
        Densities = DensityCandidates.For(Options, data.Graph, Structures.Length > 1 && !isTiny, cancellation);
        if (isTiny)
            (Structures, Densities) = (Structures[..1], Densities[..1]);
        var first = new ModelChart(data, Structures[0] with { Density = Densities[0] });
        HasCoordinates = first.Coordinates.Length > 0;
        if (!data.Varies && (first.ProfilesScale || HasCoordinates))
            throw NoVariation(data);

        hops = Densities[0].Hops;
        IsFactorFree = CannotFactor();
        if (IsFactorFree)
            DoWithoutFactors(idOf);
        else if (Options.Engine != FieldEngine.Dense && FactorsWholePrecision)
            Densities = DensityCandidates.WithoutDenseHubs(Densities, data.Graph);

        Likelihood = Options.Likelihood == Likelihood.Automatic ? Automatic() : Options.Likelihood;
        if (Likelihood != Likelihood.Exact)
            Structures = Array.FindAll(Structures, form => !form.EqualVariance);
        if (Structures.Length == 1 || IsFactorFree)
            Densities = Array.FindAll(Densities, density => !density.IsScout);

        // What is wrong whatever the parameters must show now, not after a search on a part of the graph.
        if (Options.Engine == FieldEngine.Dense)
            Numerics.DenseLimit.Require(data.Graph.VertexCount, matrices: 5);
    }

    /// <summary>All the readings.</summary>
    public FitData Data { get; }

    /// <summary>The readings that an exact likelihood is of: all, unless they are many and the graph does not factor.</summary>
    public FitData ExactData { get; private set; }

    /// <summary>The operators, weights and variances to compare, with the default first.</summary>
    public ModelForm[] Structures { get; private set; }

    /// <summary>The densities to compare, with the default first.</summary>
    public DensityChoice[] Densities { get; }

    /// <summary>The likelihood of the final fit.</summary>
    public Likelihood Likelihood { get; }

    /// <summary>The engine of the default model's field. Another density may win, and need another.</summary>
    public FieldEngine Engine => Options.Engine != FieldEngine.Automatic ? Options.Engine
        : Array.Find(Densities, density => !density.IsScout) is { IsRational: true } lead
            && new GraphCost(Data.Graph, lead.Hops, cancellation).FactorsForAField ? FieldEngine.Sparse
        : Cost.EngineWithoutFactor();

    /// <summary>Whether exact likelihoods come from a <see cref="MomentLikelihood"/>, since a factor costs too much.</summary>
    public bool IsFactorFree { get; }

    /// <summary>Whether such a likelihood is of a few blocks of sensors, since there are too many for one.</summary>
    public bool IsComposite => IsFactorFree && Data.Sensors.Length > SensorBlocks.MostInOne;

    /// <summary>Whether the default model has a parameter to search for.</summary>
    public bool HasCoordinates { get; }

    /// <summary>Whether there is only one model.</summary>
    public bool IsSettled => Structures.Length == 1 && Densities.Length == 1;

    /// <summary>Whether an approximate likelihood of all the readings makes a shortlist first.</summary>
    public bool Shortlists => Cost.NeedsStages && !IsFactorFree
        ? Data.Coverage.IsDense
        : Likelihood != Likelihood.Exact && !Data.Coverage.HasBoundary;

    /// <summary>Whether a search may fit a power of the weights. Without factors, each power would need its own table.</summary>
    public bool FitsPowers => Options.Weighting is null && !IsFactorFree;

    /// <summary>Where the plan departs from the usual, and why, for the user.</summary>
    public IReadOnlyList<string> Notes => notes;

    public GraphCost Cost => new(Data.Graph, hops, cancellation);

    /// <summary>The search, in words.</summary>
    public string Search
    {
        get
        {
            if (IsSettled)
                return HasCoordinates ? "none: only the parameters are fitted" : "none: the model is given";
            List<string> stages = [];
            if (Shortlists)
                stages.Add("a shortlist by an approximate likelihood");
            bool onBall = Cost.NeedsStages && !IsFactorFree;
            if (!Shortlists || Data.Coverage.HasBoundary || Likelihood == Likelihood.Exact)
            {
                stages.Add((IsThriftyOn(Data) ? "one change at a time" : "every combination") + ", by the exact likelihood"
                    + (onBall ? " of a part of the graph" : IsComposite ? " of blocks of sensors" : ""));
            }

            if (onBall && Likelihood == Likelihood.Exact)
                stages.Add("the finalists on all the readings");
            return Invariant($"densities: {Densities.Count(density => !density.IsScout)}; ")
                + Invariant($"combinations of operator, weights and variance: {Structures.Length}; ")
                + string.Join(", then ", stages);
        }
    }

    private FitOptions Options => Data.Options;

    /// <summary>Gaps and noise keep a precision from being factored one polynomial at a time.</summary>
    private bool FactorsWholePrecision => Data.Coverage.HasBoundary || (Options.NoiseVariance != 0 && !Options.IsApproximate);

    /// <summary>The plan of <c>graph.Fit(readings, options)</c>.</summary>
    /// <exception cref="GraphFieldsException">The readings cannot be fitted, or the options describe no valid model.</exception>
    public static LikelihoodPlan For<TVertex>(
        FieldGraph<TVertex> graph, Readings readings, FitOptions options, CancellationToken cancellation = default)
        where TVertex : notnull => new(FieldFitting.Prepare(graph, readings, options, []), graph.Index.IdOf, cancellation);

    /// <summary>Whether a search on these readings, or on a part, changes one thing at a time instead of trying all.</summary>
    public bool IsThriftyOn(FitData part) => IsFactorFree || new GraphCost(part.Graph, hops, cancellation).NeedsThrift;

    /// <summary>Whether a thrifty search should try a density. Any that the caller listed is tried.</summary>
    public bool IsWorthTrying(DensityChoice density, FitData part) =>
        density.Family.Terms.Length == 1 || part.Count >= ReadingsForASum || Options.Densities.Count > 0;

    /// <summary>The likelihood of one form's final fit.</summary>
    public Likelihood FinalLikelihood(ModelForm form)
    {
        // With every vertex read once, Whittle's likelihood is the exact one, and needs no factor.
        bool isSame = Options is { Likelihood: Likelihood.Automatic, Engine: FieldEngine.Automatic } && HasCoordinates
            && Data.Coverage is { HasBoundary: false, NoiseFactor: 1 }
            && form is { EqualVariance: false, Power: WeightPower.Given };
        return Likelihood == Likelihood.Exact && isSame && !Cost.HasQuickLikelihood ? Likelihood.Whittle : Likelihood;
    }

    /// <summary>The plan in a few lines.</summary>
    public override string ToString() => string.Join('\n', (string[])
    [
        double.IsFinite(Cost.Flops)
            ? Invariant($"factor: about {Cost.Flops:0e0} operations")
            : Invariant($"factor: over {Cost.Ceiling:0e0} operations"),
        $"likelihood: {Name(Likelihood)}" + (IsFactorFree && Likelihood == Likelihood.Exact
            ? Invariant($", from the moments of {ExactData.Sensors.Length:N0} sensors")
            : ""),
        $"engine: {Name(Engine)}",
        $"search: {Search}",
    ]);

    private static string Name(Enum choice) => choice.ToString().ToLowerInvariant();

    private static GraphFieldsException NoVariation(FitData data) => new(
        (data.Count == 1 ? "There is only one reading" : Invariant($"The {data.Count} readings do not vary around their mean"))
        + ", so no covariance can be fitted. Add readings, use a saved model, or fix every parameter and the noise.");

    private bool CannotFactor()
    {
        // A caller who names an engine gets it, and one who names the exact likelihood gets it for all the readings.
        if (Options.Engine is not (FieldEngine.Automatic or FieldEngine.Iterative)
            || (Options.Likelihood == Likelihood.Exact && Data.Sensors.Length > SensorBlocks.MostInOne))
            return false;

        // A torus's spectrum is known, and a caller's own function may be valid only at the eigenvalues.
        if (Densities.All(density => density.IsScout || !density.IsRational) && Data.Graph.IsTorus)
            return false;
        if (Cost.AllowsEigenvectors && Densities.Any(density => density.Family.Shapes.Any(shape => shape.IsCustom)))
            return false;
        return !Cost.FactorsForASearch || (Cost.HasDenseBlock && FactorsWholePrecision);
    }

    private void DoWithoutFactors(Func<int, string> idOf)
    {
        ExactData = SensorBlocks.Of(Data, idOf);

        // Hubs squeeze the other operators' spectra against the top, where a series needs many times the degree.
        int all = Structures.Length;
        Structures = Array.FindAll(Structures, form => form.Operator == Structures[0].Operator);
        notes.Add("This graph's sparse factor is too costly for a search, so covariances come from Chebyshev series."
            + (Structures.Length < all ? $" Only the {Name(Structures[0].Operator)} operator is tried." : "")
            + (Options.Weighting is null && Structures.Any(form => form.Weighting.Column is not null)
                ? " No power of the weights is fitted."
                : ""));
    }

    /// <summary>Exact, unless that is slow and an unbiased approximation serves.</summary>
    private Likelihood Automatic()
    {
        bool isIterative = !IsFactorFree && Densities.All(density => density.IsScout
            || density.EngineOn(Data.Graph) == FieldEngine.Iterative
            || (!density.IsRational && !Cost.AllowsEigenvectors && Data.Coverage.HasBoundary));

        // Without factors, blocks of sensors tell the noise from the field more surely than a periodogram with gaps does.
        bool isSlow = IsFactorFree
            ? IsComposite && !Data.Coverage.HasBoundary
            : isIterative || !Cost.AllowsExactLikelihood;
        if (!isSlow || !HasCoordinates || Options.Engine != FieldEngine.Automatic
            || Structures.All(form => form.EqualVariance) || !Data.Coverage.IsDense)
            return Likelihood.Exact;
        var chosen = Data.Coverage.HasBoundary ? Likelihood.Unbiased : Likelihood.Whittle;
        notes.Add(Invariant($"The exact likelihood is slow on {Data.Graph.VertexCount:N0} ")
            + $"vertices{(isIterative && Cost.AllowsExactLikelihood ? " with this density" : "")}, "
            + $"so the fit is by the {Name(chosen)} one, without equal variance.");
        return chosen;
    }
}
