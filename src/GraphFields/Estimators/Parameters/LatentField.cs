namespace GraphFields;

/// <summary>The fields of one form that Laplace's method searches among, with a prior on their coordinates.</summary>
internal abstract class LatentField
{
    /// <summary>A standard deviation's prior is half normal, with this many units of the field as its scale.</summary>
    private const double PriorDeviation = 2;

    public abstract Coordinate[] Axes { get; }

    public abstract double[] Start { get; }

    public abstract FieldComponent[] Components(double[] point);

    public abstract OrderedDictionary<string, double> Values(double[] point);

    /// <exception cref="InvalidModelException">The point gives no usable covariance.</exception>
    public abstract CovarianceEngine CreateEngine(double[] point, CancellationToken cancellation);

    /// <summary>The log prior of a coordinate; null for the usual one.</summary>
    public abstract double? LogPrior(int axis, double value);

    /// <summary>The density of the logarithm of a standard deviation, in the field's units.</summary>
    protected static double DeviationPrior(double logarithm) =>
        logarithm - (Math.Pow(Math.Exp(logarithm) / PriorDeviation, 2) / 2);
}

/// <summary>
/// A spectral density's own coordinates, and then the logarithm of the field's standard deviation, if that is free.
/// </summary>
/// <param name="chart">The form, without noise.</param>
/// <param name="shape">Where the chart's coordinates start.</param>
/// <param name="unit">The field's unit.</param>
internal sealed class SpectralLatentField(ModelChart chart, double[] shape, double unit) : LatentField
{
    public override Coordinate[] Axes { get; } =
        chart.ProfilesScale ? [.. chart.Coordinates, new([DensityFamily.ScaleName], -9, 5, 0, -1, -2, 1)] : chart.Coordinates;

    public override double[] Start => chart.ProfilesScale ? [.. shape, 0] : shape;

    public override FieldComponent[] Components(double[] point) => chart.Components(Shape(point), Scale(point));

    public override OrderedDictionary<string, double> Values(double[] point) => chart.Parameters(Shape(point), Scale(point));

    public override CovarianceEngine CreateEngine(double[] point, CancellationToken cancellation) =>
        chart.CreateEngine(chart.Model(Shape(point)), Scale(point), cancellation);

    public override double? LogPrior(int axis, double value) => axis == chart.Coordinates.Length ? DeviationPrior(value) : null;

    private double[] Shape(double[] point) => point[..chart.Coordinates.Length];

    private double Scale(double[] point) => chart.ProfilesScale ? Math.Pow(unit * Math.Exp(point[^1]), 2) : 1;
}

/// <summary>The logarithm of BYM2's σ and the log odds of its ρ, as far as they are free. The prior of ρ is Beta(½, ½).</summary>
/// <param name="graph">The graph.</param>
/// <param name="sigma">σ, if it is fixed.</param>
/// <param name="rho">ρ, if it is fixed.</param>
/// <param name="unit">The field's unit.</param>
internal sealed class Bym2LatentField(Topology graph, double? sigma, double? rho, double unit) : LatentField
{
    private static readonly Coordinate Deviation = new([Bym2Component.SigmaName], -7, 5, -0.7, -2, 0.3);
    private static readonly Coordinate Share = new([Bym2Component.RhoName], -12, 14, 1);

    public override Coordinate[] Axes { get; } =
    [
        .. sigma is null ? [Deviation] : Array.Empty<Coordinate>(),
        .. rho is null ? [Share] : Array.Empty<Coordinate>(),
    ];

    public override double[] Start => Array.ConvertAll(Axes, axis => axis.Starts[0]);

    public override FieldComponent[] Components(double[] point) => [Component(point)];

    public override OrderedDictionary<string, double> Values(double[] point) =>
        FieldParameters.Of(Components(point), noiseVariance: 0);

    public override CovarianceEngine CreateEngine(double[] point, CancellationToken cancellation) =>
        new Bym2Engine(graph, Component(point));

    public override double? LogPrior(int axis, double value) =>
        Axes[axis] == Deviation ? DeviationPrior(value) : -Math.Log(2 * Math.Cosh(value / 2));

    private Bym2Component Component(double[] point) =>
        new(sigma ?? unit * Math.Exp(point[0]), rho ?? BinomialFamily.Logistic(point[^1]));
}
