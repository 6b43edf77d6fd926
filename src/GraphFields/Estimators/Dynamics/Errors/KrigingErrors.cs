using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What kriging from the sensors leaves unknown of readings elsewhere: the field's error, plus noise.</summary>
internal sealed class KrigingErrors(IGaussian field, double noise)
{
    public double Variance(int vertex, CancellationToken cancellation) => field.Variances(cancellation)[vertex] + noise;

    /// <summary>The covariance of some distinct vertices, times a weight for each.</summary>
    public double[] Multiply(int[] vertices, double[] weights, CancellationToken cancellation)
    {
        if (!weights.AsSpan().ContainsAnyExcept(0.0))
            return new double[vertices.Length];
        cancellation.ThrowIfCancellationRequested();
        var whole = new double[field.Size];
        for (int i = 0; i < vertices.Length; i++)
            whole[vertices[i]] = weights[i];
        field.Multiply(whole, cancellation);
        return [.. vertices.Select((vertex, i) => whole[vertex] + (noise * weights[i]))];
    }

    public double[] Sample(int[] vertices, NormalStream random, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] whole = field.Sample(random, cancellation), errors = random.Next(vertices.Length);
        return [.. vertices.Select((vertex, i) => whole[vertex] + (Math.Sqrt(noise) * errors[i]))];
    }
}
