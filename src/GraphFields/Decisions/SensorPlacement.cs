using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A place for a new sensor.</summary>
/// <param name="Vertex">The vertex.</param>
/// <param name="Gain">By how much its reading cuts the sum of all the vertices' variances, after the sites before it.</param>
/// <param name="Remaining">The sum that is then left.</param>
public sealed record SensorSite<TVertex>(TVertex Vertex, double Gain, double Remaining);

/// <summary>Places for new sensors.</summary>
/// <param name="Sites">The places, in the order in which they were chosen.</param>
/// <param name="Warnings">What a user should know about them.</param>
public sealed record SensorPlan<TVertex>(IReadOnlyList<SensorSite<TVertex>> Sites, IReadOnlyList<string> Warnings);

/// <summary>Finds where new sensors help most.</summary>
public static class SensorPlacement
{
    private const int ExactSize = 2500, ExactSparseSize = 10_000;

    /// <summary>
    /// Chooses vertices one at a time, each the one whose reading cuts the field's total variance most: by ‖Σeᵥ‖²/(Σᵥᵥ + noise),
    /// where Σ is the covariance given all the readings so far. Up to 2,500 vertices (10,000 with the sparse engine) every vertex
    /// is compared. On a larger graph random probes make a shortlist, so a choice may fall a little short of the best; its gain
    /// is exact all the same.
    /// </summary>
    /// <param name="field">The field, given any present sensors. Only their places matter, and they are not chosen again.</param>
    /// <param name="count">How many to choose. There are fewer if no vertex is left that a reading would tell about.</param>
    /// <param name="seed">The seed of the probes.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">The work would need more memory than there is.</exception>
    public static IReadOnlyList<SensorSite<TVertex>> PlaceSensors<TVertex>(
        this GraphField<TVertex> field, int count, int seed = 0, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        bool comparesAll = field.Graph.VertexCount <= (field.Engine == FieldEngine.Sparse ? ExactSparseSize : ExactSize);
        return Place(field, count, comparesAll ? null : seed, cancellation);
    }

    /// <summary>The same for a model of independent rows, beside the sensors that it has already.</summary>
    /// <param name="model">The model.</param>
    /// <param name="present">The vertices that have sensors.</param>
    /// <param name="count">How many to choose.</param>
    /// <param name="seed">The seed of the probes.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">
    /// The model is temporal, or the work would need more memory than there is.
    /// </exception>
    public static SensorPlan<TVertex> PlaceSensors<TVertex>(
        this Model<TVertex> model, IEnumerable<TVertex> present, int count, int seed = 0,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(model);
        var field = TypicallyRead(model.RequireRows("Placing sensors").Rows.Best, cancellation);

        // Variances depend on where the readings are, and not on their values.
        if (present.Distinct().ToDictionary(vertex => vertex, field.Mean) is { Count: > 0 } readings)
            field = field.Given(readings, cancellation: cancellation);
        var sites = field.PlaceSensors(count, seed, cancellation);
        string shortfall =
            $"Only {ScoreSheet.Plural(sites.Count, "node")} without a sensor can add anything, so that is all there are.";
        return new(sites, sites.Count < count ? [.. field.Warnings, shortfall] : field.Warnings);
    }

    /// <summary>
    /// The field on its own scale. Under a latent family, a reading has the noise of one at the mean, with a size of 1.
    /// </summary>
    private static GraphField<TVertex> TypicallyRead<TVertex>(Variant<TVertex> best, CancellationToken cancellation)
        where TVertex : notnull
    {
        if (best is not { Family: { } family, Field: var field })
            return best.Field;
        double latent = field.MeanValues.Average(), size = family is KnownErrorFamily ? 0 : 1;
        double weight = family.Derivatives(family.Moments(latent, size).Mean, latent, size).Weight;
        double noise = weight > 0 ? 1 / weight : 0;
        return GraphField.Create(field.Graph, field.Components, field.Trend, noise, field.Prior.Requested, cancellation);
    }

    /// <summary>As above. Without a seed there are no probes, and every vertex is compared.</summary>
    internal static IReadOnlyList<SensorSite<TVertex>> Place<TVertex>(
        GraphField<TVertex> field, int count, int? seed, CancellationToken cancellation)
        where TVertex : notnull
    {
        int size = field.Graph.VertexCount;
        count = Math.Min(count, size - field.ReadVertices.Length);
        if (count == 0)
            return [];
        MemoryBudget.Require(
            (double)size * ((8.0 * count) + (seed is null ? 0 : 4 * CovarianceSketch.Probes)), "Placing the sensors",
            "Ask for fewer, or use a smaller part of the graph.");
        var search = new GreedyPlacement(
            field.Distribution, field.NoiseVariance, field.ReadVertices, seed, new(Environment.ProcessorCount, cancellation));
        List<SensorSite<TVertex>> sites = [];
        double remaining = field.Distribution.Variances(cancellation).Sum();
        while (sites.Count < count && search.Next() is var (vertex, gain))
        {
            remaining = Math.Max(remaining - gain, 0);
            sites.Add(new(field.Graph.Vertices[vertex], gain, remaining));
        }

        return sites.AsReadOnly();
    }
}
