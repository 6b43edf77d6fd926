using System.Collections.Concurrent;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A model of one form, with a value for each parameter.</summary>
/// <param name="Components">The field.</param>
/// <param name="Noise">The variance of a Gaussian reading's error.</param>
/// <param name="Values">The parameters under the names that a user sees.</param>
/// <param name="Coefficients">The mean's coefficients at their mode, in the order of the design's names.</param>
/// <param name="Covariance">Their covariance.</param>
internal sealed record ParameterPoint(
    FieldComponent[] Components, double Noise, OrderedDictionary<string, double> Values,
    double[] Coefficients, double[] Covariance)
{
    /// <summary>The readings' family; null if they are Gaussian.</summary>
    public LatentFamily? Family { get; init; }

    /// <summary>The coefficients' mean less their mode; null where the two are the same.</summary>
    public double[]? Shift { get; init; }
}

/// <summary>
/// The posterior density of the parameters of one form, in a search's coordinates, with the field and the mean's coefficients
/// integrated out. The coordinates are measured against the graph's spectrum and the readings' variance, so priors on them scale
/// with the data.
/// </summary>
internal abstract class ParameterSurface(Workers workers)
{
    /// <summary>The mode is found to this much in the log density: about a seventh of a standard deviation.</summary>
    protected const double Tolerance = 0.01;

    private const int MostIterations = 40;

    private readonly ConcurrentDictionary<double[], double> known = new(EqualityComparer<double[]>.Create(
        (first, second) => first.AsSpan().SequenceEqual(second), point => point.Sum().GetHashCode()));

    public abstract Coordinate[] Axes { get; }

    /// <summary>The degrees of freedom that a common scale leaves, where one is integrated out; else infinite.</summary>
    public virtual double Freedom => double.PositiveInfinity;

    public Workers Workers => workers;

    /// <summary>The first reason that a point could not be evaluated.</summary>
    protected InvalidModelException? Failure { get; private set; }

    /// <summary>Minus the log density; infinite where the model cannot be computed with.</summary>
    public double Cost(double[] point) => known.GetOrAdd([.. point], _ =>
    {
        try
        {
            return -(LogEvidence(point) + LogPrior(point)) is var cost && double.IsFinite(cost) ? cost : double.PositiveInfinity;
        }
        catch (InvalidModelException invalid)
        {
            Failure ??= invalid;
            return double.PositiveInfinity;
        }
    });

    /// <summary>The most probable point near a start.</summary>
    public virtual Minimum Mode(double[] start) => Descend(start, MostIterations);

    /// <summary>Whether a parameter moves with the common scale.</summary>
    public virtual bool IsScaled(string name) => false;

    /// <summary>The parameters at a point, which takes no likelihood unless a common scale is integrated out.</summary>
    public abstract OrderedDictionary<string, double> Values(double[] point);

    public abstract ParameterPoint Describe(double[] point);

    /// <summary>
    /// The log prior of the field's common level, whose standard deviation is half normal with a scale of twice the readings'.
    /// An unknown mean hides that level from the likelihood, but a part of the graph that has no sensor would get all of it.
    /// </summary>
    protected static double LevelPrior(double levelVariance, double readingVariance) => -levelVariance / (8 * readingVariance);

    /// <summary>A normal prior over the range of a coordinate's starts, which is where a search expects to find it.</summary>
    protected static double UsualPrior(Coordinate axis, double value)
    {
        double deviation = Math.Max((axis.Starts.Max() - axis.Starts.Min()) / 3, 1);
        return MathNet.Numerics.Distributions.Normal.PDFLn(axis.Starts.Average(), deviation, value);
    }

    protected Minimum Descend(double[] start, int iterations) => Axes.Length == 0 || double.IsInfinity(Cost(start))
        ? new(start, Cost(start), SearchEnd.Converged)
        : new BoxNewton(Cost, [.. Axes.Select(axis => axis.Lower)], [.. Axes.Select(axis => axis.Upper)], workers)
            .Minimise(start, Cost(start), Tolerance, iterations);

    /// <exception cref="InvalidModelException">The point gives no usable covariance.</exception>
    protected abstract double LogEvidence(double[] point);

    protected abstract double LogPrior(double[] point);
}
