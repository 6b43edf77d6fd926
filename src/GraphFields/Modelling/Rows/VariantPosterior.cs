using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Conditions one variant on the rows of a dataset.</summary>
/// <param name="variant">The variant.</param>
/// <param name="law">How readings arise.</param>
/// <param name="readings">The readings, on the scale that the variant sees.</param>
/// <param name="sizes">What goes with them.</param>
/// <param name="unknowns">What the mean does not know.</param>
internal sealed class VariantPosterior<TVertex>(
    Variant<TVertex> variant, ReadingLaw law, Readings readings, ReadingSizes? sizes, MeanUnknowns unknowns)
    where TVertex : notnull
{
    private readonly FieldPrior prior = variant.Field.Prior;

    // Rows with the same gaps share their loadings.
    private readonly RecentValues<Sites, double[][]> loadings = new(capacity: 1);

    /// <summary>The loadings before any reading.</summary>
    private double[][] Terms => field ??= [.. variant.Loadings.Select(variant.Evaluate), .. unknowns.Shared];

    /// <summary>The estimate in a row, or for null the prior.</summary>
    public RowEstimate In(int? row, CancellationToken cancellation)
    {
        if (row is not int index)
        {
            double[] means = variant.Field.MeanValues;
            if (variant.Shift is { } shift)
                Loops.AddScaled(1, variant.Field.MeanValues, means = variant.Evaluate(shift));
            return new(means, variant.Field.Distribution, _ => Terms, unknowns.Variances);
        }

        if (variant.Family is { } family)
            return ByLaplace(family, index, cancellation);
        var given = variant.Field.Given(readings.Row(index), cancellation: cancellation);
        var evidence = Evidence.Of(new AveragedRow(readings, index), prior.Noise);
        var working = new WorkingReadings(prior.Observe(evidence.Sites, cancellation), evidence.Sites, evidence.Values);
        return Estimate(given.MeanValues, given.Distribution, working);
    }

    /// <summary>The log density of a row's readings, on the scale that the variant sees.</summary>
    public double LogLikelihood(int row, CancellationToken cancellation)
    {
        if (variant.Family is not { } family)
            return variant.Field.LogLikelihood(readings.Row(row), cancellation);
        using var mode = Mode(family, row, cancellation);
        return mode.LogLikelihood(cancellation)
            + (family.NeedsCorrection ? CavityCorrection.Of(mode.Rows[0], family, cancellation) : 0);
    }

    /// <summary>
    /// The field at each site given the other sites alone, in closed form. With r the residuals, its mean is
    /// yᵢ − (C⁻¹r)ᵢ/(C⁻¹)ᵢᵢ, and its variance 1/(C⁻¹)ᵢᵢ less the noise.
    /// </summary>
    public (double Mean, double Variance)[] LeftOut(WorkingReadings working, CancellationToken cancellation)
    {
        var (conditional, sites, values, _) = working;
        double[] Solved(double[] atSites)
        {
            conditional.CancellableSolve(atSites, 1, cancellation);
            return atSites;
        }

        double[] precisions = conditional.InverseDiagonal(cancellation);
        double[] shift = variant.Evaluate(variant.Shift ?? new double[Width]);
        if (!precisions.All(precision => precision > 0))
        {
            throw new GraphFieldsException(
                "Leave-one-out is lost in rounding: a reading is all that fixes its part of the field, "
                + "or the noise is tiny but not zero. Hold out sensors instead.");
        }

        double[] departures = [.. sites.Vertices.Select((vertex, site) => values[site] - prior.Means[vertex] - shift[vertex])];
        double[] residuals = Solved(departures);
        double[][] terms = Array.ConvertAll(Terms, term => Solved(At(term, sites)));
        return [.. precisions.Select((precision, site) => (
            values[site] - (residuals[site] / precision),
            Math.Max(0, (1 / precision) - sites.Noise[site]) + terms.Sum(term => Math.Pow(term[site] / precision, 2))
                + (unknowns.Variances?[sites.Vertices[site]] ?? 0)))];
    }

    private int Width => variant.Field.Trend.Coefficients.Count + 1;

    private static double[] At(double[] values, Sites sites) => Array.ConvertAll(sites.Vertices, vertex => values[vertex]);

    /// <summary>What is left of a term once the readings have had their say: the term, less its own kriging estimate.</summary>
    private static double[] Unexplained(double[] term, WorkingReadings working, CancellationToken cancellation)
    {
        double[] left = working.Conditional.CancellablePredict(At(term, working.Sites), cancellation);
        System.Numerics.Tensors.TensorPrimitives.Subtract(term, left, left);
        foreach (int site in working.Sites.Exact())
            left[working.Sites.Vertices[site]] = 0;
        return left;
    }

    private RowEstimate Estimate(double[] means, IGaussian error, WorkingReadings working)
    {
        // A vertex's own reading says more than its covariates would.
        double[]? own = unknowns.Variances is null ? null : [.. unknowns.Variances];
        foreach (int vertex in own is null ? [] : working.Sites.Vertices)
            own![vertex] = 0;
        double[][] Loadings(CancellationToken cancellation) =>
            loadings.Get(working.Sites, _ => Array.ConvertAll(Terms, term => Unexplained(term, working, cancellation)));
        return new(means, error, Loadings, own) { Working = working };
    }

    private LaplaceMode Mode(LatentFamily family, int index, CancellationToken cancellation)
    {
        var row = law.Row(readings, sizes, index);
        return new(
            [new(row, family, Array.ConvertAll(row.Vertices, vertex => prior.Means[vertex]), terms: [])], family, prior.Engine,
            [row.Links(family)], terms: 0, priorPrecision: 0, cancellation);
    }

    /// <summary>
    /// The mode, moved to the mean by ½Σ(ℓ‴v): the field's part of that is worked out here, and the coefficients' is kept.
    /// </summary>
    private RowEstimate ByLaplace(LatentFamily family, int index, CancellationToken cancellation)
    {
        var row = Mode(family, index, cancellation).Rows[0];
        int[] vertices = row.Readings.Vertices;
        double[] values = row.WorkingResiduals(), means = [.. prior.Means];
        double[] noises = Array.ConvertAll(row.Weights, weight => 1 / weight);
        var working = new WorkingReadings(row.Conditional, new(vertices, noises), values, row);
        var estimate = Estimate(means, row.Conditional, working);

        // A pull on a site is a change in its Gaussian reading.
        double[] thirds = row.Readings.Derivatives(family, row.Latent).Thirds;
        for (int site = 0; site < values.Length; site++)
        {
            values[site] += thirds[site] == 0
                ? 0
                : LaplaceRow.Skew(thirds[site], estimate.Variances(cancellation)[vertices[site]]) / row.Weights[site];
        }
        Loops.AddScaled(1, row.Conditional.CancellablePredict(values, cancellation), means);
        Loops.AddScaled(1, At(prior.Means, working.Sites), values);
        if (variant.Shift is { } shift)
            Loops.AddScaled(1, Unexplained(variant.Evaluate(shift), working, cancellation), means);
        return estimate;
    }
}
