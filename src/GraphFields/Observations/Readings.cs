using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Readings at the vertices of a graph, in one or more rows, each with its own gaps. A row may read a vertex more than once.
/// Vertices are positions in the <see cref="FieldGraph{TVertex}.Vertices"/> of the graph that the readings were made for. On any
/// other graph they are matched by vertex.
/// </summary>
public sealed class Readings
{
    private readonly int[] rowStarts;
    private readonly int[] vertices;
    private readonly double[] values;

    /// <summary>Takes over the arrays, in which each row's vertices ascend and every value is finite.</summary>
    internal Readings(int vertexCount, int[] rowStarts, int[] vertices, double[] values) =>
        (VertexCount, this.rowStarts, this.vertices, this.values) = (vertexCount, rowStarts, vertices, values);

    /// <summary>The number of vertices in the graph, read or not.</summary>
    public int VertexCount { get; }

    /// <summary>The number of rows, empty ones included.</summary>
    public int RowCount => rowStarts.Length - 1;

    /// <summary>The number of readings in all rows.</summary>
    public int Count => rowStarts[^1];

    internal ReadOnlySpan<int> AllVertices => vertices.AsSpan(0, Count);

    internal ReadOnlySpan<double> AllValues => values.AsSpan(0, Count);

    /// <summary>The vertices that the positions stand for; null if the readings name no graph.</summary>
    private VertexOrder? Order { get; init; }

    internal bool IsNonNegative => Array.FindIndex(values, 0, Count, value => value < 0) < 0;

    /// <summary>Readings by vertex, with one collection, such as a dictionary, for each row. NaN is a gap.</summary>
    public static Readings From<TVertex>(
        FieldGraph<TVertex> graph, params IEnumerable<IEnumerable<KeyValuePair<TVertex, double>>> rows)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(rows);
        var builder = new ReadingsBuilder();
        int count = 0;
        foreach (var row in rows)
        {
            foreach (var (vertex, value) in row)
                builder.Add(count, graph.IndexOf(vertex), Checked(value, vertex));
            count++;
        }

