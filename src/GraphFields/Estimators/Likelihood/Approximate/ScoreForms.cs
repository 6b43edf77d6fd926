using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The matrices of a likelihood's quadratic forms on one set of read vertices: G for the gradient along each axis, and Q for the
/// mean's fit. A panel must be zero at the other vertices before, and may be anything there after.
/// </summary>
internal abstract class ScoreForms
{
    /// <summary>Replaces x by G x.</summary>
    public abstract void MultiplyScore(int axis, Panel x, Panel spare, Panel otherSpare, Workers workers);

    /// <summary>Replaces x by Q x.</summary>
    public abstract void MultiplyWeight(Panel x, Panel spare, Panel otherSpare, Workers workers);
}

/// <summary>Forms that are K_n of a series. A taper applies to the gradient's alone.</summary>
internal sealed class SeriesForms(SpectralStatistics statistics, double[][] scores, double[] weight, Taper? taper) : ScoreForms
{
    public override void MultiplyScore(int axis, Panel x, Panel spare, Panel otherSpare, Workers workers)
    {
        var correction = taper is null ? null : new Panel(x.Size);
        taper?.AddCorrection(scores[axis], x, correction!);
        statistics.Operator.Chebyshev.Apply([scores[axis]], x, spare, otherSpare, workers);
        if (correction is not null)
            x.Add(correction);
    }

    public override void MultiplyWeight(Panel x, Panel spare, Panel otherSpare, Workers workers) =>
        statistics.Operator.Chebyshev.Apply([weight], x, spare, otherSpare, workers);
}
