using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// What the approximate likelihoods need of one set of readings on one operator. None of it depends on the density, so it is
/// found once for all of them, and again only if one needs more. It is not safe to share between threads.
/// </summary>
internal sealed class SpectralStatistics(FitData data, OperatorMatrix w, Workers workers)
{
    private readonly SpectralTraces traces = new(w, data.Coverage.Weights);
    private (int Probes, ProbeEstimate Value)? measure;
    private DataMoments? plain;
    private (Taper[] Tapers, DataMoments Value)? tapered;
    private (int Probes, MomentTable Value)? table;

    public FitData Data => data;

    public OperatorMatrix Operator => w;

    public Workers Workers => workers;

    /// <summary>m∫T_k dμ, summed over the rows, to at least the given degree.</summary>
    public ProbeEstimate Measure(int degree, int probes)
    {
        if (measure is var (had, known) && known.Mean.Length > degree && (had >= probes || known.Probes == 0))
            return known;
        var found = traces.Moments(degree, probes, workers);
        if (data.Coverage is { Weights: null, Rows: > 1 and int rows })
            found = found.Map(trace => rows * trace);
        measure = (probes, found);
        return found;
    }

    /// <summary>The readings' moments, to at least the given degree.</summary>
    public DataMoments Moments(int degree) =>
        plain?.Degree >= degree ? plain : plain = new(data, w, degree + (degree % 2), null, workers);

    /// <summary>The same under a taper for each group of rows.</summary>
    public DataMoments Moments(int degree, Taper[] tapers)
    {
        if (tapered is not var (had, known) || had != tapers || known.Degree < degree)
            tapered = (tapers, known = new(data, w, degree + (degree % 2), tapers, workers));
        return known;
    }

    /// <summary>tr(M T_j M T_k), summed over the rows, for j and k to at least the given even degrees.</summary>
    public MomentTable Table(int low, int high, int probes)
    {
        if (table is var (had, known) && known.Low >= low && known.High >= high && (had >= probes || known.Traces.Probes == 0))
            return known;
        var whole = Measure(low + high, probes);
        var leaked = new Leakage(data, data.Coverage, w, low, high).Find(probes, workers);
        var replicates = new double[Math.Max(whole.Replicates.Length, leaked.Replicates.Length)][];
        for (int r = 0; r < replicates.Length; r++)
        {
            double[] m = whole.Replicates[r % whole.Replicates.Length], lost = leaked.Replicates[r % leaked.Replicates.Length];
            replicates[r] = new double[lost.Length];
            for (int at = 0; at < lost.Length; at++)
            {
                var (k, j) = Math.DivRem(at, low + 1);
                replicates[r][at] = ((m[j + k] + m[Math.Abs(j - k)]) / 2) - lost[at];
            }
        }

        table = (probes, known = new(new(replicates, Math.Max(whole.Probes, leaked.Probes)), low, high));
        return known;
    }
}

/// <summary>
/// The traces tr(M T_j M T_k) at [j + (Low + 1)·k]. Times f's series, they are the moments that f leads to expect.
/// </summary>
internal sealed record MomentTable(ProbeEstimate Traces, int Low, int High)
{
    /// <summary>The table, or one of its replicates, times a series.</summary>
    public double[] Times(double[] traces, double[] series) => SmallMatrix.Multiply(traces, series[..(High + 1)], Low + 1);
}
