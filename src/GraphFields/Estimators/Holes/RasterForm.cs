namespace GraphFields;

/// <summary>A sum of stationary fields, and the variance of the noise.</summary>
internal sealed record RasterModel(DiffusionStencil[] Stencils, double Noise);

/// <summary>Which parts a raster's model has, and the unbounded coordinates in which their parameters are searched for.</summary>
/// <param name="LeastKappa">The least κ that can be scored.</param>
internal sealed record RasterForm(double LeastKappa)
{
    private const double LargestStretch = 2.5;

    /// <summary>The long field's level is its density at this value of A − κ², where holes tell most about it.</summary>
    private const double LongPivot = 0.01;

    public enum Axis
    {
        Level, Kappa, Shift, Twist, Stretch, Shear, Smoothing, Noise, LongLevel, LongKappa, LongShift, LongStretch, LongShear,
    }

    public bool HasSlope { get; init; }

    public bool HasNoise { get; init; }

    public bool IsAnisotropic { get; init; }

    public bool IsSmooth { get; init; }

    public bool HasLongField { get; init; }

    public Axis[] Axes =>
    [
        Axis.Level, Axis.Kappa, Axis.Shift,
        .. If(IsAnisotropic, Axis.Twist, Axis.Stretch, Axis.Shear),
        .. If(IsSmooth, Axis.Smoothing),
        .. If(HasNoise, Axis.Noise),
        .. If(HasLongField, Axis.LongLevel, Axis.LongKappa, Axis.LongShift),
        .. If(HasLongField && IsAnisotropic, Axis.LongStretch, Axis.LongShear),
    ];

    public int ParameterCount => Axes.Length + (HasSlope ? 3 : 1);

    /// <summary>About the memory that conditioning takes, in units that make it 4 per cell for one field with noise.</summary>
    public double Cost(RasterLayers raster)
    {
        double unknowns = (HasNoise ? raster.Size : raster.MostGaps) + (HasLongField ? raster.Size : 0);
        double width = (IsSmooth ? 3 : 2) * Math.Max(1, unknowns / raster.Size);
        return width * width * Math.Min(unknowns, raster.Size);
    }

    /// <summary>The point with the given values, which are logarithms but for stretches and shears.</summary>
    public double[] Point(IReadOnlyDictionary<Axis, double> values) => Array.ConvertAll(Axes, axis =>
    {
        var (middle, half) = Range(axis);
        return half * Math.Atanh(Math.Clamp((values[axis] - middle) / half, -0.95, 0.95));
    });

    public Dictionary<Axis, double> Values(double[] point) => Axes.Zip(point).ToDictionary(pair => pair.First, pair =>
    {
        var (middle, half) = Range(pair.First);
        return middle + (half * Math.Tanh(pair.Second / half));
    });

    public RasterModel Model(double[] point)
    {
        var values = Values(point);
        double Positive(Axis axis, double otherwise = 0) => values.TryGetValue(axis, out double log) ? Math.Exp(log) : otherwise;
        static DiffusionStencil Levelled(DiffusionStencil stencil, double pivot)
        {
            double a = (stencil.Kappa * stencil.Kappa) + pivot;
            return stencil with { Scale = stencil.Scale * a * (a + stencil.Shift) * (1 + (stencil.Smoothing * a)) };
        }

        var first = Levelled(
            new(Positive(Axis.Level), Positive(Axis.Kappa), Positive(Axis.Shift), Positive(Axis.Smoothing),
                values.GetValueOrDefault(Axis.Stretch), values.GetValueOrDefault(Axis.Shear), Positive(Axis.Twist, 1)), 0.5);
        var second = Levelled(
            new(Positive(Axis.LongLevel), Positive(Axis.LongKappa), Positive(Axis.LongShift), 0,
                values.GetValueOrDefault(Axis.LongStretch), values.GetValueOrDefault(Axis.LongShear), 1), LongPivot);
        return new(HasLongField ? [first, second] : [first], Positive(Axis.Noise));
    }

    public override string ToString() => string.Join(", ", (string[])
    [
        HasSlope ? "linear trend" : "constant mean",
        (HasLongField ? "a short and a long " : "one ") + (IsSmooth ? "smooth " : "")
            + (IsAnisotropic ? "anisotropic" : "isotropic") + " field",
        HasNoise ? "noise" : "no noise",
    ]);

    private static Axis[] If(bool condition, params Axis[] axes) => condition ? axes : [];

    private (double Middle, double Half) Range(Axis axis)
    {
        var (low, high) = axis switch
        {
            Axis.Kappa => (Math.Log(IsSmooth ? Math.Max(LeastKappa, 0.02) : LeastKappa), 3),
            Axis.LongKappa => (Math.Log(LeastKappa), 0),
            Axis.Shift or Axis.LongShift => (-10, 6),
            Axis.Twist => (-4, 3),
            Axis.Smoothing => (-5, 5),
            Axis.Level or Axis.Noise => (-24, 6),
            Axis.LongLevel => (-8, 12),
            _ => (-LargestStretch, LargestStretch),
        };
        return ((low + high) / 2, (high - low) / 2);
    }
}
