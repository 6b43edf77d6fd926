using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Conditioning by the textbook formulas, from products with K and solves with C.</summary>
internal abstract class KrigingConditional(CovarianceEngine prior, Sites sites) : Conditional(prior.Size, sites)
{
    public override double[] Predict(ReadOnlySpan<double> y) => CancellablePredict(y, CancellationToken.None);

    public override double[] CancellablePredict(ReadOnlySpan<double> y, CancellationToken cancellation)
    {
        double[] weights = y.ToArray(), result = new double[Size];
        CancellableSolve(weights, 1, cancellation);
        for (int i = 0; i < weights.Length; i++)
            result[Sites.Vertices[i]] = weights[i];
        prior.Multiply(result, cancellation);
        return result;
    }

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        prior.Multiply(x, cancellation);
        RemovePredictable(x, new double[Sites.Count], cancellation);
    }

    // Matheron's rule: a prior draw, less what its own noisy readings predict.
    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        double[] draw = prior.Sample(random, cancellation), errors = random.Next(Sites.Count);
        RemovePredictable(draw, [.. errors.Select((error, i) => error * Math.Sqrt(Sites.Noise[i]))], cancellation);
        return draw;
    }

    /// <summary>The posterior variances, from K_iO C⁻¹ K_Oi at each vertex i, which is overwritten.</summary>
    protected double[] Unexplained(double[] explained, CancellationToken cancellation)
    {
        TensorPrimitives.Subtract(prior.Variances(cancellation), explained, explained);
        TensorPrimitives.Max(explained, 0, explained);
        foreach (int site in Sites.Exact())
            explained[Sites.Vertices[site]] = 0;
        return explained;
    }

    private void RemovePredictable(Span<double> x, double[] errors, CancellationToken cancellation)
    {
        for (int i = 0; i < errors.Length; i++)
            errors[i] += x[Sites.Vertices[i]];
        TensorPrimitives.Subtract(x, CancellablePredict(errors, cancellation), x);
        foreach (int site in Sites.Exact())
            x[Sites.Vertices[site]] = 0;
    }
}
