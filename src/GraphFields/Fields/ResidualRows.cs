using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The rows that have readings, as a periodogram takes them: each vertex once, less its mean.</summary>
internal sealed class ResidualRows
{
    private readonly int vertexCount;

    public ResidualRows(Readings readings, Func<int, double> meanAt)
    {
        vertexCount = readings.VertexCount;
        AveragedRow[] rows = [.. Enumerable.Range(0, readings.RowCount).Select(row => new AveragedRow(readings, row))
            .Where(row => row.Vertices.Length > 0)];
        if (rows.Length == 0)
            throw new GraphFieldsException("A periodogram needs at least one reading, and there is none.");
        Vertices = Array.ConvertAll(rows, row => row.Vertices);
        Repeats = Array.ConvertAll(rows, row => row.Counts);
        Values = Array.ConvertAll(rows, row => row.Means.Select((value, i) => value - meanAt(row.Vertices[i])).ToArray());
    }

    public int RowCount => Vertices.Length;

    /// <summary>The number of residuals in all rows.</summary>
    public int Count => Vertices.Sum(row => row.Length);

    public int[][] Vertices { get; }

    /// <summary>The number of readings that were averaged for each residual.</summary>
    public int[][] Repeats { get; }

    public double[][] Values { get; }

    /// <summary>Each vertex's weight in the mean of the rows' spectral measures. They add up to 1.</summary>
    public double[] Weights()
    {
        var weights = new double[vertexCount];
        foreach (int[] row in Vertices)
        {
            foreach (int vertex in row)
                weights[vertex] += 1.0 / row.Length / RowCount;
        }

        return weights;
    }

    /// <summary>The coordinates of each table's periodogram in turn. A table has the shape of <see cref="Values"/>.</summary>
    public IEnumerable<double[]> Periodograms(IEnumerable<double[][]> tables, SpectralBasis basis, Workers workers)
    {
        double[]? sum = null;
        int row = 0;
        foreach (double[] square in basis.Squares(tables.SelectMany(Vertices.Zip), workers))
        {
            sum ??= new double[square.Length];
            TensorPrimitives.MultiplyAdd(square, 1.0 / Vertices[row].Length / RowCount, sum, sum);
            if (++row < RowCount)
                continue;
            yield return sum;
            (sum, row) = (null, 0);
        }
    }
}
