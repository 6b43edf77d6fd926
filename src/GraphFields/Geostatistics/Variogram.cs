using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields;

/// <summary>An empirical variogram, by the estimator of Cressie and Hawkins, "Robust estimation of the variogram".</summary>
/// <example>
/// <code>
/// var truth = Correlation.Matern(range: 3, smoothness: 1).WithAnisotropy(ratio: 2);
/// MapPoint[] around = [.. from y in Enumerable.Range(-5, 11) from x in Enumerable.Range(-5, 11)
///                         where (x, y) != (0, 0) select new MapPoint(x, y)];
/// foreach (var draw in truth.Samples(rows: 100, columns: 100, seed: 1, count: 10))
/// {
///     var variogram = Variogram.OnLattice(draw, rows: 100, columns: 100, maxLag: 10, anisotropyRatio: 2);
///     VariogramModel model = variogram.Fit(CorrelationFamily.Matern);
///     Kriging centre = model.Krige(around, new MapPoint(0, 0));
///     Console.WriteLine($"{model.Correlation.Smoothness}: {centre.Weights[0]}, {centre.Variance}");
/// }
/// </code>
/// </example>
public sealed class Variogram
{
    private readonly Anisotropy anisotropy;

    private Variogram(LagClasses classes, Anisotropy anisotropy) =>
        (Lags, this.anisotropy) = (Array.AsReadOnly(classes.Estimates()), anisotropy);

    /// <summary>The classes of distance that hold a pair, nearest first.</summary>
    public IReadOnlyList<VariogramLag> Lags { get; }

    /// <summary>The variogram of a lattice of unit spacing. Its cost is the number of sites times the number of lags.</summary>
    /// <param name="values">The value with x = column and y = row is at row·columns + column. NaN is a gap.</param>
    /// <param name="rows">The lattice's height.</param>
    /// <param name="columns">The lattice's width.</param>
    /// <param name="maxLag">Pairs further apart are left out.</param>
    /// <param name="classes">How many classes of equal width the distances up to that fall into.</param>
    /// <param name="anisotropyRatio">
    /// A known anisotropy, which deforms distances: see <see cref="Correlation.WithAnisotropy"/>.
    /// </param>
    /// <param name="anisotropyAngle">Its direction.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Variogram OnLattice(
        Vector<double> values, int rows, int columns, double maxLag, int classes = 50, double anisotropyRatio = 1,
        double anisotropyAngle = 0, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        double[] cells = Checked(values, (long)rows * columns);
        var (sums, anisotropy) = (new LagClasses(maxLag, classes), new Anisotropy(anisotropyRatio, anisotropyAngle));
        int wide = (int)Math.Min(columns - 1, 1 + (maxLag * anisotropy.Reach.X));
        int high = (int)Math.Min(rows - 1, 1 + (maxLag * anisotropy.Reach.Y));
        for (int dy = 0; dy <= high; dy++)
        {
            for (int dx = dy == 0 ? 1 : -wide; dx <= wide; dx++)
            {
                cancellation.ThrowIfCancellationRequested();
                double distance = anisotropy.Distance(dx, dy);
                if (!sums.Holds(distance))
                    continue;
                int length = columns - Math.Abs(dx), shift = (dy * columns) + dx;
                for (int row = 0, start = Math.Max(0, -dx); row < rows - dy; row++, start += columns)
                    sums.Add(distance, cells.AsSpan(start, length), cells.AsSpan(start + shift, length));
            }
        }

        return new(sums, anisotropy);
    }

    /// <summary>
    /// The variogram of scattered sites in the plane. The other arguments are those of <see cref="OnLattice"/>.
    /// </summary>
    public static Variogram OnSites(
        Vector<double> values, IReadOnlyList<MapPoint> sites, double maxLag, int classes = 15, double anisotropyRatio = 1,
        double anisotropyAngle = 0, CancellationToken cancellation = default)
    {
        MapPoint[] places = PlaneSites.Checked(sites);
        var read = places.Zip(Checked(values, places.Length), (place, value) => (place.X, place.Y, Value: value))
            .Where(site => !double.IsNaN(site.Value)).OrderBy(site => site.X).ToArray();
        var (sums, anisotropy) = (new LagClasses(maxLag, classes), new Anisotropy(anisotropyRatio, anisotropyAngle));
        double reach = 1.000001 * maxLag * anisotropy.Reach.X;
        for (int i = 0; i < read.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = i + 1; j < read.Length && read[j].X - read[i].X <= reach; j++)
            {
                double distance = anisotropy.Distance(read[j].X - read[i].X, read[j].Y - read[i].Y);
                if (sums.Holds(distance))
                    sums.Add(distance, Math.Sqrt(Math.Abs(read[j].Value - read[i].Value)), 1);
            }
        }

        return new(sums, anisotropy);
    }

    /// <summary>
    /// Minimises Σ pairs·(semivariance/γ − 1)² over a family's variograms γ (Cressie, "Fitting variogram models by weighted
    /// least squares"). The model keeps this variogram's anisotropy. The range is sought from a twentieth of the first lag to
    /// a hundred times the last, and the smoothness from 0.01 to 20.
    /// </summary>
    /// <param name="family">The shape of the correlation.</param>
    /// <param name="smoothness">Fixes Matérn's κ, which is otherwise estimated.</param>
    /// <param name="nugget">Whether to estimate a nugget, which is otherwise zero.</param>
    public VariogramModel Fit(CorrelationFamily family, double? smoothness = null, bool nugget = false) =>
        new VariogramFitter([.. Lags], anisotropy, family, smoothness, nugget).Fit();

    private static double[] Checked(Vector<double> values, long sites)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.Count != sites)
            throw new GraphFieldsException(
                Invariant($"{sites} sites need as many values, not {values.Count}. Mark gaps by NaN."));
        double[] array = values.AsArray() ?? values.ToArray();
        if (Array.FindIndex(array, double.IsInfinity) is var at and >= 0)
            throw new GraphFieldsException(Invariant($"Values must be finite, and value {at} is {array[at]}. Mark gaps by NaN."));
        return array;
    }
}
