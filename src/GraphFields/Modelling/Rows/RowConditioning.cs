using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Conditions a model of independent rows on a dataset, a row at a time. Rows after the data have the prior.</summary>
internal sealed class RowConditioning<TVertex>
    where TVertex : notnull
{
    private readonly VariantPosterior<TVertex>[] variants;
    private readonly VariantPosterior<TVertex> best;
    private readonly double[] weights;

    // An estimate holds its factor, so only the latest row is kept.
    private readonly RecentValues<int, RowMixture> latest = new(capacity: 1);

    /// <exception cref="GraphFieldsException">A reading is impossible under the model, or its mean is unknown.</exception>
    public RowConditioning(RowModel<TVertex> model, Dataset<TVertex> data, bool isNonNegative)
    {
        (Model, Data, IsNonNegative) = (model.UpdatedBy(data.Covariates), data, isNonNegative && data.Readings.IsNonNegative);
        Model.Best.Field.Usable(data.Readings);
        Model.Law.Require(data);
        Forward = Model.Law.Forward(data.Readings);
        var unknowns = Model.Encoding?.Unknowns(Model.Covariates, Model.Best.Field.Trend) ?? new(null, []);
        VariantPosterior<TVertex> Of(Variant<TVertex> variant) => new(variant, Model.Law, Forward, data.Sizes, unknowns);
        (Variants, best) = (Model.Variants, Of(Model.Best));
        (variants, weights) = (Array.ConvertAll(Variants, Of), Array.ConvertAll(Variants, variant => variant.Weight));
    }

    public RowModel<TVertex> Model { get; }

    public Variant<TVertex>[] Variants { get; }

    public Dataset<TVertex> Data { get; }

    /// <summary>Whether a Gaussian reading stops at 0.</summary>
    public bool IsNonNegative { get; }

    /// <summary>The readings on the scale that the variants see.</summary>
    public Readings Forward { get; }

    public bool IsRead(int row) => row < Forward.RowCount && !Forward.Vertices(row).IsEmpty;

    public double SizeAt(int row, int vertex) => Model.Law.SizeAt(Data.Sizes, row, vertex);

    public RowMixture In(int row, CancellationToken cancellation) => latest.Get(IsRead(row) ? row : -1, key =>
    {
        int? read = key < 0 ? null : key;
        var estimates = new RowEstimate[variants.Length];
        Threads(cancellation).For(estimates.Length, k => estimates[k] = variants[k].In(read, cancellation));
        return RowMixture.Of(estimates, weights, Model.KeepsEstimates ? best.In(read, cancellation).Means : null);
    });

    /// <summary>
    /// The mixture's mean at a vertex, on the field's scale. Where a covariate is unknown, the field says which.
    /// </summary>
    public double MeanAt(double[] means, int vertex) =>
        double.IsNaN(means[vertex]) ? Model.Best.Field.Mean(Data.Graph.Vertices[vertex]) : means[vertex];

    /// <summary>The predictions in a row, which hold no factor.</summary>
    public Func<int, Prediction> Predictions(int row, CancellationToken cancellation, int repeat = 0)
    {
        var (estimates, centres, offsets) = In(row, cancellation);
        double[][] means = Array.ConvertAll(estimates, estimate => estimate.Means), variances = new double[estimates.Length][];
        Threads(cancellation).For(estimates.Length, k => variances[k] = estimates[k].Variances(cancellation));
        return Predicting(vertex => Model.Law.SizeAt(Data.Sizes, row, vertex, repeat), centres, means, variances, offsets);
    }

    /// <summary>The log density of the readings under the best parameters.</summary>
    public double LogLikelihood(CancellationToken cancellation) =>
        Enumerable.Range(0, Forward.RowCount).Where(IsRead).Sum(row => best.LogLikelihood(row, cancellation))
        + (Model.Law.Transform is { } transform
            ? Forward.AllValues.ToArray().Sum(z => transform.LogSlope(transform.Inverse(z)))
            : 0);

    /// <summary>For each variant, the field at each of a row's sites given the other sites alone.</summary>
    public (double Mean, double Variance)[][] LeftOut(int row, CancellationToken cancellation)
    {
        var estimates = In(row, cancellation).Estimates;
        var sites = variants.Zip(estimates, (variant, estimate) => variant.LeftOut(estimate.Working!, cancellation)).ToArray();
        var wanted = Model.KeepsEstimates ? best.LeftOut(best.In(row, cancellation).Working!, cancellation) : [];
        for (int site = 0; site < wanted.Length; site++)
        {
            double offset = wanted[site].Mean - weights.Select((weight, k) => weight * sites[k][site].Mean).Sum();
            Array.ForEach(sites, own => own[site].Mean += offset);
        }

        return sites;
    }

    // A large factor has threads of its own, and is the only variant.
    private static Workers Threads(CancellationToken cancellation) => new(Environment.ProcessorCount, cancellation);

    private Func<int, Prediction> Predicting(
        Func<int, double> sizeAt, double[] centres, double[][] means, double[][] variances, double[]? offsets)
    {
        if (Variants is [{ Family: null } only] && Model.Law.IsGaussian && StudentT.Of(Model.Freedom).IsGaussian)
        {
            return vertex => Prediction.Of(
                MeanAt(centres, vertex), variances[0][vertex], only.Field.NoiseVariance, IsNonNegative);
        }
        return vertex =>
        {
            var parts = new MixturePart[weights.Length];
            for (int k = 0; k < parts.Length; k++)
            {
                double mean = means[k][vertex] + (offsets?[vertex] ?? 0);
                parts[k] = new(weights[k], mean, variances[k][vertex], Variants[k].Field.NoiseVariance);
            }
            var prediction = Model.Predict(parts, sizeAt(vertex), IsNonNegative);

            // The offsets give the wanted mean only to within rounding.
            return offsets is null
                ? prediction
                : prediction with { Mean = IsNonNegative ? Math.Max(centres[vertex], 0) : centres[vertex] };
        };
    }
}
