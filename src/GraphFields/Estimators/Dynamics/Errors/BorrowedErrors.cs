using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The joint errors of <see cref="Borrowing"/> in some cells, before calibration. A level's error is the same in every row.
/// A swing's has the kriging covariance across the graph, times a <see cref="SwingMemory"/> through time.
/// </summary>
internal sealed class BorrowedErrors
{
    private readonly KrigingErrors levels, swings;
    private readonly SwingMemory memory;
    private readonly Cell[] cells;

    // The distinct vertices, and each cell's place among them.
    private readonly int[] vertices, places;

    // The distinct rows, ascending, each with its cells.
    private readonly (int Row, int[] Cells)[] rows;

    public BorrowedErrors(KrigingErrors levels, KrigingErrors swings, SwingMemory memory, Cell[] cells)
    {
        (this.levels, this.swings, this.memory, this.cells) = (levels, swings, memory, cells);
        vertices = [.. cells.Select(cell => cell.Vertex).Distinct().Order()];
        places = Array.ConvertAll(cells, cell => Array.BinarySearch(vertices, cell.Vertex));
        rows = [.. Enumerable.Range(0, cells.Length).GroupBy(i => cells[i].Row).OrderBy(row => row.Key)
            .Select(row => (row.Key, row.ToArray()))];
    }

    public double[] Variances(CancellationToken cancellation) => Array.ConvertAll(cells, cell =>
        levels.Variance(cell.Vertex, cancellation) + swings.Variance(cell.Vertex, cancellation));

    /// <summary>The cells' covariance times a weight for each.</summary>
    public double[] Multiply(double[] weights, CancellationToken cancellation)
    {
        double[] total = Gather(Enumerable.Range(0, cells.Length), weights);
        double[] lasting = levels.Multiply(vertices, total, cancellation);
        Loops.AddScaled(memory.Lasting, swings.Multiply(vertices, total, cancellation), lasting);
        double[] result = Array.ConvertAll(places, place => lasting[place]);

        // Σ over the rows s of decay^|t − s| × products[s], by one pass each way. Each pass counts the row itself.
        double[][] products = Array.ConvertAll(rows, row => swings.Multiply(vertices, Gather(row.Cells, weights), cancellation));
        foreach (bool isForward in (bool[])[true, false])
        {
            var faded = new double[vertices.Length];
            for (int step = 0, last = 0; step < rows.Length; step++)
            {
                int at = isForward ? step : rows.Length - 1 - step;
                Loops.Scale(memory.Kept(Math.Abs(rows[at].Row - last)), faded);
                Loops.AddScaled(1, products[at], faded);
                Scatter(rows[at].Cells, memory.Fading, faded, result);
                last = rows[at].Row;
            }
        }

        for (int at = 0; at < rows.Length; at++)
            Scatter(rows[at].Cells, memory.Fresh - memory.Fading, products[at], result);
        return result;
    }

    public double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        double[] Swing() => swings.Sample(vertices, random, cancellation);
        double[] lasting = levels.Sample(vertices, random, cancellation);
        Loops.AddScaled(Math.Sqrt(memory.Lasting), Swing(), lasting);
        double[] result = Array.ConvertAll(places, place => lasting[place]), fading = new double[vertices.Length];
        for (int at = 0; at < rows.Length; at++)
        {
            double kept = at == 0 ? 0 : memory.Kept(rows[at].Row - rows[at - 1].Row);
            Loops.Scale(kept, fading);
            Loops.AddScaled(Math.Sqrt(1 - (kept * kept)), Swing(), fading);
            Scatter(rows[at].Cells, Math.Sqrt(memory.Fading), fading, result);
            Scatter(rows[at].Cells, Math.Sqrt(memory.Fresh), Swing(), result);
        }

        return result;
    }

    /// <summary>The weights of some cells, added up at each vertex.</summary>
    private double[] Gather(IEnumerable<int> some, double[] weights)
    {
        var sums = new double[vertices.Length];
        foreach (int cell in some)
            sums[places[cell]] += weights[cell];
        return sums;
    }

    /// <summary>Adds to each of some cells a multiple of its vertex's value.</summary>
    private void Scatter(int[] some, double factor, double[] atVertices, double[] result)
    {
        foreach (int cell in some)
            result[cell] += factor * atVertices[places[cell]];
    }
}
