using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Draws some entries of a Gaussian vector, jointly.</summary>
internal static class JointDraws
{
    /// <summary>
    /// Up to this many entries, the square root of their covariance costs less than as many whole draws or more.
    /// </summary>
    public const int MaxDense = 1500;

    /// <summary>The draws, each with a value for each of the entries.</summary>
    public static double[][] At(IGaussian gaussian, int[] entries, int count, int seed, CancellationToken cancellation)
    {
        int size = entries.Length;
        var draws = new double[count][];
        if (size > Math.Min(MaxDense, count))
        {
            for (int draw = 0; draw < count; draw++)
            {
                cancellation.ThrowIfCancellationRequested();
                double[] whole = gaussian.Sample(new NormalStream(seed, draw), cancellation);
                draws[draw] = Array.ConvertAll(entries, entry => whole[entry]);
            }

            return draws;
        }

        double[] root = size == 0 ? [] : SquareRoot(gaussian.Covariance(entries, cancellation), size, cancellation);
        new Workers(Environment.ProcessorCount, cancellation).For(count, draw =>
        {
            double[] noise = new NormalStream(seed, draw).Next(size), values = draws[draw] = new double[size];
            for (int i = 0; i < size; i++)
                values[i] = TensorPrimitives.Dot<double>(root.AsSpan(i * size, size), noise);
        });
        return draws;
    }

    // Exact readings make the covariance singular, so it has no Cholesky factor. The symmetric root is unique, whatever the
    // signs of the eigenvectors.
    private static double[] SquareRoot(double[] covariance, int size, CancellationToken cancellation)
    {
        int[] known = [.. Enumerable.Range(0, size).Where(i => covariance[i * (size + 1)] == 0)];
        double[] vectors = covariance, values = new double[size], root = new double[size * size];
        DenseKernels.Default.Diagonalise(vectors, values, cancellation);
        for (int k = 0; k < size; k++)
            Loops.Scale(Math.Pow(Math.Max(values[k], 0), 0.25), vectors.AsSpan(k * size, size));
        DenseKernels.Default.Gram(transpose: false, size, size, vectors, root);

        // Rounding must not move what is known exactly.
        foreach (int i in known)
            root.AsSpan(i * size, size).Clear();
        return root;
    }
}
