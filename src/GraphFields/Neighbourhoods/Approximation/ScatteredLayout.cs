using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Sites on no grid. Each has its nearest neighbours, and pairs at like distances share a coefficient.</summary>
internal sealed class ScatteredLayout(MapPoint[] sites) : SiteLayout
{
    /// <summary>As many as a site has on a square grid.</summary>
    private const int GraphNeighbours = 4;

    public override int Count => sites.Length;

    public override MapPoint[] Places() => sites;

    public override PrecisionModel Model(int radius, bool isotropic, int categories)
    {
        if (!isotropic)
            throw new GraphFieldsException(
                "Anisotropic classes need sites on a grid, and these are scattered. Use isotropic ones.");

        // As many neighbours as a square of this radius has, in twice as many classes, since no two distances are alike.
        var pairs = Nearest(4 * radius * (radius + 1));
        int[] bands = Quantiles([.. pairs.Select(pair => pair.Distance)], radius * (radius + 3));
        var nearest = Array.ConvertAll(sites, _ => double.PositiveInfinity);
        foreach (var (first, second, distance) in Nearest(1))
            (nearest[first], nearest[second]) = (Math.Min(nearest[first], distance), Math.Min(nearest[second], distance));
        return PrecisionModel.ByCategory(
            Array.ConvertAll(Quantiles(Array.ConvertAll(nearest, distance => -distance), categories), group => group + 1),
            pairs.Zip(bands).GroupBy(pair => pair.Second, pair => pair.First).OrderBy(band => band.Key).Select(band => (
                Invariant($"distance to {band.Max(pair => pair.Distance):G4}"),
                    band.Select(pair => (pair.First, pair.Second, 1.0)))));
    }

    protected override IEnumerable<(int First, int Second)> NearestPairs() =>
        Nearest(GraphNeighbours).Select(pair => (pair.First, pair.Second));

    /// <summary>Each value's group, from 0, among groups of about equal size. Equal values stay together.</summary>
    private static int[] Quantiles(double[] values, int groups)
    {
        double[] sorted = [.. values.Order()];
        double[] limits = [.. Enumerable.Range(1, values.Length == 0 ? 0 : groups - 1)
            .Select(k => sorted[(long)k * (sorted.Length - 1) / groups])];
        return Array.ConvertAll(values, value => limits.Count(limit => value > limit));
    }

    /// <summary>
    /// The pairs in which one site is among the other's nearest. Ties are all kept, so the sites' order has no say.
    /// </summary>
    private List<(int First, int Second, double Distance)> Nearest(int count)
    {
        if (Count > DenseLimit.MaxOrder)
        {
            throw new GraphFieldsException(
                Invariant($"At most {DenseLimit.MaxOrder:N0} sites may be scattered, and these {Count:N0} lie on no grid. ")
                + "Use a part of them.");
        }

        double Distance(int i, int j) => Anisotropy.None.Distance(sites[i].X - sites[j].X, sites[i].Y - sites[j].Y);
        var tree = new PointTree(Array.ConvertAll(sites, site => SpacePoint.Of(site, inDegrees: false)));
        SortedSet<(int First, int Second)> pairs = [];
        foreach (var near in tree.Nearest(count).GroupBy(pair => pair.Point, pair => pair.Neighbour))
        {
            // The tree also gives those that tie only to within rounding.
            int site = near.Key;
            double reach = near.Select(other => Distance(site, other)).Order().Take(count).Last();
            foreach (int other in near.Where(other => Distance(site, other) <= reach))
                pairs.Add((Math.Min(site, other), Math.Max(site, other)));
        }

        return [.. pairs.Select(pair => (pair.First, pair.Second, Distance(pair.First, pair.Second)))];
    }
}
