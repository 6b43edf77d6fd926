using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Lists of places in the plane.</summary>
internal static class PlaneSites
{
    /// <summary>A copy, if there is a site and every coordinate is finite.</summary>
    public static MapPoint[] Checked(IReadOnlyList<MapPoint> sites)
    {
        ArgumentNullException.ThrowIfNull(sites);
        MapPoint[] places = [.. sites];
        if (places.Length == 0)
            throw new GraphFieldsException("There must be at least one site, and the list is empty.");
        if (Array.FindIndex(places, place => !double.IsFinite(place.X) || !double.IsFinite(place.Y)) is var at and >= 0)
        {
            throw new GraphFieldsException(
                Invariant($"Coordinates must be finite, and a site is at ({places[at].X}, {places[at].Y}). Leave it out."));
        }

        return places;
    }

    /// <summary>The correlations of all pairs.</summary>
    public static double[] Correlations(MapPoint[] sites, Func<double, double, double> at, CancellationToken cancellation)
    {
        int n = sites.Length;
        var matrix = new double[n * n];
        for (int j = 0; j < n; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = j; i < n; i++)
                matrix[i + (j * n)] = matrix[j + (i * n)] = at(sites[i].X - sites[j].X, sites[i].Y - sites[j].Y);
        }

        return matrix;
    }

    /// <summary>
    /// The Cholesky factor of the correlations, with a nugget. Coincident sites and very smooth fields are singular to rounding,
    /// so the diagonal is raised further, by as little as will do.
    /// </summary>
    public static double[] Factor(
        MapPoint[] sites, Func<double, double, double> at, double nugget, CancellationToken cancellation)
    {
        int n = sites.Length;
        for (double rounding = 2e-15; rounding < 1e-9; rounding *= 10)
        {
            double[] factor = Correlations(sites, at, cancellation);
            for (int i = 0; i < n; i++)
                factor[i * (n + 1)] += nugget + (rounding * n);
            if (DenseKernels.Default.TryCholesky(n, factor))
                return factor;
        }

        throw new GraphFieldsException("The sites' covariance is singular to rounding. Use fewer sites, or add a nugget.");
    }
}
