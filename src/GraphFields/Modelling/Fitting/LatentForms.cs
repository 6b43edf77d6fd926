namespace GraphFields;

/// <summary>
/// Settles the fields that Laplace's method searches among. The form, and the start of its parameters, come from a Gaussian search
/// on the readings' links.
/// </summary>
internal sealed class LatentForms<TVertex>(RowProblem<TVertex> problem, ModelFitter fitter)
    where TVertex : notnull
{
    /// <summary>On less than this many Gaussian readings' worth, a form other than the default wins only by chance.</summary>
    private const double LeastInformation = 100;

    private readonly Topology graph = problem.Data.Graph.Topology;

    // Families with the same links share their search.
    private (Readings Links, FittedModel Fitted, FieldEngine Engine)? searched;

    /// <param name="linked">The links, with options that have no noise and only the field's own fixed parameters.</param>
    /// <param name="unit">The field's unit.</param>
    /// <param name="information">As many Gaussian readings as say the same.</param>
    public LatentField For(FitData linked, double unit, double information)
    {
        if (problem.Options.Bym2)
            return Bym2(linked.Options, unit);

        // Links that are all alike, such as counts of 0, have no form to find. On a large graph a search costs more than the fit.
        var options = linked.Options with { NoiseVariance = null };
        bool searches = linked.Varies && (options.Densities.Count > 1 || (information >= LeastInformation && problem.IsSmall));
        return searches
            ? Searched(linked, problem.WithEvenVariance(options), unit)
            : Default(linked, options.WithoutSearch(), unit);
    }

    private Bym2LatentField Bym2(FitOptions options, double unit)
    {
        bool saysMore =
            options is not { Densities.Count: 0, Operator: null, Weighting: null or { Column: null }, EqualVariance: null };
        if (saysMore || options.Engine is not (FieldEngine.Automatic or FieldEngine.Sparse))
        {
            throw new GraphFieldsException(
                "BYM2 is a whole field on the unweighted graph, so it takes no "
                + "density, operator, weights, equal variance or engine.");
        }

        if (options.FixedParameters.Keys.Except([Bym2Component.SigmaName, Bym2Component.RhoName]).FirstOrDefault() is { } unknown)
            throw new GraphFieldsException($"BYM2 has no parameter \"{unknown}\". It has: sigma, rho.");
        double? Fixed(string name) => options.FixedParameters.TryGetValue(name, out double value) ? value : null;
        return new(graph, Fixed(Bym2Component.SigmaName), Fixed(Bym2Component.RhoName), unit);
    }

    private SpectralLatentField Default(FitData linked, FitOptions options, double unit)
    {
        var density = DensityCandidates.For(options, graph, choosesStructure: false, problem.Cancellation)
            .First(one => !one.IsScout);
        bool cannotFactor = options.Engine == FieldEngine.Automatic
            && !new GraphCost(graph, density.Hops, problem.Cancellation).FactorsForAField;
        var chart = new ModelChart(linked, ModelSearch.Structures(graph, options)[0] with { Density = density })
        {
            Engine = cannotFactor ? FieldEngine.Iterative : options.Engine,
        };
        return new(chart, Array.ConvertAll(chart.Coordinates, axis => axis.Starts[0]), unit);
    }

    private SpectralLatentField Searched(FitData linked, FitOptions options, double unit)
    {
        if (searched is not { } known || !known.Links.AllValues.SequenceEqual(linked.Readings.AllValues))
        {
            var search = FieldFitting.Search(problem.Data.Graph, linked.Readings, options, fitter, problem.Cancellation);
            searched = known = (linked.Readings, search.Finished.Fitted, search.Fit.Field.Engine);
        }

        var (fitted, form) = (known.Fitted, known.Fitted.Form);
        if (form.Power == WeightPower.Fitted)
            form = form with { Power = WeightPower.Held, Weighting = fitted.Summary.Weighting };
        var chart = new ModelChart(linked, form) { Engine = known.Engine };

        // A coordinate that ran to its bound starts where the prior has some weight.
        var start = chart.Coordinates
            .Zip(fitted.Minimum.Point, (axis, at) => Math.Clamp(at, axis.Starts.Min(), axis.Starts.Max()));
        return new(chart, [.. start], unit);
    }
}
