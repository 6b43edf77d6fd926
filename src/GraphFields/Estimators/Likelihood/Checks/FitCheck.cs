using static System.FormattableString;

namespace GraphFields;

/// <summary>The periodogram of a field's residuals, in bands, beside what the field expects there.</summary>
public sealed class FitCheck
{
    internal FitCheck(GraphOperator graphOperator, EdgeWeighting weighting, CheckedBand[] bands, double pValue, int draws) =>
        (Operator, Weighting, Bands, PValue, Draws) = (graphOperator, weighting, Array.AsReadOnly(bands), pValue, draws);

    /// <summary>The operator whose spectrum is in bands: the first spectral component's, or else the symmetric one.</summary>
    public GraphOperator Operator { get; }

    /// <summary>The edge weights in that operator.</summary>
    public EdgeWeighting Weighting { get; }

    /// <summary>The bands, from the roughest patterns at the bottom of the spectrum to the smoothest at its top.</summary>
    public IReadOnlyList<CheckedBand> Bands { get; }

    /// <summary>
    /// The chance that readings from the field would be as far from the expected values, in all bands together. It is at least
    /// 1/(<see cref="Draws"/> + 1), and errs on the large side if the field was fitted to these readings.
    /// </summary>
    public double PValue { get; }

    /// <summary>Whether the readings contradict the field at the 5% level.</summary>
    public bool IsRejected => PValue <= 0.05;

    /// <summary>The number of simulated sets of readings.</summary>
    public int Draws { get; }

    /// <summary>The verdict in one line.</summary>
    public override string ToString() => (IsRejected ? "rejected" : "not rejected")
        + Invariant($" at the 5% level: p = {PValue:G3}, from {Bands.Count} bands and {Draws} simulations");
}
