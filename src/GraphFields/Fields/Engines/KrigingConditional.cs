using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Conditioning by the textbook formulas, from products with K and solves with C.</summary>
internal abstract class KrigingConditional(CovarianceEngine prior, Sites sites) : Conditional(prior.Size, sites)
{
    public override double[] Predict(ReadOnlySpan<double> y)
    {
        double[] weights = y.ToArray(), result = new double[Size];
        Solve(weights, 1);
        for (int i = 0; i < weights.Length; i++)
            result[Sites.Vertices[i]] = weights[i];
        prior.Multiply(result, CancellationToken.None);
        return result;
    }

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        prior.Multiply(x, cancellation);
        RemovePredictable(x, new double[Sites.Count]);
    }

    // Matheron's rule: a prior draw, less what its own noisy readings predict.
    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        double[] draw = prior.Sample(random, cancellation), errors = random.Next(Sites.Count);
        RemovePredictable(draw, [.. errors.Select((error, i) => error * Math.Sqrt(Sites.Noise[i]))]);
        return draw;
    }

    /// <summary>K_iO C⁻¹ K_Oi at each vertex i: the variance that the readings explain.</summary>
    protected abstract double[] ExplainedVariances(CancellationToken cancellation);

    protected override double[] FindVariances(CancellationToken cancellation)
    {
        double[] variances = ExplainedVariances(cancellation);
        TensorPrimitives.Subtract(prior.Variances(cancellation), variances, variances);
        TensorPrimitives.Max(variances, 0, variances);
        foreach (int site in Sites.Exact())
            variances[Sites.Vertices[site]] = 0;
        return variances;
    }

    private void RemovePredictable(Span<double> x, double[] errors)
    {
        for (int i = 0; i < errors.Length; i++)
            errors[i] += x[Sites.Vertices[i]];
        TensorPrimitives.Subtract(x, Predict(errors), x);
        foreach (int site in Sites.Exact())
            x[Sites.Vertices[site]] = 0;
    }
}
