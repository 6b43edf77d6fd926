using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Neighbourhoods;

/// <summary>Random readings on a small grid, often smooth enough to meet the boundary, and plain formulas on them.</summary>
internal sealed class SelectionCase
{
    public SelectionCase(int seed, bool wraps, bool withGaps = false)
    {
        var random = new Random(seed);
        Sides = random.Next(wraps ? 4 : 3) switch
        {
            0 => [random.Next(40, 80)],
            3 => [random.Next(3, 7), random.Next(2, 7), random.Next(4, 7)],
            _ => wraps ? [random.Next(4, 13), random.Next(6, 13)] : [random.Next(14, 22), random.Next(14, 22)],
        };
        (Wraps, Graph) = (wraps, wraps ? FieldGraph.Torus(Sides) : FieldGraph.Lattice(Sides));
        var field = GraphField.Create(Graph, SpectralDensity.Matern(Math.Pow(10, -1.3 * random.NextDouble()), random.Next(1, 4)));
        Rows = [.. field.Samples(seed, random.Next(1, 4))];
        foreach (var row in Rows.Where(_ => withGaps))
            row[random.Next(row.Count)] = row[random.Next(row.Count)] = double.NaN;
        Options = new()
        {
            Classes = random.Next(2) == 0 ? NeighbourClasses.Isotropic : NeighbourClasses.Anisotropic,
            MaxDimension = random.Next(3, 9),
            EigenvalueCap = random.Next(3) == 0 ? 1.5 + (2 * random.NextDouble()) : null,
            Intercept = false,
        };
    }

    public int[] Sides { get; }

    public bool Wraps { get; }

    public FieldGraph<int> Graph { get; }

    public Vector<double>[] Rows { get; }

    public SelectionOptions Options { get; }

    public static double Eigenvalue(LatticeStencil stencil, double[] frequency) =>
        1 - stencil.Terms.Sum(term => term.Theta * Math.Cos(term.Offset.Zip(frequency, (h, w) => h * w).Sum()));

    public NeighbourhoodSelection<int> Select(SelectionOptions? options = null) =>
        Graph.SelectNeighbourhood(Readings.From(Rows), options ?? Options);

    /// <summary>The mean squared residual, over the sites that have every offset of another stencil read.</summary>
    public (double Criterion, int Sites) DirectSum(LatticeStencil stencil, LatticeStencil support)
    {
        double[] residuals = [..
            from row in Rows
            from site in Enumerable.Range(0, row.Count)
            where !double.IsNaN(row[site]) && support.Terms.All(term => !double.IsNaN(At(row, site, term.Offset)))
            select row[site] - stencil.Terms.Sum(term => term.Theta * At(row, site, term.Offset))];
        return (residuals.Average(value => value * value), residuals.Length);
    }

    /// <summary>The torus's own frequencies, or a fine grid of them for a window.</summary>
    public IEnumerable<double[]> Frequencies() => Sides.Select(side => Wraps ? side : Sides.Length == 1 ? 5003 : 101).Aggregate(
        (IEnumerable<double[]>)[[]],
        (starts, count) =>
            starts.SelectMany(_ => Enumerable.Range(0, count), (start, k) => (double[])[.. start, 2 * Math.PI * k / count]));

    private double At(Vector<double> row, int site, IReadOnlyList<int> offset)
    {
        int index = 0, stride = 1;
        for (int axis = Sides.Length - 1; axis >= 0; stride *= Sides[axis--])
        {
            int at = (site / stride % Sides[axis]) + offset[axis];
            if (!Wraps && (at < 0 || at >= Sides[axis]))
                return double.NaN;
            index += (at + Sides[axis]) % Sides[axis] * stride;
        }

        return row[index];
    }
}
