using GraphFields.Numerics;
using MathNet.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Fits fields to rasters by validating on holes shaped like their gaps.</summary>
public static class RasterFitting
{
    private const int FewestReadings = 50;

    /// <summary>The holes and a precision take this much, before any factor.</summary>
    private const int BytesPerCell = 1200;

    /// <summary>
    /// Whether <see cref="FitRaster"/> serves: the graph is a lattice of two dimensions, some row has 50 readings or more, and
    /// not all readings are equal.
    /// </summary>
    public static bool CanFitRaster<TVertex>(this FieldGraph<TVertex> graph, Readings readings)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(readings);
        readings = readings.On(graph);
        return graph.Topology.Grid is { Wraps: false, Dimension: 2 }
            && Enumerable.Range(0, readings.RowCount).Any(row => new AveragedRow(readings, row).Means.Length >= FewestReadings)
            && readings.AllValues.ContainsAnyExcept(readings.AllValues[0]);
    }

    /// <summary>
    /// Chooses a trend, one or two Markov fields with their ranges and anisotropy, and noise, so as best to predict readings that
    /// are hidden under moved copies of the gaps. The rows of the readings are independent replicates.
    /// </summary>
    /// <param name="lattice">A <see cref="FieldGraph.Lattice"/> of two dimensions.</param>
    /// <param name="readings">The cells that are read.</param>
    /// <param name="seed">Fixes where the holes are put.</param>
    /// <param name="progress">Is told of each model that is tried.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException"><see cref="CanFitRaster"/> is false.</exception>
    public static RasterFit<TVertex> FitRaster<TVertex>(
        this FieldGraph<TVertex> lattice, Readings readings, int seed = 0, IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        if (!lattice.CanFitRaster(readings))
        {
            throw new GraphFieldsException(
                Invariant($"Validating on holes needs a lattice of two dimensions, with at least {FewestReadings} readings ")
                + "in one row, not all equal. Use Fit for anything else.");
        }

        MemoryBudget.Require((double)BytesPerCell * lattice.VertexCount, "A field on this raster", "Cut it into tiles.");
        progress?.Report(new("Placing holes", 0));
        var raster = new RasterLayers(lattice.Topology.Grid!.Sides[0], lattice.Topology.Grid.Sides[1], readings);
        var (inHoles, scattered) = new HoleDesign(raster, seed, cancellation).Choose();
        var score = new HoleScore(raster, [.. inHoles, .. scattered], new(Environment.ProcessorCount, cancellation));
        var search = new RasterSearch(raster, score, progress);
        var (form, point, _, _) = search.Run();
        score.At(form, point);

        // Parameters fit their own trials a little too well, by Akaike's final prediction error.
        double variance =
            raster.Spread * raster.Spread * (raster.Count + form.ParameterCount) / (raster.Count - form.ParameterCount);
        var model = form.Model(point);
        var field = GraphField.Create(
            lattice, model.Stencils.Select(stencil =>
                new MarkovComponent(stencil with { Scale = variance * stencil.Scale }, raster.Rows, raster.Columns)),
            TrendOf(raster, form.HasSlope), variance * model.Noise, cancellation: cancellation);

        int shown = inHoles.Length > 0 ? inHoles.Length : scattered.Length;
        var validation = PredictionScores.From(
            [.. score.Errors[..shown].Select(error => raster.Spread * error)],
            [.. score.Variances[..shown].Select(own => new Prediction(0, variance * own, 0))]);
        return new(field, form.ToString(), validation, search.Tried
            .Where(candidate => double.IsFinite(candidate.Criterion)).OrderBy(candidate => candidate.Criterion)
            .Select(each => (each.Form.ToString(), each.Criterion + Math.Log(raster.Spread) + Constants.LogSqrt2Pi)));
    }

    private static Trend TrendOf(RasterLayers raster, bool hasSlope)
    {
        var plane = hasSlope ? raster.Sums.Slope : raster.Sums.Level;
        var (coefficients, covariates) = (new OrderedDictionary<string, double>(), Covariates.None);
        void Add(string name, double slope, Func<int, double> position)
        {
            coefficients[name] = raster.Spread * slope;
            covariates = covariates.With(name, [.. Enumerable.Range(0, raster.Size).Select(position)]);
        }

        if (hasSlope && raster.Rows > 1)
            Add("grid_row", plane.PerRow, cell => cell / raster.Columns);
        if (hasSlope && raster.Columns > 1)
            Add("grid_column", plane.PerColumn, cell => cell % raster.Columns);
        return new(raster.Mean + (raster.Spread * plane.Intercept), coefficients, covariates);
    }
}
