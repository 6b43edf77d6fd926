namespace GraphFields;

/// <summary>One row's readings as Laplace's method sees them: each has a site, a value and a size.</summary>
internal sealed class LatentRow
{
    /// <summary>A weight below this, on a scale such as a logarithm's, says nothing and would only cost digits.</summary>
    private const double LeastWeight = 1e-6;

    private readonly int[] siteOf;

    /// <param name="readings">The readings.</param>
    /// <param name="row">The row.</param>
    /// <param name="sizeOf">The size of a reading, from its vertex and its place among that vertex's readings.</param>
    public LatentRow(Readings readings, int row, Func<int, int, double> sizeOf)
    {
        var read = readings.Vertices(row);
        (Values, Sizes, siteOf) = (readings.Values(row).ToArray(), new double[read.Length], new int[read.Length]);
        List<int> vertices = [];
        for (int i = 0, repeat = 0; i < read.Length; i++)
        {
            repeat = i > 0 && read[i] == read[i - 1] ? repeat + 1 : 0;
            if (repeat == 0)
                vertices.Add(read[i]);
            (siteOf[i], Sizes[i]) = (vertices.Count - 1, sizeOf(read[i], repeat));
        }

        Vertices = [.. vertices];
    }

    /// <summary>The distinct vertices, which are the sites.</summary>
    public int[] Vertices { get; }

    public double[] Values { get; }

    public double[] Sizes { get; }

    public int SiteOf(int reading) => siteOf[reading];

    /// <summary>At each site, the mean of its readings' links.</summary>
    public double[] Links(LatentFamily family)
    {
        double[] links = new double[Vertices.Length], counts = new double[Vertices.Length];
        foreach (var (i, site) in siteOf.Index())
            links[site] += (family.Link(Values[i], Sizes[i]) - links[site]) / ++counts[site];
        return links;
    }

    public double LogDensity(LatentFamily family, double[] latent)
    {
        double sum = 0;
        for (int i = 0; i < Values.Length; i++)
            sum += family.LogDensity(Values[i], latent[siteOf[i]], Sizes[i]);
        return sum;
    }

    /// <summary>The totals at each site of <see cref="LatentFamily.Derivatives"/>. Every weight is positive.</summary>
    public (double[] Slopes, double[] Weights, double[] Thirds) Derivatives(LatentFamily family, double[] latent)
    {
        double[] slopes = new double[latent.Length], weights = new double[latent.Length], thirds = new double[latent.Length];
        for (int i = 0; i < Values.Length; i++)
        {
            int site = siteOf[i];
            var (slope, weight, third) = Derivatives(family, i, latent[site]);
            (slopes[site], weights[site], thirds[site]) = (slopes[site] + slope, weights[site] + weight, thirds[site] + third);
        }

        return (slopes, weights, thirds);
    }

    /// <summary>Those of one reading.</summary>
    public (double Slope, double Weight, double Third) Derivatives(LatentFamily family, int reading, double latent)
    {
        var (slope, weight, third) = family.Derivatives(Values[reading], latent, Sizes[reading]);
        double least = family.HasUnit ? LeastWeight / family.Moments(latent, Sizes[reading]).Variance : LeastWeight;
        return (slope, Math.Max(weight, least), third);
    }
}
