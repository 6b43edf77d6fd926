using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Fits by Laplace's method: a latent family, or Gaussian readings that have known errors or a BYM2 field.</summary>
internal sealed class LaplaceFitting<TVertex>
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

    private readonly RowProblem<TVertex> problem;
    private readonly ModelFitter fitter;
    private readonly LatentForms<TVertex> forms;

    public LaplaceFitting(RowProblem<TVertex> problem)
    {
        (this.problem, fitter) = (problem, new(problem.Progress, problem.Cancellation));
        forms = new(problem, fitter);
    }

    private Dataset<TVertex> Data => problem.Data;

    public RowFit<TVertex> Run(Family wanted)
    {
        var (law, held) = (LawOf(wanted), Held(wanted));
        var family = wanted as LatentFamily
            ?? new KnownErrorFamily(held.GetValueOrDefault(ModelChart.NoiseName, Data.Sizes is null ? 1 : 0));
        int[] read = [.. Enumerable.Range(0, Data.Readings.RowCount).Where(row => !Data.Readings.Vertices(row).IsEmpty)];
        int[] kept = Array.ConvertAll(Series.Spread(read.Length, MostRows), at => read[at]);
        var (rows, linked) = Arrange(kept, law, family, held);
        double unit = Unit(family, linked, rows);

        var space = forms.For(linked, unit, Information(rows, family));
        fitter.Stage = $"fitting the {wanted} family";
        var surface = new LaplaceSurface(
            new(rows, linked, unit), space, family.StartedAt(unit * unit), held, fitter.CountEvaluation, fitter.Workers(linked));
        var mode = surface.Mode(surface.Start);
        var point = surface.Describe(mode.Point);
        var best = problem.Rows(
            Variant<TVertex>.Of(new(1, point), Data.Graph, problem.Field, same: null, problem.Cancellation),
            wanted is LatentFamily ? law with { Family = point.Family! } : law, linked.Variance);

        string[] fitted = [.. surface.Axes.SelectMany(axis => axis.Parameters)];
        IndependentModel<TVertex> ModelOf(RowModel<TVertex> own) => new(own, problem.IsNonNegative)
        {
            Fitted = [.. fitted, .. linked.Design.Names, PowerChoice.Name],
            Notes = kept.Length == read.Length
                ? []
                : [Invariant($"The parameters are fitted to {kept.Length} of the {read.Length:N0} rows. Predictions use all.")],
            Warnings = mode.End == SearchEnd.Converged ? [] : ["The fit did not converge. The result is the best point found."],
        };
        return new(ModelOf(best), () =>
        {
            var budget = Budget(rows, point.Family!);
            var grid = budget.Evaluations > 0
                ? ParameterGrid.Explore(surface, mode, budget.Evaluations)
                : ParameterGrid.Approximate(surface, mode, SummaryPoints);
            var points = budget.Evaluations > 0 ? ParameterSample.Thin(grid, budget.Variants) : [new(1, point)];
            var summaries = PosteriorSummary.OfParameters(grid).Where(summary => fitted.Contains(summary.Key));
            return ModelOf(problem.Uncertain(
                best, points, linked.Design.Names, double.PositiveInfinity, summaries, isBest: budget.Evaluations == 0));
        });
    }

    /// <summary>As many Gaussian readings as say the same: a small count or a label says only a part of what one would.</summary>
    private static double Information(LatentRow[] rows, LatentFamily family) => rows.Sum(row => family.HasUnit
        ? row.Values.Length
        : row.Derivatives(family, row.Links(family)).Weights.Sum(weight => Math.Min(weight, 1)));

    private UncertaintyBudget Budget(LatentRow[] rows, LatentFamily family) => UncertaintyBudget.For(
        new(Data.Graph.Topology, cancellation: problem.Cancellation), Data.Graph.VertexCount, Information(rows, family),
        FactorsInASearch * rows.Length);

    private double Unit(LatentFamily family, FitData linked, LatentRow[] rows) =>
        !family.HasUnit ? Math.Max(Math.Sqrt(linked.Variance), LeastUnit)
        : linked.Varies ? Math.Sqrt(linked.Variance)
        : Data.Sizes is not null ? rows[0].Sizes[0]
        : throw new GraphFieldsException("The readings do not vary around their mean, so no covariance can be fitted. Add some.");

    private ReadingLaw LawOf(Family wanted)
    {
        var law = new ReadingLaw(wanted) { Sizes = Data.Sizes?.Kind };
        law.Require(Data);
        return wanted is GaussianFamily family && wanted != Family.Gaussian
            ? law with { Transform = PowerChoice.Start(family, Data.Readings) }
            : law;
    }

    /// <summary>The caller's fixed values, with the noise among them.</summary>
    private Dictionary<string, double> Held(Family wanted)
    {
        var (options, held) = (problem.Field, new Dictionary<string, double>(problem.Field.FixedParameters));
        if (options.IsApproximate)
            throw new GraphFieldsException("This model is fitted by Laplace's method, so leave the choice of likelihood out.");
        var ranges = (wanted as LatentFamily)?.Parameters ?? [];
        if (options.NoiseVariance is { } noise)
        {
            GraphField.RequireNoise(noise);
            if (noise > 0 && wanted is LatentFamily && !ranges.Any(range => range.Name == ModelChart.NoiseName))
                throw new GraphFieldsException($"The {wanted} family has a noise of its own, so none can be given. Leave it out.");
            if (noise == 0 && wanted is not LatentFamily && Data.Sizes is null)
                throw new GraphFieldsException("BYM2 with Gaussian readings needs some noise, or known errors. Let it be fitted.");
            held[ModelChart.NoiseName] = noise;
        }

        foreach (var range in ranges)
        {
            if (held.TryGetValue(range.Name, out double value) && range.Fault(value) is { } fault)
                throw new GraphFieldsException($"Under the {wanted} family, {fault}");
        }

        return held;
    }

    /// <summary>Some of the rows, and their readings' links with the options of the field alone.</summary>
    private (LatentRow[] Rows, FitData Linked) Arrange(
        int[] kept, ReadingLaw law, LatentFamily family, Dictionary<string, double> held)
    {
        var (graph, forward) = (Data.Graph, law.Forward(Data.Readings));
        var rows = Array.ConvertAll(kept, row => law.Row(forward, Data.Sizes, row));
        var links = forward.Select(kept).WithValues([.. rows.SelectMany(row => row.Values.Zip(row.Sizes, family.Link))]);
        string[] ofReadings = [ModelChart.NoiseName, .. family.Parameters.Select(range => range.Name)];
        var options = problem.Field with
        {
            NoiseVariance = 0,
            FixedParameters = held.ExceptBy(ofReadings, value => value.Key).ToDictionary(),
        };
        options = problem.Options.Bym2 ? options : FixedValues.Separate(options, graph.Topology);
        return (rows, new(graph.Topology, links, options, graph.Index.IdOf));
    }
}
