using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A term given by its precision.</summary>
internal sealed class MarkovBlock(Topology graph, MarkovComponent component) : SparseBlock
{
    private readonly Once<SparseCholesky> factor = new();

    public override bool IsMarkov => true;

    public override GraphMatrix Precision() => new(component.Structure, component.Values, null);

    public override GraphMatrix Loading() => new(graph.Hops[0], [.. Enumerable.Repeat(1.0, graph.VertexCount)], 0);

    public override double LogDeterminant(CancellationToken cancellation) => Factor(cancellation).LogDeterminant;

    public override double[] Variances(CancellationToken cancellation) => Factor(cancellation).InverseDiagonal(cancellation);

    public override void Multiply(Span<double> x, CancellationToken cancellation) => Factor(cancellation).Solve(x);

    public override void Colour(Span<double> z, CancellationToken cancellation) => Factor(cancellation).SolveSquareRoot(z);

    public override void Dispose() => factor.Current?.Dispose();

    private SparseCholesky Factor(CancellationToken cancellation) =>
        factor.Get(() =>
            SparseFactors.TryFactor(component.Structure, component.Values, cancellation) ?? throw MarkovComponent.Singular());
}
