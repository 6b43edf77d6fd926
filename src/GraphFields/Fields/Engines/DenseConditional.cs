using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Conditioning by the textbook formulas, on a factor of the readings' covariance.</summary>
internal sealed class DenseConditional(DenseEngine prior, Sites sites, IDenseFactor factor) : Conditional(prior.Size, sites)
{
    public override double LogDeterminant(CancellationToken cancellation) => factor.LogDeterminant;

    public override void Solve(Span<double> y, int columns) => factor.Solve(y, columns);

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

    protected override double[] FindVariances(CancellationToken cancellation)
    {
        int count = Sites.Count;
        double[] whole = prior.Whole(cancellation), cross = new double[count * Size], variances = new double[Size];
        for (int vertex = 0; vertex < Size; vertex++)
        {
            for (int i = 0; i < count; i++)
                cross[i + (vertex * count)] = whole[Sites.Vertices[i] + (vertex * Size)];
        }

        cancellation.ThrowIfCancellationRequested();
        factor.Whiten(cross, Size);
        for (int vertex = 0; vertex < Size; vertex++)
            variances[vertex] = Math.Max(0, whole[vertex * (Size + 1)] - TensorPrimitives.SumOfSquares<double>(cross.AsSpan(vertex * count, count)));
        foreach (int site in Sites.Exact())
            variances[Sites.Vertices[site]] = 0;
        return variances;
    }

    protected override double[] FindInverseDiagonal(CancellationToken cancellation)
    {
        int count = Sites.Count;
        var columns = new double[count * count];
        for (int i = 0; i < count; i++)
            columns[i * (count + 1)] = 1;
        factor.Whiten(columns, count);
        return [.. Enumerable.Range(0, count).Select(i => TensorPrimitives.SumOfSquares<double>(columns.AsSpan(i * count, count)))];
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
