using System.Numerics;
using System.Numerics.Tensors;

namespace GraphFields.Cli;

/// <summary>A few nodes of a connected graph, each as far as can be from the earlier ones, with their distances to all.</summary>
internal sealed class Pivots
{
    private const int PowerSteps = 60;

    public Pivots(Links links, int count, CancellationToken cancellation)
    {
        (Nodes, Distances) = (new int[count], new float[count][]);
        var owners = new int[links.Count];
        var nearest = new float[links.Count];
        Array.Fill(nearest, float.PositiveInfinity);
        for (int pivot = 0, farthest = 0; pivot < count; pivot++)
        {
            cancellation.ThrowIfCancellationRequested();
            float[] distances = Distances[pivot] = links.DistancesFrom(Nodes[pivot] = farthest);
            for (int node = 0; node < nearest.Length; node++)
            {
                if (distances[node] < nearest[node])
                    (nearest[node], owners[node]) = (distances[node], pivot);
            }

            farthest = TensorPrimitives.IndexOfMax(nearest);
        }

        Regions = new int[count];
        Array.ForEach(owners, pivot => Regions[pivot]++);
    }

    public int[] Nodes { get; }

    /// <summary>By pivot and node.</summary>
    public float[][] Distances { get; }

    /// <summary>How many nodes each pivot is the nearest to.</summary>
    public int[] Regions { get; }

    /// <summary>
    /// Classical scaling on the pivots' distances alone, with the longer axis first: Brandes and Pich, "Eigensolver methods for
    /// progressive multidimensional scaling of large data".
    /// </summary>
    public Vector2[] Scale(Random random)
    {
        int count = Distances[0].Length;
        var columnMeans = new float[count];
        float[][] centred = Array.ConvertAll(Distances, distances =>
        {
            var squares = new float[count];
            TensorPrimitives.Multiply(distances, distances, squares);
            TensorPrimitives.Subtract(squares, TensorPrimitives.Sum(squares) / count, squares);
            TensorPrimitives.MultiplyAdd(squares, 1f / Nodes.Length, columnMeans, columnMeans);
            return squares;
        });
        Array.ForEach(centred, row => TensorPrimitives.Subtract(row, columnMeans, row));

        float[] x = Axis(centred, new float[count], random), y = Axis(centred, x, random);
        float Stretch(float[] axis) => MathF.Sqrt(TensorPrimitives.Norm(Array.ConvertAll(centred, row => Dot(row, axis))));
        var stretch = new Vector2(Stretch(x), Stretch(y));
        Vector2[] points = [.. x.Select((_, node) => stretch * new Vector2(x[node], y[node]))];
        float drawn = points.Sum(point => Vector2.Distance(point, points[Nodes[0]]));
        float factor = drawn > 0 ? TensorPrimitives.Sum(Distances[0]) / drawn : 0;
        return Array.ConvertAll(points, point => factor * point);
    }

    private static float Dot(float[] first, float[] second) => TensorPrimitives.Dot(first, second);

    /// <summary>The rows' leading singular vector among those orthogonal to another, by the power method.</summary>
    private static float[] Axis(float[][] rows, float[] other, Random random)
    {
        float[] axis = Array.ConvertAll(other, _ => random.NextSingle() - 0.5f);
        for (int step = 0; step < PowerSteps; step++)
        {
            float[] loads = Array.ConvertAll(rows, row => Dot(row, axis));
            float size = MathF.Max(MathF.Abs(TensorPrimitives.MaxMagnitude(loads)), 1e-20f);
            Array.Clear(axis);
            for (int row = 0; row < rows.Length; row++)
                TensorPrimitives.MultiplyAdd(rows[row], loads[row] / size, axis, axis);
            TensorPrimitives.MultiplyAdd(other, -Dot(other, axis), axis, axis);
            TensorPrimitives.Divide(axis, MathF.Max(TensorPrimitives.Norm(axis), 1e-20f), axis);
        }

        return axis;
    }
}
