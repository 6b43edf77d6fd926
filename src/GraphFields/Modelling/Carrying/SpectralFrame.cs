using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>
/// The numbers of a whole graph that a spectral component's parameters are relative to. One new edge can move them, and would
/// then change the covariance everywhere.
/// </summary>
/// <param name="Divisor">d_max, which the Laplacian and the adjacency are divided by; 1 under the symmetric operator.</param>
/// <param name="Top">λ_max.</param>
/// <param name="Variance">Under equal variance, the mean of the diagonal of f(W); otherwise null.</param>
internal sealed record SpectralFrame(double Divisor, double Top, double? Variance)
{
    /// <summary>The frame of one of a field's components; null if it is not spectral.</summary>
    public static SpectralFrame? Of<TVertex>(FieldComponent component, GraphField<TVertex> field, CancellationToken cancellation)
        where TVertex : notnull
    {
        if (component is not SpectralComponent spectral)
            return null;
        var w = field.Graph.Topology.Operator(spectral.Operator, spectral.Weighting!);
        double? variance = spectral.EqualVariance ? MeanVariance(spectral.Density, w, field.Prior.Requested, cancellation) : null;
        return new(DivisorOf(w), w.Top, variance);
    }

    /// <summary>
    /// The density that gives on a new operator the covariance that this one gave in this frame, away from any change.
    /// </summary>
    /// <exception cref="GraphFieldsException">No valid density does.</exception>
    public SpectralDensity Carry(SpectralDensity density, OperatorMatrix w, FieldEngine engine, CancellationToken cancellation)
    {
        var carried = w.Kind == GraphOperator.Symmetric
            ? density
            : density.After(SubstitutionFor(w)) ?? throw Invalid(density, w);
        try
        {
            carried.RequirePositive(w, cancellation);
        }
        catch (InvalidModelException)
        {
            throw Invalid(density, w);
        }

        return Variance is double kept ? kept / MeanVariance(carried, w, engine, cancellation) * carried : carried;
    }

    private static GraphFieldsException Invalid(SpectralDensity density, OperatorMatrix w) => new(
        $"The model cannot be carried: the change widens the spectrum of its {w.Kind.ToString().ToLowerInvariant()} operator "
        + $"to where its {density.Name} density is not positive and finite. Fit again on this graph.");

    private static double DivisorOf(OperatorMatrix w)
    {
        if (w.Kind == GraphOperator.Symmetric)
            return 1;
        double[] weights = w.Graph.Weights(w.Weighting);
        int[] starts = w.Pattern.RowStarts;
        return Enumerable.Range(0, w.Size).Max(i => TensorPrimitives.Sum<double>(weights.AsSpan(starts[i]..starts[i + 1])));
    }

    private static double MeanVariance(
        SpectralDensity density, OperatorMatrix w, FieldEngine kind, CancellationToken cancellation)
    {
        using var engine = CovarianceEngine.Create(w.Graph, [new(w, density, EqualVariance: false)], [], kind, cancellation);
        return engine.Variances(cancellation).Average();
    }

    // In the old units, the new adjacency operator is slope·W, and the new Laplacian one is I − slope·(I − W).
    private Substitution SubstitutionFor(OperatorMatrix w)
    {
        double divisor = DivisorOf(w), slope = divisor > 0 ? divisor / Divisor : 1;
        if (!double.IsFinite(slope))
            throw new GraphFieldsException(
                "The model cannot be carried: its graph had no edges to learn from. Fit again on this one.");
        return w.Kind == GraphOperator.Laplacian ? new(1 - slope, slope, Headroom: 0) : new(0, slope, Top - (slope * w.Top));
    }
}
