using System.Numerics.Tensors;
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

/// <summary>Forms that are K_n of a series, or B ⊙ that.</summary>
internal sealed class SeriesForms(SpectralStatistics statistics, double[][] scores, double[] weight, Taper? taper) : ScoreForms
{
    public override void MultiplyScore(int axis, Panel x, Panel spare, Panel otherSpare, Workers workers) =>
        Multiply(scores[axis], x, spare, otherSpare, workers);

    public override void MultiplyWeight(Panel x, Panel spare, Panel otherSpare, Workers workers) =>
        Multiply(weight, x, spare, otherSpare, workers);

    private void Multiply(double[] series, Panel x, Panel spare, Panel otherSpare, Workers workers)
    {
        var correction = taper is null ? null : new Panel(x.Size);
        taper?.AddCorrection(series, x, correction!);
        statistics.Operator.Chebyshev.Apply([series], x, spare, otherSpare, workers);
        if (correction is not null)
            TensorPrimitives.Add(x.Values, correction.Values, x.Values);
    }
}
