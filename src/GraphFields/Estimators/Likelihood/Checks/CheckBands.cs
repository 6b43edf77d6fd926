using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Cuts the spectrum into tenths of a spectral measure, and halves the top one five times, since a long-range field has nearly
/// all its power there.
/// </summary>
internal static class CheckBands
{
    /// <summary>The mass that should lie above each cut.</summary>
    private static readonly double[] Targets =
        [.. Enumerable.Range(1, 5).Select(k => Math.ScaleB(0.1, k - 6)), .. Enumerable.Range(1, 9).Select(k => k / 10.0)];

    /// <summary>The bands' edges, ascending, with both ends of the spectrum.</summary>
    /// <param name="basis">The coordinates.</param>
    /// <param name="measure">A probability measure.</param>
    /// <param name="leastMass">A band with less is joined to its neighbour.</param>
    public static double[] Edges(SpectralBasis basis, double[] measure, double leastMass)
    {
        var (bottom, top) = basis.Interval;
        (double Cut, double Above)[] cuts =
            [.. basis.Cuts().Select(cut => (cut, ChebyshevSeries.Integrate(basis.Band(cut, top), measure)))];
        List<double> edges = [top];
        double taken = 0, previous = 0;
        foreach (double target in cuts.Length == 0 ? [] : Targets)
        {
            // Beside a heavy atom the nearest cut can leave a sliver, which is no use as a band.
            var (cut, above) = cuts.MinBy(candidate => Math.Abs(candidate.Above - target));
            if (Math.Min(above - taken, 1 - above) >= Math.Max(leastMass, (target - previous) / 4))
            {
                edges.Add(cut);
                taken = above;
            }

            previous = target;
        }

        return [bottom, .. Enumerable.Reverse(edges)];
    }
}
