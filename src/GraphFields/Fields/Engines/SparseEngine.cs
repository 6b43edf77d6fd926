using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The engine for rational densities and sparse precisions. Nothing in it is dense in the number of vertices.</summary>
internal sealed class SparseEngine(Topology graph, SpectralPart[] parts, MarkovComponent[] precisions)
    : CovarianceEngine(graph.VertexCount)
{
    private readonly Once<ScaledBlock[]> terms = new();
    private readonly Once<JointPrecision> joint = new();
    private readonly Once<GraphMatrix> covariance = new();

    // Then K itself is sparse, and needs no precision.
    private readonly bool isMovingAverage = precisions.Length == 0
        && parts.All(part => part.Density.Terms.All(term => term.Rational(part.Operator)!.Denominators.Length == 0));

    public override FieldEngine Kind => FieldEngine.Sparse;

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var term in Terms(cancellation))
        {
            double[] product = x.ToArray();
            DiagonalScale.Apply(term.Scale, product);
            term.Block.Multiply(product, cancellation);
            DiagonalScale.AddTo(sum, term.Scale, product);
        }

        sum.CopyTo(x);
    }

    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var term in Terms(cancellation))
        {
            double[] draw = random.Next(Size);
            term.Block.Colour(draw, cancellation);
            DiagonalScale.AddTo(sum, term.Scale, draw);
        }

        return sum;
    }

    public override Conditional Observe(Sites sites, CancellationToken cancellation) => isMovingAverage
        ? new MovingAverageConditional(this, Covariance(cancellation), sites, cancellation)
        : new SparseConditional(Size, Joint(cancellation), sites, cancellation);

    // Small factors spend their time on each entry, not on arithmetic.
    public override double ObservationCost(int sites, CancellationToken cancellation)
    {
        var analysis = (isMovingAverage ? Covariance(cancellation).Structure : Joint(cancellation).Structure)
            .Analysis(cancellation);
        return analysis.Flops + (300.0 * analysis.FactorEntries);
    }

    public override void Dispose()
    {
        joint.Current?.Dispose();
        foreach (var term in terms.Current ?? [])
            term.Block.Dispose();
        base.Dispose();
    }

    protected override double[] FindVariances(CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var term in Terms(cancellation))
        {
            double[] variances = term.Block.Variances(cancellation);
            DiagonalScale.Apply(term.Scale, variances);
            DiagonalScale.AddTo(sum, term.Scale, variances);
        }

        return sum;
    }

    private static IEnumerable<ScaledBlock> TermsOf(SpectralPart part, CancellationToken cancellation)
    {
        var blocks = Array.ConvertAll(part.Density.Terms, term =>
            new RationalBlock(part.Operator, term.Scale, term.Rational(part.Operator)!));
        double[]? scale = part.Scale(() => blocks.Select(block => block.Variances(cancellation)).Aggregate((sum, more) =>
        {
            TensorPrimitives.Add(sum, more, sum);
            return sum;
        }));
        return blocks.Select(block => new ScaledBlock(block, scale));
    }

    private ScaledBlock[] Terms(CancellationToken cancellation) => terms.Get(() =>
        [.. parts.SelectMany(part => TermsOf(part, cancellation)),
            .. precisions.Select(precision => new ScaledBlock(new MarkovBlock(graph, precision), null))]);

    private GraphMatrix Covariance(CancellationToken cancellation) => covariance.Get(() =>
    {
        var matrices = Array.ConvertAll(Terms(cancellation), term =>
            ((RationalBlock)term.Block).Numerator().Scaled(term.Scale, term.Scale));
        var widest = matrices.MaxBy(matrix => matrix.Hops)!;
        var values = new double[widest.Values.Length];
        foreach (var matrix in matrices)
            SparseMatrices.AddBlock(matrix.Pattern, matrix.Values, widest.Pattern, values, 0, 0, 1);
        return widest with { Values = values };
    });

    private JointPrecision Joint(CancellationToken cancellation) =>
        joint.Get(() => new JointPrecision(graph, Terms(cancellation)));
}

/// <summary>A term S G u, where S is diagonal; null is the identity.</summary>
internal sealed record ScaledBlock(SparseBlock Block, double[]? Scale);
