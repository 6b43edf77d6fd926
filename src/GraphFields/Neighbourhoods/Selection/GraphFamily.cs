using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Neighbourhoods on any graph, each with one class more than the last.</summary>
internal sealed class GraphFamily(EdgeClasses classes, CancellationToken cancellation) : NeighbourhoodFamily
{
    public override int[] Dimensions { get; } = [.. Enumerable.Range(0, classes.Count + 1)];

    public override IClassSpectrum Spectrum { get; } = new GraphSpectrum(classes, cancellation);

    public override Regression[] Regress(IEnumerable<double[]> rows, Workers workers)
    {
        const int Height = NestedRegressions.Height;
        var regressions = new NestedRegressions(Dimensions);
        var sums = new double[Height * classes.Count];
        foreach (double[] row in rows)
        {
            workers.Alone.ForRanges(row.Length, Height, (first, count) =>
            {
                foreach (var (k, (pattern, values)) in classes.Matrices.Index())
                {
                    for (int site = 0; site < count; site++)
                        sums[(k * Height) + site] = SparseMatrices.RowProduct(pattern, values, first + site, row);
                }

                regressions.Add(sums, row.AsSpan(first, count));
            });
        }

        return regressions.Finish();
    }

    public override MarkovComponent Component(double[] theta, double variance)
    {
        var (structure, values) = classes.Combine(1 / variance, Array.ConvertAll(theta, value => -value / variance));
        return new(structure, values);
    }
}
