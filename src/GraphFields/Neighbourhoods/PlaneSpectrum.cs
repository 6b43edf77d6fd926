namespace GraphFields;

/// <summary>
/// The symbols of offset classes at every frequency of the infinite lattice. A grid of frequencies rules out most places, by a
/// bound on the curvature, and Newton's method climbs from the rest to the peaks between the grid's points.
/// </summary>
internal sealed class PlaneSpectrum : IClassSpectrum
{
    private const int PointsPerWave = 12;
    private const int MaxPoints = 1 << 20;

    private readonly OffsetClasses classes;
    private readonly TorusSpectrum grid;
    private readonly double[] spacings;

    // For each kind of frequency, the kinds a step down and up each axis.
    private readonly int[] neighbours;

    public PlaneSpectrum(OffsetClasses classes)
    {
        this.classes = classes;
        int[] reach = classes.Reach(classes.Count);
        int axes = reach.Length, longest = (int)Math.Pow(MaxPoints, 1.0 / Math.Max(1, reach.Count(steps => steps > 0)));
        int[] sides = Array.ConvertAll(reach, steps =>
            steps == 0 ? 1 : Math.Max(4, Math.Min(PointsPerWave * steps, longest & ~1)));
        grid = new(classes, new GridShape(sides, wraps: true));
        spacings = Array.ConvertAll(sides, side => 2 * Math.PI / side);
        neighbours = new int[grid.KindCount * 2 * axes];
        var step = new int[axes];
        for (int at = 0; at < neighbours.Length; at++)
        {
            step[at / 2 % axes] = (2 * (at % 2)) - 1;
            neighbours[at] = grid.KindOf[grid.Torus.Shift(grid.Representative(at / (2 * axes)), step)];
            step[at / 2 % axes] = 0;
        }
    }

    public IReadOnlyList<double[]> Above(double[] x, double limit)
    {
        double[] values = grid.Eigenvalues(x);
        var polynomial = new CosineSum(classes, x, spacings.Min());

        // A peak has no slope, so the nearest point of the grid is below it by at most this.
        double least = limit - polynomial.LargestDip(spacings);
        List<(double Value, double[] Frequency)> peaks = [];

        // The grid's own peaks usually settle it. A narrow ridge can hide one, so the last word is from every crest along an
        // axis.
        foreach (bool alongEveryAxis in (ReadOnlySpan<bool>)[true, false])
        {
            for (int kind = 0; kind < values.Length; kind++)
            {
                if (values[kind] > least && Crests(values, kind) is > 0 and int count
                    && (count == spacings.Length) == alongEveryAxis
                    && polynomial.Climb(grid.Frequency(kind)) is var peak && peak.Value > limit
                    && !peaks.Exists(known => Math.Abs(known.Value - peak.Value) < 1e-14))
                {
                    peaks.Add(peak);
                }
            }

            if (peaks.Count > 0)
                break;
        }

        return [.. peaks.OrderByDescending(peak => peak.Value).Select(peak => classes.Symbols(peak.Frequency, x.Length))];
    }

    /// <summary>The number of axes along which a point is no lower than its two neighbours.</summary>
    private int Crests(double[] values, int kind)
    {
        int count = 0;
        for (int at = kind * 2 * spacings.Length; at < (kind + 1) * 2 * spacings.Length; at += 2)
            count += values[kind] >= values[neighbours[at]] && values[kind] >= values[neighbours[at + 1]] ? 1 : 0;
        return count;
    }
}
