using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// One value that a model's parameters may have. Its combinations of the mean's terms list the intercept, and then the trend's
/// coefficients in their order.
/// </summary>
/// <param name="Weight">Its probability.</param>
/// <param name="Field">The field, whose trend has the coefficients at their mode.</param>
internal sealed record Variant<TVertex>(double Weight, GraphField<TVertex> Field)
    where TVertex : notnull
{
    /// <summary>The readings' family; null if they are Gaussian with the field's noise.</summary>
    public LatentFamily? Family { get; init; }

    /// <summary>The coefficients' error is the sum of these combinations, each times a standard normal.</summary>
    public double[][] Loadings { get; init; } = [];

    /// <summary>The coefficients' mean less their mode; null where the two are the same.</summary>
    public double[]? Shift { get; init; }

    /// <summary>The variant of a point, on the graph and the covariates of a trend that has the same terms.</summary>
    public static Variant<TVertex> Of(
        WeightedPoint at, FieldGraph<TVertex> graph, FitOptions options, GraphField<TVertex>? same,
        CancellationToken cancellation)
    {
        var point = at.Point;
        int size = point.Coefficients.Length;
        double[] Padded(double[] combination) => options.Intercept ? combination : [0, .. combination];
        double[] coefficients = Padded(point.Coefficients);
        var named = new OrderedDictionary<string, double>(options.Covariates.Names.Zip(coefficients[1..], KeyValuePair.Create));
        var field = same ?? GraphField.Create(
            graph, point.Components, new(coefficients[0], named, options.Covariates), point.Noise, options.Engine, cancellation);
        return new(at.Weight, field)
        {
            Family = point.Family,
            Loadings = size == 0 ? [] : [.. SmallMatrix.Root(point.Covariance, size).Chunk(size).Select(Padded)],
            Shift = point.Shift is { } shift && shift.AsSpan().ContainsAnyExcept(0) ? Padded(shift) : null,
        };
    }

    /// <summary>A combination of the mean's terms, at every vertex.</summary>
    public double[] Evaluate(double[] combination)
    {
        var values = new double[Field.Graph.VertexCount];
        Array.Fill(values, combination[0]);
        foreach (var (index, name) in Field.Trend.Coefficients.Keys.Index())
            Loops.AddScaled(combination[index + 1], Field.Trend.Covariates.Column(name), values);
        return values;
    }
}
