using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The engine of a <see cref="Bym2Component"/>: a multiple of the intrinsic field's covariance, plus white noise.
/// </summary>
internal sealed class Bym2Engine(Topology graph, Bym2Component component) : CovarianceEngine(graph.VertexCount)
{
    private readonly double smooth = component.Sigma * component.Sigma * component.Rho;
    private readonly double white = component.Sigma * component.Sigma * (1 - component.Rho);

    public override FieldEngine Kind => FieldEngine.Sparse;

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        double[] product = x.ToArray();
        IntrinsicField.Of(graph, cancellation).Multiply(product);
        Loops.Scale(white, x);
        Loops.AddScaled(smooth, product, x);
    }

    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        double[] draw = random.Next(Size);
        IntrinsicField.Of(graph, cancellation).Colour(draw);
        Loops.Scale(Math.Sqrt(smooth), draw);
        Loops.AddScaled(Math.Sqrt(white), random.Next(Size), draw);
        return draw;
    }

    public override Conditional Observe(Sites sites, CancellationToken cancellation) =>
        new Bym2Conditional(IntrinsicField.Of(graph, cancellation), smooth, white, sites, cancellation);

    public override double ObservationCost(int sites, CancellationToken cancellation) =>
        graph.Hops[1].Analysis(cancellation).Flops;

    protected override double[] FindVariances(CancellationToken cancellation) =>
        Array.ConvertAll(IntrinsicField.Of(graph, cancellation).Variances, variance => (smooth * variance) + white);
}
