using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Symmetric sparse matrices A_1…A_d on the vertices of a graph. The entries of one share a coefficient.</summary>
internal sealed class EdgeClasses(int size, IReadOnlyList<(SparsePattern Pattern, double[] Values)> matrices)
{
    private readonly RecentValues<int, SparseStructure> unions = new(capacity: 2);

    public int Size => size;

    public int Count => matrices.Count;

    public IReadOnlyList<(SparsePattern Pattern, double[] Values)> Matrices => matrices;

    /// <summary>
    /// The pairs exactly 1, 2… hops apart, as far as there are any. An entry is 1/√(r_i r_j), where r counts each vertex's ring,
    /// so the first ring is the symmetric operator without weights.
    /// </summary>
    public static EdgeClasses HopRings(Topology graph, int count) => ByHops(graph, count, hops =>
    {
        var (inner, outer) = (graph.Hops[hops - 1].Pattern, graph.Hops[hops].Pattern);
        var ring = SparsePatterns.FromRows(outer.Size, (row, columns) =>
        {
            foreach (int column in outer.Row(row))
            {
                if (inner.Find(row, column) < 0)
                    columns.Add(column);
            }
        });
        var values = new double[ring.EntryCount];
        Array.Fill(values, 1);
        double[] scales = [.. Enumerable.Range(0, ring.Size).Select(row => 1 / Math.Sqrt(Math.Max(1, ring.Row(row).Length - 1)))];
        SparseMatrices.Scale(ring, values, scales, scales);
        return (ring, values);
    });

    /// <summary>W, W²… without their diagonals, since a vertex must not predict itself.</summary>
    public static EdgeClasses Powers(OperatorMatrix w, int count)
    {
        double[] first = w.Values(), power = first;
        return ByHops(w.Graph, count, hops =>
        {
            var pattern = w.Graph.Hops[hops].Pattern;
            if (hops > 1)
                power = SparseMatrices.Product(w.Graph.Hops[hops - 1].Pattern, power, w.Pattern, first, pattern);
            return (pattern, [.. power]);
        });
    }

    /// <summary>A matrix of ones for each class of offsets, cut off at the edge of a window.</summary>
    public static EdgeClasses Offsets(OffsetClasses classes) => new(
        classes.Grid.Size, [.. classes.Classes.Select(members => Stencil(classes.Grid, [.. members.Select(h => (h, 1.0))]))]);

    /// <summary>
    /// The matrix that has the same weight at each offset from every vertex. Offsets that coincide on a torus add.
    /// </summary>
    public static (SparsePattern Pattern, double[] Values) Stencil(GridShape grid, (int[] Offset, double Weight)[] terms)
    {
        var pattern = SparsePatterns.FromRows(grid.Size, (row, columns) =>
        {
            foreach (var term in terms)
            {
                if (grid.Shift(row, term.Offset) is >= 0 and int column)
                    columns.Add(column);
            }
        });
        var values = new double[pattern.EntryCount];
        for (int row = 0; row < pattern.Size; row++)
        {
            foreach (var (offset, weight) in terms)
            {
                if (grid.Shift(row, offset) is >= 0 and int column)
                    values[pattern.Find(row, column)] += weight;
            }
        }

        return (pattern, values);
    }

    /// <summary>A_k v.</summary>
    public double[] Multiply(int k, ReadOnlySpan<double> v)
    {
        var product = new double[size];
        SparseMatrices.Multiply(matrices[k].Pattern, matrices[k].Values, v, product);
        return product;
    }

    /// <summary>diagonal·I + Σ x_k A_k over the first classes.</summary>
    public (SparseStructure Structure, double[] Values) Combine(double diagonal, double[] x)
    {
        var union = unions.Get(x.Length, count => new(SparsePatterns.FromRows(size, (row, columns) =>
        {
            for (int k = 0; k < count; k++)
                columns.Add(matrices[k].Pattern.Row(row));
        })));
        var values = new double[union.Pattern.EntryCount];
        foreach (int entry in union.Diagonal)
            values[entry] = diagonal;
        for (int k = 0; k < x.Length; k++)
            SparseMatrices.AddBlock(matrices[k].Pattern, matrices[k].Values, union.Pattern, values, 0, 0, x[k]);
        SparseMatrices.Symmetrise(union.Pattern, values);
        return (union, values);
    }

    // Stops where the graph ends, or where a further hop would leave nothing sparse.
    private static EdgeClasses ByHops(Topology graph, int count, Func<int, (SparsePattern Pattern, double[] Values)> make)
    {
        double affordable = Math.Max(2e6, 40.0 * graph.VertexCount);
        double NextSize(SparsePattern reached) =>
            Math.Min((double)reached.Size * reached.Size, reached.Columns.Sum(vertex => (double)graph.Degree(vertex)) / 2);
        List<(SparsePattern, double[])> made = [];
        for (int hops = 1; hops <= count && (hops == 1 || NextSize(graph.Hops[hops - 1].Pattern) <= affordable)
            && graph.Hops[hops].Pattern.EntryCount > graph.Hops[hops - 1].Pattern.EntryCount; hops++)
        {
            var (pattern, values) = make(hops);
            foreach (int entry in SparsePatterns.DiagonalEntries(pattern))
                values[entry] = 0;
            made.Add((pattern, values));
        }

        return new(graph.VertexCount, made);
    }
}
