namespace GraphFields;

/// <summary>
/// How the errors of kriged swings go together through time. A road that jams more than its neighbours does so for an hour, or
/// every day, so a sum over rows is far less certain than independent rows would make it. The correlation at a lag of h rows is
/// lasting + fading × decayʰ, and the rest is new in each row.
/// </summary>
/// <param name="Lasting">The share of the variance that never changes.</param>
/// <param name="Fading">The share that follows an autoregression of order one.</param>
/// <param name="Decay">That autoregression's coefficient.</param>
internal sealed record SwingMemory(double Lasting, double Fading, double Decay)
{
    /// <summary>The latest rows that it is measured on: a week of five-minute rows.</summary>
    public const int EnoughRows = 2016;

    /// <summary>Fewer rows say nothing about a memory.</summary>
    private const int LeastRows = 8;

    /// <summary>
    /// The decay is measured between a lag of one row and this one, which a reading's own noise does not reach.
    /// </summary>
    private const int FarLag = 12;

    private const double SlowestDecay = 0.999;

    /// <summary>With nothing to go by, errors last, which gives a sum its widest interval.</summary>
    private static readonly SwingMemory Unknown = new(1, 0, 0);

    public double Fresh => Math.Max(1 - Lasting - Fading, 0);

    /// <summary>
    /// Matches the autocorrelation of the sensors' errors when each is estimated from the others. NaN is a gap.
    /// </summary>
    public static SwingMemory Of(Series errors)
    {
        double variance = MeanProduct(errors, lag: 0);
        if (errors.Rows < LeastRows || !(variance > 0))
            return Unknown;
        double[][] known = [.. Enumerable.Range(0, errors.Count).Select(errors.Known).Where(own => own.Length > 0)];
        double lasting = known.Sum(own => own.Length * Math.Pow(own.Average(), 2)) / known.Sum(own => own.Length) / variance;

        int far = Math.Clamp(errors.Rows / 10, 2, FarLag);
        double near = (MeanProduct(errors, lag: 1) / variance) - lasting;
        double distant = (MeanProduct(errors, far) / variance) - lasting;
        if (!(near > 0))
            return new(lasting, 0, 0);

        // The fading share is near/decay, which cannot be more than what does not last.
        double measured = distant > 0 ? Math.Pow(distant / near, 1.0 / (far - 1)) : 0;
        double decay = Math.Min(Math.Max(measured, near / (1 - lasting)), SlowestDecay);
        return new(lasting, Math.Min(near / decay, 1 - lasting), decay);
    }

    /// <summary>The part of the fading errors that is left after some rows.</summary>
    public double Kept(int rows) => Math.Pow(Decay, rows);

    private static double MeanProduct(Series errors, int lag)
    {
        double sum = 0, count = 0;
        for (int sensor = 0; sensor < errors.Count; sensor++)
        {
            var own = errors[sensor];
            for (int row = lag; row < own.Length; row++)
            {
                if (own[row] * own[row - lag] is var product && !double.IsNaN(product))
                    (sum, count) = (sum + product, count + 1);
            }
        }

        return sum / count;
    }
}
