using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>ΣZ for a few columns Z of random signs. The mean square of its row v estimates ‖Σeᵥ‖² without bias.</summary>
internal sealed class CovarianceSketch
{
    public const int Probes = 256;

    private readonly float[][] columns = new float[Probes][];
    private readonly double unit;

    public CovarianceSketch(IGaussian field, int seed, Workers workers)
    {
        // In units of the greatest variance, single precision serves a field of any scale.
        unit = Math.Max(Loops.Largest(field.Variances(workers.Cancellation)), double.Epsilon);
        workers.For(Probes, probe =>
        {
            var random = new NormalStream(seed, probe).Uniform;
            var signs = new double[field.Size];
            for (int i = 0; i < signs.Length; i++)
                signs[i] = random.NextDouble() < 0.5 ? -1 : 1;
            field.Multiply(signs, workers.Cancellation);
            columns[probe] = Array.ConvertAll(signs, value => (float)(value / unit));
        });
    }

    /// <summary>The estimate at every vertex.</summary>
    public double[] Squares()
    {
        var sums = new float[columns[0].Length];
        foreach (float[] column in columns)
            TensorPrimitives.MultiplyAdd(column, column, sums, sums);
        return Array.ConvertAll(sums, sum => sum * unit * unit / Probes);
    }

    /// <summary>Follows Σ to Σ − c cᵀ/total, where c is its column at a vertex. Then cᵀZ is a row of the sketch.</summary>
    public void Read(int vertex, double[] covariances, double total)
    {
        float[] weights = Array.ConvertAll(covariances, covariance => (float)(covariance / total));
        foreach (float[] column in columns)
            TensorPrimitives.MultiplyAdd(weights, -column[vertex], column, column);
    }
}
