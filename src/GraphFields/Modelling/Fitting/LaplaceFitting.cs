using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Fits by Laplace's method. The field's form, and the start of its parameters, come from a Gaussian search on the readings' links.
/// </summary>
internal sealed class LaplaceFitting<TVertex>(RowProblem<TVertex> problem)
    where TVertex : notnull
{
    /// <summary>Each row has factors of its own, so the parameters of a long table come from this many of its rows.</summary>
    private const int MostRows = 50;

    /// <summary>The points of a grid that takes no likelihoods.</summary>
    private const int SummaryPoints = 400;

    /// <summary>A search for the field takes about this many factorisations.</summary>
    private const int FactorsInASearch = 3;

    /// <summary>The field's unit is the spread of the links, which small counts understate: those of 0 are all alike.</summary>
    private const double LeastUnit = 0.5;

    private readonly Dataset<TVertex> data = problem.Data;
    private readonly ModelFitter fitter = new(problem.Progress, problem.Cancellation);
    private readonly List<string> notes = [];

    // Families with the same links share their search.
    private (Readings Links, FittedModel Fitted, FieldEngine Engine)? searched;

    public RowFit<TVertex> Run(Family wanted)
    {
        var law = LawOf(wanted);
        law.Require(data);
        var held = Held(wanted);
        var family = wanted as LatentFamily ?? new KnownErrorFamily(held.GetValueOrDefault(ModelChart.NoiseName, data.Sizes is null ? 1 : 0));
        var (rows, links) = Arrange(law, family);
        var options = problem.Field with
        {
            NoiseVariance = 0,
            FixedParameters = held.Where(value => !family.Parameters.Any(range => range.Name == value.Key) && value.Key != ModelChart.NoiseName).ToDictionary(),
        };
        var linked = new FitData(data.Graph.Topology, links, problem.Options.Bym2 ? options : FixedValues.Separate(options, data.Graph.Topology), data.Graph.Index.IdOf);
        double unit = !family.HasUnit ? Math.Max(Math.Sqrt(linked.Variance), LeastUnit)
            : linked.Varies ? Math.Sqrt(linked.Variance)
            : data.Sizes is not null ? rows[0].Sizes[0]
            : throw new GraphFieldsException("The readings do not vary around their mean, so no covariance can be fitted. Add readings.");
        family = family.StartedAt(unit * unit);

        LatentField space = problem.Options.Bym2 ? Bym2(linked.Options, unit) : Spectral(linked, unit);
        fitter.Stage = $"fitting the {wanted} family";
        var surface = new LaplaceSurface(new(rows, linked, unit), space, family, held, fitter.CountEvaluation, fitter.Workers(linked));
        var mode = surface.Mode(surface.Start);
        var point = surface.Describe(mode.Point);
        var best = problem.Rows(
            Variant<TVertex>.Of(new(1, point), data.Graph, problem.Field, null, problem.Cancellation),
            wanted is LatentFamily ? law with { Family = point.Family! } : law, linked.Variance);

        string[] fitted = [.. surface.Axes.SelectMany(axis => axis.Parameters), .. point.Values.Keys.Where(name => name.EndsWith(DensityFamily.ScaleName, StringComparison.Ordinal) && !held.ContainsKey(name))];
        IndependentModel<TVertex> ModelOf(RowModel<TVertex> own) => new(own, problem.IsNonNegative)
        {
            Fitted = [.. fitted, .. linked.Design.Names, PowerChoice.Name],
            Notes = [.. notes.Distinct()],
            Warnings = mode.End == SearchEnd.Converged ? [] : ["The fit did not converge. The result is the best point found."],
        };
        return new(ModelOf(best), () =>
        {
            var budget = UncertaintyBudget.For(
                new(data.Graph.Topology, cancellation: problem.Cancellation), data.Graph.VertexCount, Information(rows, family),
                FactorsInASearch * rows.Length);
            var grid = budget.Evaluations > 0
                ? ParameterGrid.Explore(surface, mode, budget.Evaluations)
                : ParameterGrid.Approximate(surface, mode, SummaryPoints);
            return ModelOf(problem.Uncertain(
                best, budget.Evaluations > 0 ? ParameterSample.Thin(grid, budget.Variants) : [new(1, point)], linked.Design.Names,
                double.PositiveInfinity, PosteriorSummary.OfParameters(grid).Where(summary => fitted.Contains(summary.Key))));
        });
    }

    /// <summary>The readings, of which a small count or a label says only a part of what a Gaussian one would.</summary>
    private static double Information(LatentRow[] rows, LatentFamily family) => rows.Sum(row => family.HasUnit
        ? row.Values.Length
        : row.Derivatives(family, row.Links(family)).Weights.Sum(weight => Math.Min(weight, 1)));

    private ReadingLaw LawOf(Family wanted)
    {
        var law = new ReadingLaw(wanted) { Sizes = data.Sizes?.Kind };
        if (wanted is not GaussianFamily family || wanted == Family.Gaussian)
            return law;
        law.Require(data);
        return law with { Transform = new(family.Power ?? PowerChoice.Screen(data.Readings).Power, PowerTransform.ShiftFor(data.Readings.AllValues)) };
    }

    /// <summary>The caller's fixed values, with the noise among them.</summary>
    private Dictionary<string, double> Held(Family wanted)
    {
        var (options, held) = (problem.Field, new Dictionary<string, double>(problem.Field.FixedParameters));
        if (options.IsApproximate)
            throw new GraphFieldsException("This model is fitted by Laplace's method, so it has no choice of likelihood. Leave that out.");
        var ranges = (wanted as LatentFamily)?.Parameters ?? [];
        if (options.NoiseVariance is { } noise)
        {
            GraphField.RequireNoise(noise);
            if (noise > 0 && wanted is LatentFamily && !ranges.Any(range => range.Name == ModelChart.NoiseName))
                throw new GraphFieldsException($"The {wanted} family has a noise of its own, so none can be given. Leave it out.");
            if (noise == 0 && wanted is not LatentFamily && data.Sizes is null)
                throw new GraphFieldsException("BYM2 with Gaussian readings needs some noise, or known errors. Let the noise be fitted.");
            held[ModelChart.NoiseName] = noise;
        }

        return ranges.Select(range => held.TryGetValue(range.Name, out double value) ? range.Fault(value) : null).OfType<string>().FirstOrDefault() is { } fault
            ? throw new GraphFieldsException($"Under the {wanted} family, {fault}")
            : held;
    }

    /// <summary>The rows that the parameters are fitted to, and their readings' links.</summary>
    private (LatentRow[] Rows, Readings Links) Arrange(ReadingLaw law, LatentFamily family)
    {
        int[] read = [.. Enumerable.Range(0, data.Readings.RowCount).Where(row => !data.Readings.Vertices(row).IsEmpty)];
        int[] kept = Array.ConvertAll(Series.Spread(read.Length, MostRows), at => read[at]);
        if (kept.Length < read.Length)
            notes.Add(Invariant($"The parameters are fitted to {kept.Length} of the {read.Length:N0} rows. Predictions use them all."));
        var forward = law.Forward(data.Readings);
        var rows = Array.ConvertAll(kept, row => law.Row(forward, data.Sizes, row));
        return (rows, forward.Select(kept).WithValues([.. rows.SelectMany(row => row.Values.Zip(row.Sizes, family.Link))]));
    }

    private Bym2LatentField Bym2(FitOptions options, double unit)
    {
        if (options is not { Densities.Count: 0, Operator: null, Weighting: null or { Column: null }, EqualVariance: null, Engine: FieldEngine.Automatic or FieldEngine.Sparse })
        {
            throw new GraphFieldsException(
                "BYM2 is a whole field on the unweighted graph, so it takes no density, operator, weights, equal variance or engine.");
        }

        if (options.FixedParameters.Keys.Except([Bym2Component.SigmaName, Bym2Component.RhoName]).FirstOrDefault() is { } unknown)
            throw new GraphFieldsException($"BYM2 has no parameter \"{unknown}\". It has: sigma, rho.");
        double? Fixed(string name) => options.FixedParameters.TryGetValue(name, out double value) ? value : null;
        return new(data.Graph.Topology, Fixed(Bym2Component.SigmaName), Fixed(Bym2Component.RhoName), unit);
    }

    private SpectralLatentField Spectral(FitData linked, double unit)
    {
        var options = linked.Options with { NoiseVariance = null };

        // Links that are all alike, such as counts of 0, leave the default form to its prior.
        if (!linked.Varies || new GraphCost(linked.Graph, cancellation: problem.Cancellation).NeedsStages)
        {
            options = options.WithoutSearch();
            var usual = ModelSearch.Structures(linked.Graph, options)[0] with
            {
                Density = Array.Find(DensityCandidates.For(options, linked.Graph, false, problem.Cancellation), density => !density.IsScout)!,
            };
            var chart = new ModelChart(linked, usual) { Engine = EngineFor(usual) };
            return new(chart, Array.ConvertAll(chart.Coordinates, axis => axis.Starts[0]), unit);
        }

        if (searched is not { } known || !known.Links.AllValues.SequenceEqual(linked.Readings.AllValues))
        {
            var search = FieldFitting.Search(data.Graph, linked.Readings, options, fitter, problem.Cancellation);
            searched = known = (linked.Readings, search.Finished.Fitted, search.Fit.Field.Engine);
        }

        var (fitted, form) = (known.Fitted, known.Fitted.Form);
        form = form.Power == WeightPower.Fitted ? form with { Power = WeightPower.Held, Weighting = fitted.Summary.Weighting } : form;
        var own = new ModelChart(linked, form) { Engine = known.Engine };

        // A coordinate that ran to its bound starts where the prior has some weight.
        return new(own, [.. own.Coordinates.Zip(fitted.Minimum.Point, (axis, value) => Math.Clamp(value, axis.Starts.Min(), axis.Starts.Max()))], unit);
    }

    private FieldEngine EngineFor(ModelForm form) => problem.Field.Engine != FieldEngine.Automatic
        || new GraphCost(data.Graph.Topology, form.Density.Hops, problem.Cancellation).FactorsForAField
        ? problem.Field.Engine
        : FieldEngine.Iterative;
}
