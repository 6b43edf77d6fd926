using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>The prediction at one place that <see cref="VariogramModel.Krige"/> makes from readings at some sites.</summary>
public sealed class Kriging
{
    private readonly double[] weights;

    internal Kriging(double[] weights, double variance) =>
        (this.weights, Weights, Variance) = (weights, weights.AsReadOnly(), variance);

    /// <summary>A weight for each site, in their order. They add to 1.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The mean squared error in predicting a new reading at the target, nugget included.</summary>
    public double Variance { get; }

    /// <summary>The prediction, given a reading for each site.</summary>
    public double Mean(ReadOnlySpan<double> values)
    {
        if (values.Length != weights.Length)
            throw new GraphFieldsException(Invariant($"{weights.Length} sites need as many values, not {values.Length}."));
        double mean = Loops.Dot(weights, values);
        return double.IsFinite(mean) ? mean
            : throw new GraphFieldsException("Kriging needs a finite value at every site. Leave the sites without one out.");
    }
}
