using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A model with values for all its parameters, up to the common scale if that is profiled.</summary>
internal sealed record ModelPoint(OperatorMatrix Operator, double[][] ShapeValues, double[] Scales, double Noise);

/// <summary>
/// Maps a search's coordinates to models of one form: those of each shape, then the terms' sizes, the noise and the weights'
/// power, as far as they are free. Sizes and noise are measured as variances, so they hardly move when the range does.
/// </summary>
internal sealed class ModelChart
{
    public const string NoiseName = "noise";
    public const string PowerName = "power";

    /// <summary>
    /// The noise is this times sinh² of its coordinate: logarithmic when it is large, and with a smooth minimum at zero.
    /// </summary>
    private const double SmallNoise = 1e-3;

    private readonly FitData data;
    private readonly ShapeChart[] shapes;
    private readonly double?[] scales;
    private readonly RecentValues<EdgeWeighting, OperatorMatrix> operators = new(capacity: 4);

    public ModelChart(FitData data, ModelForm form)
    {
        (this.data, Form) = (data, form);
        double? Fixed(int index, string name) =>
            form.Density.Fixed.TryGetValue(DensityFamily.Numbered(index, name), out double value) ? value : null;
        shapes = [.. Family.Shapes.Select((shape, i) => shape.Chart([.. shape.ParameterNames.Select(name => Fixed(i, name))]))];
        scales = [.. Family.Terms.Select((_, i) => Fixed(i, DensityFamily.ScaleName))];
        ProfilesScale = scales.All(scale => scale is null) && !(data.Options.NoiseVariance > 0);

        // Later shapes start elsewhere, since two equal terms would be a saddle point.
        List<Coordinate> coordinates = [.. shapes.SelectMany((shape, i) => shape.Coordinates.Select(c => c with
        {
            Parameters = Array.ConvertAll(c.Parameters, name => DensityFamily.Numbered(i, name)),
            Starts = [.. c.Starts.Select((_, k) => c.Starts[(k + (2 * i)) % c.Starts.Length])],
        }))];
        for (int i = ProfilesScale ? 1 : 0; i < scales.Length; i++)
        {
            if (scales[i] is null)
                coordinates.Add(new([DensityFamily.Numbered(i, DensityFamily.ScaleName)], -20, 20, 0, -2, 2));
        }

        if (data.Options.NoiseVariance is null)
            coordinates.Add(new([NoiseName], NoiseCoordinate(1e-8), NoiseCoordinate(1e8),
                [.. ((double[])[0.2, 0.01, 3]).Select(NoiseCoordinate)]));
        if (form.Power == WeightPower.Fitted)
            coordinates.Add(new([PowerName], -6, 6, form.Weighting.Power));
        Coordinates = [.. coordinates];
    }

    public FitData Data => data;

    public ModelForm Form { get; }

    public DensityFamily Family => Form.Density.Family;

    public Coordinate[] Coordinates { get; }

    /// <summary>Whether a common factor on the whole covariance is found in closed form rather than searched for.</summary>
    public bool ProfilesScale { get; }

    public int ParameterCount =>
        Coordinates.Length + (ProfilesScale ? 1 : 0) + data.Design.Count + (Form.Power == WeightPower.Held ? 1 : 0);

    public int ReadingCount => data.Count;

    /// <summary>The approximation that is maximised; null for the exact likelihood.</summary>
    public SpectralLikelihood? Approximation { get; init; }

    public Likelihood Likelihood { get; init; } = Likelihood.Exact;

    /// <summary>The engine for the likelihood. It is one for all points, so that the function is smooth.</summary>
    public FieldEngine Engine
    {
        get => field != FieldEngine.Automatic ? field
            : data.Options.Engine != FieldEngine.Automatic && !Form.Density.IsScout ? data.Options.Engine
            : Form.Density.EngineOn(data.Graph);
        init;
    }

    public bool IsOnBound(double[] point, int axis) =>
        point[axis] <= Coordinates[axis].Lower || point[axis] >= Coordinates[axis].Upper;

    /// <summary>Whether the parameter moves with the profiled scale.</summary>
    public bool IsProfiled(string name) => ProfilesScale && (name == NoiseName || name.Split('.')[^1] == DensityFamily.ScaleName);

    public EdgeWeighting Weighting(double[] point) =>
        Form.Power == WeightPower.Fitted ? EdgeWeighting.From(Form.Weighting.Column!, point[^1]) : Form.Weighting;

