using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// All that Whittle's likelihood needs of the readings: aᵀK_n(T_k)b for the residuals r and the mean's terms D, summed over the
/// rows. With tapers, B ⊙ K_n(T_k) takes the place of K_n(T_k).
/// </summary>
internal sealed class DataMoments
{
    private readonly int terms;

    // rᵀ·r, then D_jᵀ·r for each j, then D_iᵀ·D_j for each i and j.
    private readonly double[][] sums;

    public DataMoments(FitData data, OperatorMatrix w, int degree, Taper[]? tapers, Workers workers)
    {
        (terms, Degree) = (data.Design.Count, degree);
        sums = new double[1 + terms + (terms * terms)][];
        for (int i = 0; i < sums.Length; i++)
            sums[i] = new double[degree + 1];

        var panels = Pack(data);
        var found = new List<(Product Product, double[] Moments)>[panels.Count];
        w.Chebyshev.ForPanels(panels.Count, workers, (job, panel, spare, inner) =>
        {
            int lane = 0;
            foreach (var (group, columns, _) in panels[job])
            {
                foreach (int column in columns)
                    panel.Scatter(lane++, data.Groups[group].Mask.Vertices, Column(data.Groups[group], column));
            }

            var moments = w.Chebyshev.Moments(panel, spare, degree, inner);
            (found[job], lane) = ([], 0);
            foreach (var (group, columns, products) in panels[job])
            {
                foreach (var product in products)
                {
                    found[job].Add((product, moments[lane + product.First, lane + product.Second]));
                    var own = data.Groups[group];
                    if (tapers?[group].Correction(
                        Column(own, columns[product.First]), Column(own, columns[product.Second]), degree) is { } correction)
                        found[job].Add((product, correction));
                }

                lane += columns.Length;
            }
        });
        foreach (var results in found)
        {
            foreach (var (product, moments) in results)
                Loops.AddScaled(product.Weight, moments, sums[product.Target]);
        }
    }

    public int Degree { get; }

    /// <summary>Adds the quadratic forms in K_n(g). The unknown terms of g's series are taken at their worst.</summary>
    /// <param name="to">The sums.</param>
    /// <param name="series">g.</param>
    /// <param name="tail">The size of the terms that are left out.</param>
    public void AddTo(LikelihoodSums to, ReadOnlySpan<double> series, double tail)
    {
        to.Squares += ChebyshevSeries.Integrate(series, sums[0]) + (tail * DensityGrid.LateSize(sums[0]));
        for (int j = 0; j < terms; j++)
        {
            to.Moments[j] += ChebyshevSeries.Integrate(series, sums[1 + j]);
            for (int i = 0; i < terms; i++)
            {
                double[] own = sums[GramTarget(i, j)];
                to.Gram[i + (j * terms)] += ChebyshevSeries.Integrate(series, own)
                    + (i == j ? tail * DensityGrid.LateSize(own) : 0);
            }
        }
    }

    /// <summary>The moments of the residuals, after the mean's orthonormal terms get the given further coefficients.</summary>
    public double[] Residuals(double[] corrections)
    {
        double[] moments = [.. sums[0]];
        for (int j = 0; j < corrections.Length; j++)
        {
            Loops.AddScaled(-2 * corrections[j], sums[1 + j], moments);
            for (int i = 0; i < terms; i++)
                Loops.AddScaled(corrections[i] * corrections[j], sums[GramTarget(i, j)], moments);
        }

        return moments;
    }

    private int GramTarget(int i, int j) => 1 + terms + Math.Min(i, j) + (Math.Max(i, j) * terms);

    /// <summary>A group's columns are numbered: the terms, the total of the residuals, then each row's residuals.</summary>
    private ReadOnlySpan<double> Column(RowGroup group, int column) => column == terms
        ? group.Total
        : group.Columns.AsSpan((column < terms ? column : column - 1) * group.Total.Length, group.Total.Length);

    private List<List<Bundle>> Pack(FitData data)
    {
        List<List<Bundle>> panels = [];
        int free = 0;
        for (int group = 0; group < data.Groups.Length; group++)
        {
            foreach (var bundle in Bundles(group, data.Groups[group]))
            {
                if (bundle.Columns.Length > free)
                {
                    panels.Add([]);
                    free = Panel.Width;
                }

                panels[^1].Add(bundle);
                free -= bundle.Columns.Length;
            }
        }

        return panels;
    }

    /// <summary>Columns meet only within a panel, so with many terms each two pairs of columns get a panel.</summary>
    private IEnumerable<Bundle> Bundles(int index, RowGroup group)
    {
        int linked = terms + 1;
        var isDone = new bool[linked, linked];
        isDone[terms, terms] = group.RowCount > 1;
        for (int low = 0; low == 0 || low + 2 < linked; low += 2)
        {
            for (int high = low + 2; high == 2 || high < linked; high += 2)
            {
                int[] columns = Array.FindAll([low, low + 1, high, high + 1], column => column < linked);
                List<Product> products = [];
                for (int second = 0; second < columns.Length; second++)
                {
                    for (int first = 0; first <= second; first++)
                    {
                        var (i, j) = (columns[first], columns[second]);
                        if (!isDone[i, j])
                            products.Add(new(first, second, j < terms ? GramTarget(i, j) : i < terms ? 1 + i : 0,
                                j < terms ? group.RowCount : 1));
                        isDone[i, j] = true;
                    }
                }

                if (products.Count > 0)
                    yield return new(index, columns, products);
            }
        }

        for (int column = linked; group.RowCount > 1 && column <= group.Columns.Length / group.Total.Length; column++)
            yield return new(index, [column], [new(0, 0, 0, 1)]);
    }

    /// <summary>Columns of one group that share a panel, and the products wanted of them.</summary>
    private sealed record Bundle(int Group, int[] Columns, List<Product> Products);

    /// <summary>Two of a bundle's columns, the sum that their moments go to, and how many times.</summary>
    private sealed record Product(int First, int Second, int Target, int Weight);
}
