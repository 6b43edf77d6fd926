namespace GraphFields;

/// <summary>What all of a model's variants make of the field in one row.</summary>
/// <param name="Estimates">Each variant's estimate.</param>
/// <param name="Means">The mixture's means.</param>
/// <param name="Offsets">What is added to each variant's means so that the mixture has those; null for nothing.</param>
internal sealed record RowMixture(RowEstimate[] Estimates, double[] Means, double[]? Offsets)
{
    /// <param name="estimates">Each variant's estimate.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="wanted">The means that the mixture must have; null to leave them as they are.</param>
    public static RowMixture Of(RowEstimate[] estimates, double[] weights, double[]? wanted)
    {
        double[] first = estimates[0].Means, means = estimates.Length == 1 ? first : new double[first.Length];
        for (int vertex = 0; vertex < means.Length && estimates.Length > 1; vertex++)
        {
            // Differences keep a value that all variants know exactly.
            for (int k = 0; k < estimates.Length; k++)
                means[vertex] += weights[k] * (estimates[k].Means[vertex] - first[vertex]);
            means[vertex] += first[vertex];
        }

        return wanted is null
            ? new(estimates, means, null)
            : new(estimates, wanted, [.. wanted.Zip(means, (to, from) => to - from)]);
    }

    /// <summary>A variant's mean at a vertex.</summary>
    public double MeanOf(int variant, int vertex) =>
        Offsets is null ? Estimates[variant].Means[vertex] : Estimates[variant].Means[vertex] + Offsets[vertex];
}
