using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What one variant makes of the field in one row. The caller must not change its arrays.</summary>
/// <param name="means">The means.</param>
/// <param name="field">The error that is left if the mean's terms are known.</param>
/// <param name="findLoadings">
/// The rest of the error, which all rows share: the sum of these vectors, each times a standard normal.
/// </param>
/// <param name="ownVariances">
/// The variance that gaps in the covariates add to each vertex by itself; null if there are none.
/// </param>
internal sealed class RowEstimate(
    double[] means, IGaussian field, Func<CancellationToken, double[][]> findLoadings, double[]? ownVariances)
{
    private readonly Once<double[][]> loadings = new();
    private readonly Once<double[]> variances = new();

    public double[] Means => means;

    public IGaussian Field { get; } = field;

    public double[]? OwnVariances => ownVariances;

    /// <summary>The Gaussian readings that the row has, or that stand in for its own; null if it has none.</summary>
    public WorkingReadings? Working { get; init; }

    public double[][] Loadings(CancellationToken cancellation) => loadings.Get(() => findLoadings(cancellation));

    public double[] Variances(CancellationToken cancellation) => variances.Get(() =>
    {
        double[] given = Field.Variances(cancellation);
        if (Loadings(cancellation).Length == 0 && ownVariances is null)
            return given;
        double[] total = [.. given];
        foreach (double[] loading in Loadings(cancellation))
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(loading, loading, total, total);
        if (ownVariances is not null)
            Loops.AddScaled(1, ownVariances, total);
        return total;
    });
}

/// <summary>Gaussian readings at some sites.</summary>
/// <param name="Conditional">The field, read there.</param>
/// <param name="Sites">The sites.</param>
/// <param name="Values">The value at each site.</param>
/// <param name="Laplace">The row that they stand in for, if they do.</param>
internal sealed record WorkingReadings(Conditional Conditional, Sites Sites, double[] Values, LaplaceRow? Laplace = null);
