using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The density F of a vertex's mean reading, noise included, at Chebyshev nodes. A <i>full</i> point is a chart's point followed,
/// if the chart profiles the common scale, by that scale's logarithm.
/// </summary>
internal sealed class DensityGrid(ModelChart chart, Interval interval, int degree, double noiseFactor)
{
    private readonly double[] nodes = interval.Nodes(ChebyshevSeries.NodeCount(degree));

    public ModelChart Chart => chart;

    /// <summary>The series of a function of some values at the nodes.</summary>
    public static double[] Series(double[] values, Func<double, double> function)
    {
        var mapped = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
            mapped[i] = function(values[i]);
        return ChebyshevSeries.Through(mapped);
    }

    /// <summary>The total size of a series' terms beyond a degree, as far as they are more than rounding.</summary>
    public static double Tail(double[] series, int degree)
    {
        double size = 0, tail = 0;
        foreach (double term in series)
            size += Math.Abs(term);
        for (int k = degree + 1; k < series.Length; k++)
            tail += Math.Max(Math.Abs(series[k]) - (1e-15 * size), 0);
        return tail;
    }

    /// <summary>The size of the last moments, which stands for that of the unknown ones after them.</summary>
    public static double LateSize(ReadOnlySpan<double> moments) =>
        Loops.Largest(moments[^Math.Min(Math.Max(moments.Length / 4, 2), moments.Length)..]);

    /// <exception cref="InvalidModelException">F is not positive everywhere between the ends of the spectrum.</exception>
    public double[] Values(ModelPoint model, double scale = 1)
    {
        var values = new double[nodes.Length];
        Array.Fill(values, scale * model.Noise * noiseFactor);
        foreach (var density in chart.Densities(model, scale))
        {
            for (int i = 0; i < values.Length; i++)
                values[i] += density.Evaluate(nodes[i], model.Operator.Top);
        }

        foreach (double value in values)
        {
            if (!(value is > 1e-290 and < 1e290))
            {
                throw new InvalidModelException(
                    "An approximate likelihood needs a density that is positive and finite between the ends of the spectrum. "
                    + "Allow some noise, or use the exact likelihood.");
            }
        }

        return values;
    }

    public double[] Full(double[] point, double scale) => chart.ProfilesScale ? [.. point, Math.Log(scale)] : point;

    public (double[] Point, double Scale) Split(double[] full) =>
        chart.ProfilesScale ? (full[..^1], Math.Exp(full[^1])) : (full, 1);

    /// <summary>F and the noise at a full point, with the derivatives of their logarithms along each of its axes.</summary>
    public DensitySlopes Slopes(double[] full)
    {
        const double Step = 1e-4;
        (double[] Values, double Noise) At(int axis, double move)
        {
            double[] moved = [.. full];
            if (move != 0)
                moved[axis] += move;
            var (point, scale) = Split(moved);
            var model = chart.Model(point);
            return (Values(model, scale), scale * model.Noise);
        }

        var (values, noise) = At(0, 0);
        var slopes = new DensitySlopes(values, noise, new double[full.Length][], new double[full.Length]);
        for (int axis = 0; axis < full.Length; axis++)
        {
            var (up, down) = (At(axis, Step), At(axis, -Step));
            slopes.OfLog[axis] = new double[values.Length];
            for (int i = 0; i < values.Length; i++)
                slopes.OfLog[axis][i] = (up.Values[i] - down.Values[i]) / (2 * Step * values[i]);
            slopes.OfLogNoise[axis] = noise > 0 ? (up.Noise - down.Noise) / (2 * Step * noise) : 0;
        }

        return slopes;
    }
}

/// <summary>F at the nodes and the noise, and ∂log F and ∂log noise along each axis.</summary>
internal sealed record DensitySlopes(double[] Values, double Noise, double[][] OfLog, double[] OfLogNoise)
{
    public int Count => OfLog.Length;

    /// <summary>The series of ∂F along an axis.</summary>
    public double[] OfDensity(int axis) => Product(OfLog[axis], Values);

    /// <summary>The series of ∂(1/F) along an axis.</summary>
    public double[] OfInverse(int axis) => Product(OfLog[axis], Array.ConvertAll(Values, value => -1 / value));

    /// <summary>m∫∂log F ∂log Fᵀ dμ and the part of repeated readings: twice the Fisher information.</summary>
    public double[] Information(double[] measure, int repeats)
    {
        double[] information = OfRepeats(repeats);
        for (int at = 0; at < information.Length; at++)
            information[at] += ChebyshevSeries.Integrate(Product(OfLog[at % Count], OfLog[at / Count]), measure);
        return information;
    }

    /// <summary>Twice the information in the differences between repeated readings.</summary>
    public double[] OfRepeats(int repeats)
    {
        var information = new double[Count * Count];
        for (int at = 0; at < information.Length; at++)
            information[at] = repeats * OfLogNoise[at % Count] * OfLogNoise[at / Count];
        return information;
    }

    private static double[] Product(double[] first, double[] second)
    {
        var product = new double[first.Length];
        for (int i = 0; i < product.Length; i++)
            product[i] = first[i] * second[i];
        return ChebyshevSeries.Through(product);
    }
}