        return builder.Build(graph.VertexCount, count).On(graph);
    }

    /// <summary>
    /// Readings as vectors, one for each row. NaN is a gap. They name no graph, so they follow the order of the one they are used
    /// on.
    /// </summary>
    public static Readings From(params IEnumerable<Vector<double>> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var builder = new ReadingsBuilder();
        int count = 0, length = 0;
        foreach (var row in rows)
        {
            if (count > 0 && row.Count != length)
                throw new ArgumentException(
                    "Every row needs a value for each vertex, "
                    + Invariant($"but row 0 has {length} and row {count} has {row.Count}."), nameof(rows));
            length = row.Count;
            for (int vertex = 0; vertex < length; vertex++)
                builder.Add(count, vertex, Checked(row[vertex], vertex));
            count++;
        }

        return count > 0
            ? builder.Build(length, count)
            : throw new ArgumentException("There must be at least one row.", nameof(rows));
    }

    /// <summary>The vertices that a row reads, ascending.</summary>
    public ReadOnlySpan<int> Vertices(int row) => vertices.AsSpan(rowStarts[row]..rowStarts[row + 1]);

    /// <summary>A row's values, in the order of <see cref="Vertices"/>.</summary>
    public ReadOnlySpan<double> Values(int row) => values.AsSpan(rowStarts[row]..rowStarts[row + 1]);

    /// <summary>One row alone.</summary>
    public Readings Row(int row) => RowCount == 1 && row == 0
        ? this
        : new(VertexCount, [0, Values(row).Length], Vertices(row).ToArray(), Values(row).ToArray()) { Order = Order };

    /// <summary>How many readings and rows there are.</summary>
    public override string ToString() => Invariant($"{Count} readings in {RowCount} row{(RowCount == 1 ? "" : "s")}");

    /// <summary>The readings that are not hidden, by row and vertex.</summary>
    internal Readings Without(Func<int, int, bool> isHidden)
    {
        var builder = new ReadingsBuilder();
        for (int row = 0; row < RowCount; row++)
        {
            for (int at = rowStarts[row]; at < rowStarts[row + 1]; at++)
            {
                if (!isHidden(row, vertices[at]))
                    builder.Add(row, vertices[at], values[at]);
            }
        }

        return builder.Build(VertexCount, RowCount);
    }

    /// <summary>The same with the readings of one vertex in one row replaced by their mean.</summary>
    internal Readings Averaged()
    {
        var builder = new ReadingsBuilder();
        for (int index = 0; index < RowCount; index++)
        {
            var row = new AveragedRow(this, index);
            for (int site = 0; site < row.Vertices.Length; site++)
                builder.Add(index, row.Vertices[site], row.Means[site]);
        }

        return builder.Build(VertexCount, RowCount);
    }

    /// <summary>Other values in the same cells, in the order of <see cref="AllValues"/>.</summary>
    internal Readings WithValues(double[] others) => new(VertexCount, rowStarts, vertices, others) { Order = Order };

    /// <summary>A function of each reading.</summary>
    internal Readings Map(Func<double, double> function) => WithValues([.. values.Take(Count).Select(function)]);

    /// <summary>The readings in some rows.</summary>
    internal Readings Select(IReadOnlyList<int> rows) => Select(rows, vertex => vertex, VertexCount);

    /// <summary>The readings in some rows, with their vertices renumbered; those numbered −1 are left out.</summary>
    internal Readings Select(IReadOnlyList<int> rows, Func<int, int> renumber, int vertexCount)
    {
        var builder = new ReadingsBuilder();
        for (int i = 0; i < rows.Count; i++)
        {
            for (int at = rowStarts[rows[i]]; at < rowStarts[rows[i] + 1]; at++)
            {
                if (renumber(vertices[at]) is >= 0 and int vertex)
                    builder.Add(i, vertex, values[at]);
            }
        }

        return builder.Build(vertexCount, rows.Count);
    }

    /// <summary>The vertices that any row reads, ascending.</summary>
    internal int[] Sensors()
    {
        var isRead = new bool[VertexCount];
        foreach (int vertex in AllVertices)
            isRead[vertex] = true;
        var sensors = new int[isRead.AsSpan().Count(true)];
        for (int vertex = 0, next = 0; vertex < isRead.Length; vertex++)
        {
            if (isRead[vertex])
                sensors[next++] = vertex;
        }

        return sensors;
    }

    /// <summary>The same readings, with the positions that their vertices have in a graph.</summary>
    /// <exception cref="ArgumentException">The graph lacks a vertex that is read.</exception>
    internal Readings On<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        if (Order == graph.Order)
            return this;
        if (Order?.PositionsIn(graph) is { } positions)
        {
            foreach (int vertex in AllVertices)
            {
                if (positions[vertex] < 0)
                    throw new ArgumentException($"The readings are for another graph: this one lacks \"{Order.IdOf(vertex)}\".");
            }

            return Select([.. Enumerable.Range(0, RowCount)], vertex => positions[vertex], graph.VertexCount).On(graph);
        }

        return graph.VertexCount == VertexCount
            ? new(VertexCount, rowStarts, vertices, values) { Order = graph.Order }
            : throw new ArgumentException(
                Invariant($"The readings are for a graph of {VertexCount} vertices, and this one has {graph.VertexCount}."));
    }

    private static double Checked<TVertex>(double value, TVertex vertex) => Math.Abs(value) > ReadingsBuilder.MaxMagnitude
        ? throw new GraphFieldsException(
            Invariant($"A reading must be finite and at most {ReadingsBuilder.MaxMagnitude:G1} in size, ")
            + Invariant($"but at vertex {vertex} it is {value}. Use NaN for a gap."))
        : value;
}
