using System.Numerics.Tensors;
using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>Draws a field at a few of its vertices, jointly.</summary>
internal static class JointDraws
{
    public const int Count = 4000;

    /// <summary>Up to this many vertices, the square root of their covariance costs less than draws of the whole field.</summary>
    public const int MaxDense = 1500;

    /// <summary>The draws, each with a value for each of the vertices, which are positions in the graph.</summary>
    public static double[][] At<TVertex>(GraphField<TVertex> field, int[] vertices, int seed, CancellationToken cancellation)
        where TVertex : notnull
    {
        int size = vertices.Length;
        MemoryBudget.Require(8.0 * Count * size, "Drawing the speeds on the route", "Ask for the route in shorter stages.");
        if (size == 0)
            return [[]];
        if (size > MaxDense)
        {
            return [.. field.Samples(seed, Count, cancellation: cancellation)
                .Select(draw => Array.ConvertAll(vertices, draw.At))];
        }

        TVertex[] ids = Array.ConvertAll(vertices, vertex => field.Graph.Vertices[vertex]);
        double[] root = SquareRoot(field.Covariance(ids, cancellation), cancellation), means = Array.ConvertAll(ids, field.Mean);
        var draws = new double[Count][];
        new Workers(Environment.ProcessorCount, cancellation).For(Count, draw =>
        {
            double[] noise = new NormalStream(seed, draw).Next(size), values = draws[draw] = new double[size];
            for (int i = 0; i < size; i++)
                values[i] = means[i] + TensorPrimitives.Dot<double>(root.AsSpan(i * size, size), noise);
        });
        return draws;
    }

    // Exact readings make the covariance singular, so it has no Cholesky factor. The symmetric root is unique, whatever the
    // signs of the eigenvectors.
    private static double[] SquareRoot(Matrix<double> covariance, CancellationToken cancellation)
    {
        int size = covariance.RowCount;
        double[] vectors = covariance.ToColumnMajorArray(), values = new double[size], root = new double[size * size];
        DenseKernels.Default.Diagonalise(vectors, values, cancellation);
        for (int k = 0; k < size; k++)
            Loops.Scale(Math.Pow(Math.Max(values[k], 0), 0.25), vectors.AsSpan(k * size, size));
        DenseKernels.Default.Gram(transpose: false, size, size, vectors, root);
        return root;
    }
}
