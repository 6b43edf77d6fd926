namespace GraphFields;

/// <summary>Fits readings that are Gaussian as they are, or after a power.</summary>
internal sealed class GaussianFitting<TVertex>(RowProblem<TVertex> problem, bool byHoles)
    where TVertex : notnull
{
    /// <summary>A power that has moved by less than this is not worth another search.</summary>
    private const double SettledPower = 0.1;

    /// <summary>A form whose criterion is this far behind has a chance of under 1%.</summary>
    private const double HopelessCriterion = 10;

    private readonly Dataset<TVertex> data = problem.Data;
    private readonly ModelFitter fitter = new(problem.Progress, problem.Cancellation);

    public RowFit<TVertex> Run(GaussianFamily family)
    {
        new ReadingLaw(family).Require(data);
        if (family == Family.Gaussian)
            return Fit(new(family));
        var start = PowerChoice.Start(family, data.Readings);
        var fit = Fit(new(family) { Transform = start });
        if (family.Power is not null)
            return fit;
        double power = PowerChoice.Under(fit.PlugIn.Field, data.Readings, start, problem.Field, problem.Cancellation);
        return Math.Abs(power - start.Power) < SettledPower ? fit : Fit(new(family) { Transform = start with { Power = power } });
    }

    private RowFit<TVertex> Fit(ReadingLaw law)
    {
        var readings = law.Forward(data.Readings);
        if (byHoles)
        {
            var holes = data.Graph.FitRaster(readings, progress: problem.Progress, cancellation: problem.Cancellation);
            var raster = new IndependentModel<TVertex>(problem.Rows(new(1, holes.Field), law, 0), problem.IsNonNegative)
            {
                HoleFit = holes,
            };
            return new(raster, () => raster);
        }

        fitter.Notes.Clear();
        fitter.Warnings.Clear();
        var options = law.Transform is null ? problem.Field : problem.WithEvenVariance(problem.Field);
        var search = FieldFitting.Search(data.Graph, readings, options, fitter, problem.Cancellation);
        var rows = problem.Rows(new(1, search.Fit.Field), law, search.Finished.Fitted.Chart.Data.Variance);
        IndependentModel<TVertex> ModelOf(RowModel<TVertex> own, IReadOnlyList<string> warnings) =>
            new(own, problem.IsNonNegative)
            {
                LikelihoodFit = search.Fit,
                Fitted = [PowerChoice.Name],
                Notes = search.Fit.Notes,
                Warnings = warnings,
            };
        return new(ModelOf(rows, search.Fit.Warnings), () =>
        {
            // Where the parameters are averaged over, only a caller who describes a field cares that the best are on a bound.
            var (full, isAveraged) = WithUncertainty(rows, search);
            var ofBest = problem.Options.DescribesField ? new FitInference(search.Finished).Warnings : [];
            return ModelOf(full, isAveraged ? [.. search.DataWarnings, .. ofBest] : search.Fit.Warnings);
        });
    }

    private (RowModel<TVertex> Rows, bool IsAveraged) WithUncertainty(RowModel<TVertex> rows, SearchedField<TVertex> search)
    {
        var (chart, best) = search.Finished.Fitted;
        var (names, freedom) = (chart.Data.Design.Names, GaussianSurface.FreedomOf(chart));
        bool canExplore =
            chart is { Approximation: null, Data.Moments: null, Engine: not FieldEngine.Iterative, Coordinates.Length: > 0 };
        var budget = canExplore
            ? UncertaintyBudget.For(
                new(chart.Data.Graph, chart.Form.Density.Hops, problem.Cancellation), data.Graph.VertexCount, chart.Data.Count,
                chart.Data.Groups.Length)
            : default;
        if (budget.Evaluations > 0 && Grids(search, budget) is [var own, ..] grids)
        {
            var points = ParameterSample.Thin([.. grids.SelectMany(grid => grid)], budget.Variants);
            var parameters = PosteriorSummary.OfParameters(own).Where(summary => !search.Fit.Parameters[summary.Key].IsFixed);
            bool keepsEstimates = problem.Options.DescribesField && rows.Law.IsGaussian;
            var averaged = problem.Uncertain(rows, points, names, freedom, parameters, isBest: false);
            return (averaged with { KeepsEstimates = keepsEstimates }, true);
        }

        var full = problem.Uncertain(
            rows, [new(1, GaussianSurface.Describe(chart, best.Point, search.Finished.Uncertainty.Profile))], names, freedom,
            FromErrors(search.Fit.Parameters), isBest: true);
        bool coversMean = UncertaintyBudget.CoversMean(chart.Data.Sensors.Length, problem.Covariates.Names.Count);
        return (coversMean ? full : rows with { Summaries = full.Summaries }, false);
    }

    /// <summary>
    /// The grids of the leading forms, the winner's first. Each change from the default form costs what it did in the search.
    /// </summary>
    private GridPoint[][] Grids(SearchedField<TVertex> search, UncertaintyBudget budget)
    {
        var winner = search.Finished.Fitted;
        fitter.Stage = "weighing the parameters";

        // The model is to need no column of the graph that its best field does not.
        var rivals = search.Rivals.Where(rival => rival.Chart.Data == winner.Chart.Data
            && (rival.Form.Weighting.Column ?? winner.Form.Weighting.Column) == winner.Form.Weighting.Column
            && rival.Chart is { Approximation: null, Engine: not FieldEngine.Iterative, Form.Density.IsScout: false }).ToArray();

        // The default is weighed even from far behind: where readings are few, another form's lead may be chance.
        var leading = rivals.Where(rival => rival.Form.Departures == 0).Take(winner.Form.Departures > 0 ? 1 : 0)
            .Union(rivals.Where(rival => rival.Summary.Criterion < winner.Summary.Criterion + HopelessCriterion))
            .Prepend(winner).Take(budget.Forms);
        List<GridPoint[]> grids = [];
        foreach (var fitted in leading)
        {
            var surface = new GaussianSurface(fitted, fitter);
            double[] centre = Array.ConvertAll(surface.Axes, axis => axis.Starts.Average());
            var mode = surface.Mode(surface.Cost(centre) < surface.Cost(fitted.Minimum.Point) ? centre : fitted.Minimum.Point);
            double charge = fitted.Form.Departures * Math.Log(fitted.Chart.ReadingCount) / 2;
            if (double.IsFinite(mode.Value))
            {
                var explored = ParameterGrid.Explore(surface, mode, budget.Evaluations);
                grids.Add(Array.ConvertAll(explored, at => at with { LogMass = at.LogMass - charge }));
            }
            else if (fitted == winner)
            {
                break;
            }
        }

        return [.. grids];
    }

    private static IEnumerable<KeyValuePair<string, PosteriorSummary>> FromErrors(
        IReadOnlyDictionary<string, ParameterEstimate> estimates) =>
        from estimate in estimates
        where estimate.Value.StandardError is not null
        let isPositive = estimate.Key.Split('.')[^1]
            is DensityFamily.ScaleName or ModelChart.NoiseName or "kappa" or "nu" or "time"
        select KeyValuePair.Create(
            estimate.Key, PosteriorSummary.OfEstimate(estimate.Value.Value, estimate.Value.StandardError!.Value, isPositive));
}
