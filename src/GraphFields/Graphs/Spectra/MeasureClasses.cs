namespace GraphFields;

/// <summary>
/// Numbers measures by their moments. A measure joins the first class whose founder it matches to a relative tolerance: no value
/// is rounded to a grid, where noise could carry it over a cell's edge. Many threads may look up while none adds.
/// </summary>
internal sealed class MeasureClasses
{
    private const double Tolerance = 1e-10;

    /// <summary>Classes are filed by the logarithm of their size, in bins far wider than the tolerance.</summary>
    private const double BinWidth = 1e-6;

    private readonly List<double[]> founders = [];
    private readonly Dictionary<long, List<int>> bins = [];

    public int Count => founders.Count;

    /// <summary>The measure's class, or −1 if it has none.</summary>
    public int Find(ReadOnlySpan<double> moments)
    {
        double size = Size(moments);
        return size > 0 && bins.TryGetValue(Bin(size), out var near) ? FirstMatch(near, moments, Tolerance * size) : -1;
    }

    /// <summary>The measure's class, which is new if need be. The zero measure has none, and gets −1.</summary>
    public int Add(ReadOnlySpan<double> moments)
    {
        int found = Find(moments);
        double size = Size(moments);
        if (found >= 0 || size == 0)
            return found;

        // A match may fall just over the edge of the founder's bin.
        for (long bin = Bin(size) - 1; bin <= Bin(size) + 1; bin++)
        {
            if (!bins.TryGetValue(bin, out var near))
                bins[bin] = near = [];
            near.Add(Count);
        }

        founders.Add(moments.ToArray());
        return Count - 1;
    }

    private static long Bin(double size) => (long)Math.Floor(Math.Log(size) / BinWidth);

    private static double Size(ReadOnlySpan<double> moments)
    {
        double sum = 0;
        foreach (double moment in moments)
            sum += Math.Abs(moment);
        return sum;
    }

    private int FirstMatch(List<int> candidates, ReadOnlySpan<double> moments, double allowed)
    {
        foreach (int candidate in candidates)
        {
            double[] founder = founders[candidate];
            double distance = 0;
            for (int k = 0; k < founder.Length && distance <= allowed; k++)
                distance += Math.Abs(founder[k] - moments[k]);
            if (distance <= allowed)
                return candidate;
        }

        return -1;
    }
}
