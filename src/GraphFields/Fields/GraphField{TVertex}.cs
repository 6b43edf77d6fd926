using System.Numerics.Tensors;
using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// A Gaussian field on a graph: a mean plus a sum of independent components, whose readings add noise. Conditioning on readings
/// gives another field. Means, variances and samples are of the field itself, without the noise, unless they say otherwise.
/// It is immutable, and safe to share between threads.
/// </summary>
public sealed class GraphField<TVertex>
    where TVertex : notnull
{
    private readonly Evidence? evidence;
    private readonly IGaussian distribution;
    private readonly double[] means;

    internal GraphField(FieldGraph<TVertex> graph, FieldPrior prior, Evidence? evidence,
        IReadOnlyList<string> warnings, CancellationToken cancellation)
    {
        (Graph, Prior, this.evidence, Warnings) = (graph, prior, evidence, warnings);
        (distribution, means) = (prior.Engine, prior.Means);
        if (evidence is { Values.Length: > 0 })
        {
            var conditional = prior.Observe(evidence.Sites, cancellation);
            (distribution, means) = (conditional, conditional.CancellablePredict(prior.Residuals(evidence), cancellation));
            TensorPrimitives.Add(means, prior.Means, means);
            foreach (int site in evidence.Sites.Exact())
                means[evidence.Sites.Vertices[site]] = evidence.Values[site];
        }
    }

    /// <summary>The graph, whose vertex order every vector follows.</summary>
    public FieldGraph<TVertex> Graph { get; }

    /// <summary>The components of the field before any reading.</summary>
    public IReadOnlyList<FieldComponent> Components => Prior.Components;

    /// <summary>The mean before any reading.</summary>
    public Trend Trend => Prior.Trend;

    /// <summary>The variance of the error in a reading.</summary>
    public double NoiseVariance => Prior.Noise;

    /// <summary>The engine in use.</summary>
    public FieldEngine Engine => Prior.Engine.Kind;

    /// <summary>Whether the field has been conditioned on readings.</summary>
    public bool IsPosterior => evidence is not null;

    /// <summary>What a user should know about the readings that it was conditioned on, and about its accuracy.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal FieldPrior Prior { get; }

    /// <summary>The field less its mean.</summary>
    internal IGaussian Distribution => distribution;

    /// <summary>The mean at every vertex, or NaN where a covariate is unknown. The caller must not change it.</summary>
    internal double[] MeanValues => means;

    /// <summary>The positions of the vertices that it was conditioned on.</summary>
    internal int[] ReadVertices => evidence?.Sites.Vertices ?? [];

    /// <summary>The mean at a vertex.</summary>
    public double Mean(TVertex vertex) => MeanAt(Graph.IndexOf(vertex));

    /// <summary>The mean at every vertex.</summary>
    public Vector<double> Means() => Vector<double>.Build.Dense(means.Length, MeanAt);

    /// <summary>The variance at a vertex. The first call finds them all.</summary>
    public double Variance(TVertex vertex) => Variance(vertex, CancellationToken.None);

    /// <inheritdoc cref="Variance(TVertex)"/>
    public double Variance(TVertex vertex, CancellationToken cancellation) =>
        distribution.Variances(cancellation)[Graph.IndexOf(vertex)];

    /// <summary>The standard deviation at a vertex.</summary>
    public double StandardDeviation(TVertex vertex) => Math.Sqrt(Variance(vertex));

    /// <inheritdoc cref="StandardDeviation(TVertex)"/>
    public double StandardDeviation(TVertex vertex, CancellationToken cancellation) => Math.Sqrt(Variance(vertex, cancellation));

    /// <summary>The variance at every vertex. It is exact unless <see cref="VarianceErrors"/> says otherwise.</summary>
    public Vector<double> Variances(CancellationToken cancellation = default) =>
        Vector<double>.Build.DenseOfArray(distribution.Variances(cancellation));

    /// <summary>
    /// The standard error of each of the <see cref="Variances"/>. It is 0 where they are exact; on a large graph the iterative
    /// engine estimates them from random draws, as does the Fourier engine given many readings with gaps.
    /// </summary>
    public Vector<double> VarianceErrors(CancellationToken cancellation = default) =>
        Vector<double>.Build.DenseOfArray(distribution.VarianceErrors(cancellation) ?? new double[means.Length]);

    /// <summary>The distribution of a new reading at a vertex.</summary>
    public Prediction Predict(TVertex vertex) => Predict(vertex, CancellationToken.None);

    /// <inheritdoc cref="Predict(TVertex)"/>
    public Prediction Predict(TVertex vertex, CancellationToken cancellation) => PredictAt(cancellation)(Graph.IndexOf(vertex));

    /// <summary>The distribution of a new reading at every vertex.</summary>
    public IReadOnlyList<Prediction> Predictions(CancellationToken cancellation = default)
    {
        var predict = PredictAt(cancellation);
        var predictions = new Prediction[means.Length];
        for (int i = 0; i < predictions.Length; i++)
            predictions[i] = predict(i);
        return predictions;
    }

    /// <summary>The covariance of two vertices.</summary>
    public double Covariance(TVertex first, TVertex second) => Covariance([first, second])[0, 1];

    /// <summary>The covariance matrix of the chosen vertices, in their order. It costs one solve for each.</summary>
    public Matrix<double> Covariance(IEnumerable<TVertex> vertices, CancellationToken cancellation = default)
    {
        int[] chosen = [.. vertices.Select(Graph.IndexOf)];
        return Matrix<double>.Build.Dense(chosen.Length, chosen.Length, distribution.Covariance(chosen, cancellation));
    }

    /// <summary>The covariance matrix times a vector, without forming the matrix.</summary>
    public Vector<double> MultiplyCovariance(Vector<double> vector, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(vector);
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Count, Graph.VertexCount);
        double[] product = vector.ToArray();
        distribution.Multiply(product, cancellation);
        return Vector<double>.Build.Dense(product);
    }

    /// <summary>One draw of the field: the first of <see cref="Samples"/>.</summary>
    public Vector<double> Sample(int seed) => Samples(seed, 1).First();

    /// <summary>Independent draws, made as they are enumerated. A seed and an engine fix them.</summary>
    /// <param name="seed">The seed.</param>
    /// <param name="count">How many. Asking for more leaves the earlier ones as they were.</param>
    /// <param name="withNoise">Whether to draw readings, which add noise to the same fields.</param>
    /// <param name="cancellation">Stops the work.</param>
    public IEnumerable<Vector<double>> Samples(
        int seed, int count, bool withNoise = false, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Enumerable.Range(0, count).Select(index =>
        {
            cancellation.ThrowIfCancellationRequested();
            var random = new NormalStream(seed, index);
            double[] draw = distribution.Sample(random, cancellation);
            if (withNoise)
                TensorPrimitives.MultiplyAdd(random.Next(draw.Length), Math.Sqrt(NoiseVariance), draw, draw);
            return Vector<double>.Build.Dense(draw.Length, i => MeanAt(i) + draw[i]);
        });
    }

    /// <summary>The field given readings at some vertices, such as a dictionary of them. NaN is a gap.</summary>
    /// <param name="readings">The readings.</param>
    /// <param name="noiseVariance">Their noise, if it is not <see cref="NoiseVariance"/>; 0 makes them exact.</param>
    /// <param name="cancellation">Stops the work.</param>
    public GraphField<TVertex> Given(
        IEnumerable<KeyValuePair<TVertex, double>> readings, double? noiseVariance = null,
        CancellationToken cancellation = default) =>
        Given(Readings.From(Graph, readings), noiseVariance, cancellation);

    /// <summary>The field given one row of readings. Successive rows with the same gaps share the costly work.</summary>
    /// <param name="readings">A single row; see <see cref="Readings.Row"/>.</param>
    /// <param name="noiseVariance">Their noise, if it is not <see cref="NoiseVariance"/>; 0 makes them exact.</param>
    /// <param name="cancellation">Stops the work.</param>
    public GraphField<TVertex> Given(Readings readings, double? noiseVariance = null, CancellationToken cancellation = default)
    {
        readings = Usable(readings);
        if (readings.RowCount != 1)
            throw new ArgumentException(
                $"A field is conditioned on one row, and there are {readings.RowCount}. Pass Row(index).", nameof(readings));
        double noise = noiseVariance ?? NoiseVariance;
        GraphField.RequireNoise(noise);
        var row = new AveragedRow(readings, 0);
        var combined = Including(Evidence.Of(row, noise));

        List<string> warnings = [];
        if (noise == 0 && row.Repeats > 0)
            warnings.Add(AveragedRow.AveragedWarning(row.Repeats));
        if (UnreadComponents.Warning(Graph.Topology, combined.Sites.Vertices, Graph.Index.IdOf) is { } unread)
            warnings.Add(unread);
        if (combined.Values.Length > 0 && Prior.Observe(combined.Sites, cancellation).Warning is { } estimated)
            warnings.Add(estimated);
        return new(Graph, Prior, combined, warnings.AsReadOnly(), cancellation);
    }

    /// <summary>The log density of readings at some vertices, noise included.</summary>
    public double LogLikelihood(IEnumerable<KeyValuePair<TVertex, double>> readings, CancellationToken cancellation = default) =>
        LogLikelihood(Readings.From(Graph, readings), cancellation);

    /// <summary>The log density of the readings, noise included, with each row an independent draw of this field.</summary>
    public double LogLikelihood(Readings readings, CancellationToken cancellation = default)
    {
        readings = Usable(readings);
        double known = Prior.LogDensity(evidence, cancellation);
        return Enumerable.Range(0, readings.RowCount)
            .Sum(row =>
                Prior.LogDensity(Including(Evidence.Of(new AveragedRow(readings, row), NoiseVariance)), cancellation) - known);
    }

    /// <summary>
    /// The standard error of <see cref="LogLikelihood(Readings, CancellationToken)"/>: 0 unless the engine estimates a
    /// determinant from random probes. For several rows, or on a posterior, it is an upper bound.
    /// </summary>
    public double LogLikelihoodError(Readings readings, CancellationToken cancellation = default)
    {
        readings = Usable(readings);

        // Every determinant uses the same probes, so the errors are not independent.
        double known = Prior.LogDensityError(evidence, cancellation);
        return Enumerable.Range(0, readings.RowCount).Sum(row =>
            Prior.LogDensityError(Including(Evidence.Of(new AveragedRow(readings, row), NoiseVariance)), cancellation) + known);
    }

    /// <summary>
    /// The same field with <see cref="SpectralComponent.EqualVariance"/> set on each component, given the same readings.
    /// </summary>
    public GraphField<TVertex> WithEqualVariance()
    {
        FieldComponent[] components = [.. Components.Select(component => component is SpectralComponent spectral
            ? spectral.With(spectral.Weighting, equalVariance: true)
            : throw new GraphFieldsException("Only spectral components can be rescaled to equal variance, "
                + "and this field has a Markov one."))];
        var prior = new FieldPrior(Graph.Topology, components, Trend, NoiseVariance, Prior.Requested, CancellationToken.None);
        return new(Graph, prior, evidence, Warnings, CancellationToken.None);
    }

    /// <summary>The components and the noise, in one line.</summary>
    public override string ToString() =>
        $"{string.Join("; ", Components)}; "
        + (NoiseVariance > 0 ? FormattableString.Invariant($"noise variance {NoiseVariance:g6}") : "no noise")
        + (IsPosterior ? FormattableString.Invariant($"; given readings at {ReadVertices.Length} vertices") : "");

    /// <summary>The same field with another mean, given the same readings.</summary>
    internal GraphField<TVertex> WithTrend(Trend trend) => new(
        Graph, new FieldPrior(Graph.Topology, [.. Components], trend, NoiseVariance, Prior.Requested, CancellationToken.None),
        evidence, Warnings, CancellationToken.None);

    private Func<int, Prediction> PredictAt(CancellationToken cancellation)
    {
        double[] variances = distribution.Variances(cancellation);
        return vertex => new(MeanAt(vertex), variances[vertex], NoiseVariance);
    }

    /// <summary>The readings on this graph, checked for vertices at which the mean is unknown.</summary>
    internal Readings Usable(Readings readings)
    {
        ArgumentNullException.ThrowIfNull(readings);
        readings = readings.On(Graph);
        foreach (int vertex in readings.AllVertices)
            MeanAt(vertex);
        return readings;
    }

    private Evidence Including(Evidence more) => evidence?.And(more, Graph.Index.IdOf) ?? more;

    private double MeanAt(int vertex) => double.IsNaN(Prior.Means[vertex])
        ? throw Covariates.Unknown(
            Trend.Coefficients.Keys.First(name => double.IsNaN(Trend.Covariates.Column(name)[vertex])), Graph.Index.IdOf(vertex))
        : means[vertex];
}
