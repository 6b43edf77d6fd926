using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The exact likelihood of rows that each read one block of sensors, from a <see cref="SensorMoments"/>.</summary>
/// <param name="blocks">Disjoint lists of sensors, each ascending.</param>
internal sealed class MomentLikelihood(int[][] blocks)
{
    /// <summary>A search moves among no weights, one column and its reciprocal.</summary>
    private const int KeptTables = 3;

    /// <summary>
    /// Terms fall by e to this power before the last, even at an endless range, unless a limit below cuts them.
    /// </summary>
    private const double Decay = 24;

    /// <summary>The first leaves room for a density that is steep at the bottom; the second serves ranges of 50 hops.</summary>
    private const int LeastDegree = 48, MostDegree = 512;

    /// <summary>The entries of W that one table may visit, which is a few seconds' work.</summary>
    private const double MostWork = 8e9;

    /// <summary>The numbers in one table: 256 MB.</summary>
    private const double MostNumbers = 3.2e7;

    private readonly RecentValues<(GraphOperator, EdgeWeighting), SensorMoments> tables = new(KeptTables);

    /// <exception cref="InvalidModelException">The covariance cannot be computed with.</exception>
    public LikelihoodSums Sums(
        FitData data, OperatorMatrix w, IEnumerable<SpectralDensity> densities, bool equalVariance, double noise,
        CancellationToken cancellation)
    {
        var table = tables.Get((w.Kind, w.Weighting), _ =>
            new(w, blocks, DegreeOn(w), new Workers(Environment.ProcessorCount, cancellation)));
        double[][] covariances = table.Covariances(densities, equalVariance, noise);
        var sums = new LikelihoodSums(data, noise);
        foreach (var (sensors, covariance) in blocks.Zip(covariances))
        {
            var groups = Array.FindAll(data.Groups, group => Array.BinarySearch(sensors, group.Mask.Vertices[0]) >= 0);
            var shared = new SharedCovariance(sensors, covariance, noise);
            bool shares = groups.Length >= SharedCovariance.LeastGroups && data.Repeats == 0;
            foreach (var group in groups)
            {
                cancellation.ThrowIfCancellationRequested();
                double[] solved = [.. group.Columns];
                double logDeterminant = shares
                    ? shared.Solve(group.Mask.Vertices, solved)
                    : SolveAlone(sensors, covariance, Sites.Of(group.Mask, noise), solved, mayOverwrite: groups.Length == 1);
                sums.Add(group, solved, logDeterminant);
            }
        }

        return sums;
    }

    /// <summary>Multiplies each column by the inverse covariance of some of a block's sensors, and returns log det C.</summary>
    private static double SolveAlone(int[] sensors, double[] covariance, Sites sites, double[] columns, bool mayOverwrite)
    {
        int[] read = Array.ConvertAll(sites.Vertices, vertex => Array.BinarySearch(sensors, vertex));
        bool isWhole = mayOverwrite && read.Length == sensors.Length;
        IDenseFactor factor =
            new DenseFactor(isWhole ? covariance : DenseEngine.Submatrix(covariance, sensors.Length, read, read), sites.Noise);
        factor.Solve(columns, columns.Length / read.Length);
        return factor.LogDeterminant;
    }

    private int DegreeOn(OperatorMatrix w)
    {
        // A density's poles lie beyond λ_max, so its terms fall at least as fast as T_k grows there.
        var interval = w.Deflated.Interval;
        double wanted = Decay / Math.Acosh(Math.Max((w.Top - interval.Middle) / interval.HalfWidth, 1));
        double byWork = MostWork / blocks.Sum(sensors => (double)Panel.Holding(sensors.Length)) / w.Pattern.EntryCount;
        double byMemory = MostNumbers / blocks.Sum(sensors => sensors.Length * (sensors.Length + 1.0) / 2);
        return (int)Math.Clamp(Math.Min(wanted, Math.Min(byWork, byMemory)), LeastDegree, MostDegree);
    }
}
