using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>Sparse matrices for the Cholesky tests.</summary>
internal static class SamplePatterns
{
    public static SparsePattern FromEdges(int size, IEnumerable<(int From, int To)> edges)
    {
        List<int>[] rows = [.. Enumerable.Range(0, size).Select(vertex => new List<int> { vertex })];
        foreach ((int from, int to) in edges)
        {
            rows[from].Add(to);
            rows[to].Add(from);
        }

        return FromRows(rows);
    }

    public static IEnumerable<(int From, int To)> LatticeEdges(params int[] sides)
    {
        int size = sides.Aggregate(1, (product, side) => product * side), step = 1;
        foreach (int side in sides)
        {
            for (int vertex = 0; vertex < size; vertex++)
            {
                if (vertex / step % side > 0)
                    yield return (vertex - step, vertex);
            }

            step *= side;
        }
    }

    public static SparsePattern Lattice(params int[] sides) =>
        FromEdges(sides.Aggregate(1, (product, side) => product * side), LatticeEdges(sides));

    public static SparsePattern Star(int size) => FromEdges(size, Enumerable.Range(1, size - 1).Select(leaf => (0, leaf)));

    public static SparsePattern RandomGraph(Random random, int size, int edges) =>
        FromEdges(size, Enumerable.Range(0, edges).Select(_ => (random.Next(size), random.Next(size))));

    public static SparsePattern RandomForest(Random random, int size) =>
        FromEdges(
            size, Enumerable.Range(1, size - 1).Where(vertex => vertex % 50 > 0).Select(vertex => (random.Next(vertex), vertex)));

    public static SparsePattern Squared(SparsePattern pattern) =>
        FromRows(Enumerable.Range(0, pattern.Size).Select(row =>
            pattern.Row(row).ToArray().SelectMany(middle => pattern.Row(middle).ToArray())));

    /// <summary>Random entries of both signs, under a diagonal that only just dominates them.</summary>
    public static double[] PositiveDefiniteValues(SparsePattern pattern, Random random)
    {
        double[] values = new double[pattern.EntryCount];
        for (int row = 0; row < pattern.Size; row++)
        {
            double diagonal = 0.1;
            foreach (int column in pattern.Row(row))
            {
                if (column > row)
                    values[pattern.Find(row, column)] = values[pattern.Find(column, row)] = 1.2 * random.NextDouble() - 1;
                diagonal += Math.Abs(values[pattern.Find(row, column)]);
            }

            values[pattern.Find(row, row)] = diagonal;
        }

        return values;
    }

    public static IEnumerable<(int Row, int Column)> Entries(SparsePattern pattern) =>
        Enumerable.Range(0, pattern.Size).SelectMany(row => pattern.Row(row).ToArray().Select(column => (row, column)));

    public static Matrix<double> ToDense(SparsePattern pattern, double[] values) =>
        Matrix<double>.Build.DenseOfIndexed(
            pattern.Size, pattern.Size, Entries(pattern).Zip(values, (at, value) => (at.Row, at.Column, value)));

    /// <summary>A X, for a column-major X.</summary>
    public static double[] Times(SparsePattern pattern, double[] values, double[] x)
    {
        double[] product = new double[x.Length];
        for (int index = 0; index < x.Length; index++)
        {
            int row = index % pattern.Size;
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
                product[index] += values[entry] * x[index - row + pattern.Columns[entry]];
        }

        return product;
    }

    private static SparsePattern FromRows(IEnumerable<IEnumerable<int>> rows)
    {
        List<int> starts = [0], columns = [];
        foreach (IEnumerable<int> row in rows)
        {
            columns.AddRange(row.Distinct().Order());
            starts.Add(columns.Count);
        }

        return new SparsePattern([.. starts], [.. columns]);
    }
}
