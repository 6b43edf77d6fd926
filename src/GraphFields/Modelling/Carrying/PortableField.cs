using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>A field apart from its graph, as a file or a model in memory gives it. Its tables are in its own order.</summary>
/// <param name="Components">Its components.</param>
/// <param name="Frames">Their frames, where they are known. Only a changed graph needs them.</param>
/// <param name="Trend">Its mean.</param>
/// <param name="NoiseVariance">Its noise.</param>
/// <param name="Positions">For each entry of its tables, the position in the new graph or −1.</param>
internal sealed record PortableField(
    FieldComponent[] Components, SpectralFrame?[] Frames, Trend Trend, double NoiseVariance, int[] Positions)
{
    public static PortableField Of<TVertex>(GraphField<TVertex> field, int[] positions, CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        if (field.IsPosterior)
            throw new GraphFieldsException(
                "A posterior cannot be carried. Carry the field before Given, and condition it again.");
        var frames = field.Components.Select(
            component => target.HasChanged ? SpectralFrame.Of(component, field, target.Cancellation) : null);
        return new([.. field.Components], [.. frames], field.Trend, field.NoiseVariance, positions);
    }

    /// <summary>A table in the order of the new graph, which has that many vertices.</summary>
    public static T[] Moved<T>(IReadOnlyList<T> values, int[] positions, int count, T absent)
    {
        var moved = new T[count];
        Array.Fill(moved, absent);
        for (int i = 0; i < positions.Length; i++)
        {
            if (positions[i] >= 0)
                moved[positions[i]] = values[i];
        }

        return moved;
    }

    /// <summary>Covariates on the new graph: unknown at a new vertex, unless the target's own say otherwise.</summary>
    public static Covariates Carried<TVertex>(Covariates own, int[] positions, CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        int count = target.Graph.VertexCount;
        var moved = own.Names.Aggregate(Covariates.None, (covariates, name) => own.Levels(name) is null
            ? covariates.With(name, Moved(own.Column(name), positions, count, double.NaN))
            : covariates.WithCategory(name, Moved(own.Labels(name), positions, count, null)));
        return moved.UpdatedBy(target.Covariates).On(target.Graph);
    }

    /// <param name="target">The new graph.</param>
    /// <param name="covariates">The trend's covariates on it; null to carry the field's own.</param>
    public GraphField<TVertex> On<TVertex>(CarryTarget<TVertex> target, Covariates? covariates = null)
        where TVertex : notnull
    {
        if (target.HasChanged && Components.Any(component => component is MarkovComponent))
        {
            throw new GraphFieldsException(
                "The model cannot be carried: it has a Markov component (a precision, or a raster's stencil), which describes "
                + "only the nodes and edges that it was made for. Fit again on this graph.");
        }

        var components = Components.Zip(Frames, (component, frame) => component switch
        {
            SpectralComponent spectral => Spectral(spectral, frame, target),
            MarkovComponent markov => Reordered(markov),
            _ => component,
        });
        var trend = new Trend(Trend.Intercept, Trend.Coefficients, covariates ?? Carried(Trend.Covariates, Positions, target));
        return GraphField.Create(target.Graph, components, trend, NoiseVariance, target.Engine, target.Cancellation);
    }

    private static SpectralDensity Density<TVertex>(
        SpectralComponent component, SpectralFrame? frame, CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        const string SaveAgain = "save it again on its own graph (fit --model OLD --out NEW), and carry that";
        if (frame is null && component.Operator != GraphOperator.Symmetric)
        {
            throw new GraphFieldsException(
                "The model cannot be carried: a file in format 1 lacks the largest degree of its graph, on which the meaning of "
                + $"its parameters depends. First {SaveAgain}.");
        }

        if (frame is null && component.EqualVariance)
        {
            target.Warnings.Add(
                "A file in format 1 lacks the variance that all nodes share, so it is worked out on this graph. New islands or "
                + $"dead ends can change the width of every interval. To keep it, {SaveAgain}.");
        }

        var w = target.Graph.Topology.Operator(component.Operator, component.Weighting!);
        var density = (frame ?? new(Divisor: 1, Top: 1, Variance: null))
            .Carry(component.Density, w, target.Engine, target.Cancellation);
        if (density.ToString() != component.Density.ToString())
            target.Notes.Add(
                "The parameters are restated for this graph, so that the covariance far from the changes stays as it was.");
        return density;
    }

    private SpectralComponent Spectral<TVertex>(SpectralComponent component, SpectralFrame? frame, CarryTarget<TVertex> target)
        where TVertex : notnull => new(target.HasChanged ? Density(component, frame, target) : component.Density)
        {
            Operator = component.Operator,
            Weighting = component.Weighting,
            EqualVariance = component.EqualVariance,
            VertexScale = component.VertexScale is { } scales ? Scales(scales, target) : null,
        };

    private double[] Scales<TVertex>(IReadOnlyList<double> own, CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        double[] known = Moved(own, Positions, target.Graph.VertexCount, double.NaN);
        if (!Array.Exists(known, double.IsNaN))
            return known;
        target.Warnings.Add(
            "The model has a scale for each node. A new node gets the mean of its old neighbours', or else of all.");
        double typical = own.Average();
        double Around(int vertex) => target.Graph.Topology.Pattern.Row(vertex).ToArray()
            .Select(neighbour => known[neighbour]).Where(double.IsFinite).DefaultIfEmpty(typical).Average();
        return [.. known.Select((scale, vertex) => double.IsNaN(scale) ? Around(vertex) : scale)];
    }

    private MarkovComponent Reordered(MarkovComponent component) => Positions.SequenceEqual(Enumerable.Range(0, Positions.Length))
        ? component
        : new(Matrix<double>.Build.SparseOfIndexed(
            Positions.Length, Positions.Length, component.Precision().EnumerateIndexed(Zeros.AllowSkip)
                .Select(entry => (Positions[entry.Item1], Positions[entry.Item2], entry.Item3))));
}