    public ModelPoint Model(double[] point)
    {
        // Each fitted power is used briefly, and would push the lasting operators out of the graph's own store.
        var w = operators.Get(Weighting(point), weighting => Form.Power == WeightPower.Fitted
            ? new OperatorMatrix(data.Graph, Form.Operator, weighting)
            : data.Graph.Operator(Form.Operator, weighting));
        var coordinates = new Queue<double>(point);
        var shapeValues = new double[shapes.Length][];
        for (int i = 0; i < shapes.Length; i++)
            shapeValues[i] = shapes[i].Parameters(Array.ConvertAll(shapes[i].Coordinates, _ => coordinates.Dequeue()), w);

        double unit = ProfilesScale ? 1 : data.Variance;
        var termScales = new double[scales.Length];
        for (int i = 0; i < scales.Length; i++)
        {
            if (scales[i] is { } given)
            {
                termScales[i] = given;
                continue;
            }

            double variance = ProfilesScale && i == 0 ? 1 : unit * Math.Exp(coordinates.Dequeue());
            termScales[i] = variance / RoughVariance(Family.Term(i, 1, shapeValues), w);
        }

        double noise = data.Options.NoiseVariance ?? unit * SmallNoise * Math.Pow(Math.Sinh(coordinates.Dequeue()), 2);
        return new(w, shapeValues, termScales, noise);
    }

    /// <summary>Each term as a density of its own, times a common scale.</summary>
    public IEnumerable<SpectralDensity> Densities(ModelPoint model, double scale) =>
        model.Scales.Select((termScale, i) => new SpectralDensity(Family.Term(i, scale * termScale, model.ShapeValues)));

    /// <summary>The field at a point, times a common scale.</summary>
    public FieldComponent[] Components(double[] point, double scale) => [.. Densities(Model(point), scale).Select(density =>
        new SpectralComponent(density)
        {
            Operator = Form.Operator,
            Weighting = Weighting(point),
            EqualVariance = Form.EqualVariance,
        })];

    /// <exception cref="InvalidModelException">The point gives no usable covariance.</exception>
    public Profile Evaluate(double[] point, CancellationToken cancellation)
    {
        var model = Model(point);
        if (Approximation is not null)
            return Approximation.Evaluate(model, cancellation);
        if (data.Moments is { } moments)
        {
            SpectralDensity[] densities = [.. Densities(model, 1)];
            Array.ForEach(densities, density => density.RequirePositive(model.Operator, cancellation));
            return moments.Sums(data, model.Operator, densities, Form.EqualVariance, model.Noise, cancellation)
                .ToProfile(ProfilesScale) with
            { Engine = FieldEngine.Iterative };
        }

        using var engine = CreateEngine(model, 1, cancellation);
        var sums = ExactLikelihood.Sums(data, engine, model.Noise, withDeterminant: true, cancellation);
        return sums.ToProfile(ProfilesScale) with { Engine = engine.Kind };
    }

    /// <exception cref="InvalidModelException">The model gives no usable covariance.</exception>
    public CovarianceEngine CreateEngine(ModelPoint model, double scale, CancellationToken cancellation) =>
        CovarianceEngine.Create(
        data.Graph,
        [.. Densities(model, scale).Select(density => new SpectralPart(model.Operator, density, Form.EqualVariance))],
        [], Engine, cancellation);

    /// <summary>The parameters under the names that a user sees.</summary>
    public OrderedDictionary<string, double> Parameters(double[] point, double scale)
    {
        var model = Model(point);
        Dictionary<string, double> byName = [];
        for (int i = 0; i < shapes.Length; i++)
        {
            foreach (var (name, value) in Family.Shapes[i].ParameterNames.Zip(model.ShapeValues[i]))
                byName[DensityFamily.Numbered(i, name)] = value;
        }

        for (int i = 0; i < scales.Length; i++)
            byName[DensityFamily.Numbered(i, DensityFamily.ScaleName)] = scale * model.Scales[i];
        var values = new OrderedDictionary<string, double>(
            Family.ParameterNames.Select(name => KeyValuePair.Create(name, byName[name])));
        if (data.Options.NoiseVariance != 0)
            values[NoiseName] = scale * model.Noise;
        if (Form.Power != WeightPower.Given)
            values[PowerName] = Weighting(point).Power;
        return values;
    }

    private static double NoiseCoordinate(double share) => Math.Asinh(Math.Sqrt(share / SmallNoise));

    /// <summary>
    /// The order of a term's variance, as a smooth function of its parameters. It only conditions the search and changes no
    /// result, so a made-up spectrum will do: one between a path's and a plane's, at the operator's own scale.
    /// </summary>
    private static double RoughVariance(DensityTerm term, OperatorMatrix w)
    {
        var density = new SpectralDensity(term);
        density.RequirePositive(w, CancellationToken.None);
        double top = w.Top, variance = 0;
        if (term.Factors.Any(factor => factor.Shape.IsCustom))
        {
            return (w.Size < DenseLimit.SlowOrder ? w.Eigenvalues(CancellationToken.None) : w.Interval.Nodes(256))
                .Average(x => term.Evaluate(x, top));
        }

        const int Nodes = 24;
        double ratio = Math.Pow(w.Size + 1, -1.0 / Nodes), share = 1;
        for (int k = 0; k < Nodes; k++, share *= ratio)
            variance += share * (1 - ratio) * term.Evaluate(top * (1 - (w.TypicalGap * Math.Pow(share, 1.5))), top);
        return variance is > 1e-200 and < 1e200
            ? variance
            : throw new InvalidModelException($"The density {density} is too steep to compute with. Use a shorter range.");
    }
}
