using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The periodogram in overlapping bands, beside what a density leads to expect there given the gaps. The bands are positive
/// polynomials, so each holds a positive power P with a positive expectation E, and Σ ν (log E + P/E), with ν the band's
/// share of μ, is least on average at the true density. Unlike the moment equations, it always has an optimum.
/// </summary>
internal sealed class MomentBands
{
    /// <summary>The bands' degree. Every density gets the same, so that their values compare.</summary>
    public const int Degree = 12;

    private readonly List<(double Mass, double Power, double[] Window, double[] Traces)> bands = [];
    private readonly MomentTable table;

    public MomentBands(MomentTable table, double[] measure, double[] moments)
    {
        const int Count = Degree + 1;
        this.table = table;
        double[] window = new double[Count], traces = table.Traces.Mean;
        double least = Math.Max(8, measure[0] / (8 * Count));
        double left = measure[0];
        for (int node = 0; node < Count; node++)
        {
            // Jackson's kernel at each Chebyshev node. Together they add up to 1.
            for (int k = 0; k < Count; k++)
                window[k] += (k == 0 ? 1.0 : 2.0) / Count * ChebyshevSeries.Damping(k, Degree) * double.CosPi(
                    k * (node + 0.5) / Count);

            // A band with little mass is joined to the next, since the probes' noise would swamp it.
            double mass = ChebyshevSeries.Integrate(window, measure);
            if (node < Count - 1 && (mass < least || left - mass < least))
                continue;
            var own = new double[table.High + 1];
            for (int k = 0; k < own.Length; k++)
                own[k] = ChebyshevSeries.Integrate(window, traces.AsSpan(k * (table.Low + 1), Count));
            bands.Add((mass, ChebyshevSeries.Integrate(window, moments), [.. window], own));
            left -= mass;
            Array.Clear(window);
        }
    }

    /// <summary>Σ ν log E and Σ ν P/E, for a density's series, and the χ² that its missing terms could cause.</summary>
    /// <exception cref="InvalidModelException">The degree is far too low for the density.</exception>
    public (double Logs, double Ratios, double Truncation) Compare(double[] series)
    {
        double logs = 0, ratios = 0, truncation = 0, tail = DensityGrid.Tail(series, bands[0].Traces.Length - 1);
        foreach (var (mass, power, _, traces) in bands)
        {
            double expected = Loops.Dot(traces, series);
            if (!(expected > 0))
                throw new InvalidModelException("The range is too long for the unbiased likelihood. Use the exact one.");
            logs += mass * Math.Log(expected / mass);
            ratios += mass * power / expected;
            truncation += mass * Math.Pow(tail * DensityGrid.LateSize(traces) / expected, 2);
        }

        return (logs, ratios, truncation);
    }

    /// <summary>The standard error that the probes leave in the sum of the two.</summary>
    public double Error(double[] series) => table.Traces.Error(traces =>
    {
        double[] moments = table.Times(traces, series);
        return bands.Sum(band => Loops.Dot(band.Traces, series) is var expected
            ? band.Mass * (expected - band.Power) / (expected * expected) * ChebyshevSeries.Integrate(band.Window, moments)
            : 0);
    });
}
