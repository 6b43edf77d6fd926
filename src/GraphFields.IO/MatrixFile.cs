using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// A square matrix with a row for each vertex of a graph, such as a covariance or a precision. Rows without ids are in the order
/// of the graph's vertices; if those are the whole numbers from 0 or from 1, in ascending order.
/// </summary>
public sealed class MatrixFile
{
    private MatrixFile(Matrix<double> matrix, IReadOnlyList<string> warnings) => (Matrix, Warnings) = (matrix, warnings);

    /// <summary>The matrix, dense and in the order of the graph's vertices. It belongs to the caller.</summary>
    public Matrix<double> Matrix { get; }

    /// <summary>What was assumed, as sentences for the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a table of numbers, with or without ids along its top and side, or a Matrix Market file.</summary>
    /// <exception cref="GraphFieldsException">The file cannot be read, or is not of the graph's size.</exception>
    public static MatrixFile Read(string path, FieldGraph<string> graph, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        var file = new InputFile(path);
        DenseCovariance.RequireSize(graph.VertexCount);
        double[] entries = file.Start.StartsWith(MarketEntries.Banner, StringComparison.OrdinalIgnoreCase)
            ? MarketEntries.Read(file, graph, cancellation)
            : SquareTable.Read(new(file, cancellation), graph, cancellation);
        return new(Matrix<double>.Build.Dense(graph.VertexCount, graph.VertexCount, entries), file.Warnings);
    }

    /// <summary>
    /// Writes a symmetric matrix in Matrix Market's coordinate format. Unless the vertices are numbered, comments name the rows.
    /// </summary>
    public static void Write(TextWriter output, FieldGraph<string> graph, Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(matrix);
        int size = graph.VertexCount;
        var entries = matrix.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0);
        bool IsMirrored(int i, int j) =>
            Math.Abs(matrix.At(i, j) - matrix.At(j, i)) <= 1e-10 * Math.Sqrt(Math.Abs(matrix.At(i, i) * matrix.At(j, j)));
        if (matrix.RowCount != size || matrix.ColumnCount != size
            || entries.Any(entry => !IsMirrored(entry.Item1, entry.Item2)))
            throw new ArgumentException("The matrix must be symmetric, with a row for each vertex.", nameof(matrix));

        output.Write(MarketEntries.Banner + " matrix coordinate real symmetric\n");
        int[]? numbered = RowOrder.Numbered(graph);
        var rows = new int[size];
        for (int row = 0; row < size; row++)
        {
            rows[numbered?[row] ?? row] = row + 1;
            if (numbered is null)
                output.Write(Invariant($"% row {row + 1}: {graph.Vertices[row].ReplaceLineEndings(" ")}\n"));
        }

        entries = entries.Where(entry => rows[entry.Item1] >= rows[entry.Item2]);
        output.Write(Invariant($"{size} {size} {entries.Count()}\n"));
        foreach (var (row, column, value) in entries)
            output.Write(Invariant($"{rows[row]} {rows[column]} {value:R}\n"));
    }
}
