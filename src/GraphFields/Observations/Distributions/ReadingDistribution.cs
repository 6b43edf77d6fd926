using MathNet.Numerics.Integration;

namespace GraphFields;

/// <summary>
/// The form of a <see cref="Prediction"/>. Intervals, quantiles, probabilities, draws and scores all go through these members.
/// </summary>
internal abstract record ReadingDistribution
{
    /// <summary>
    /// The normal scores at which the CRPS's integral is cut into smooth pieces. Beyond the last, it gains nothing.
    /// </summary>
    private static readonly double[] Knots = [-5, -2.5, -1, 0, 1, 2.5, 5];

    private static readonly GaussLegendreRule Rule = new(0, 1, order: 8);

    public virtual bool IsNonNegative => false;

    /// <summary>The quantile at the probability Φ(score). It turns a standard normal draw into a reading.</summary>
    public abstract double AtNormalScore(in Prediction prediction, double score);

    /// <summary>The chances of a reading under the value, and of one that is not above it.</summary>
    public abstract (double Below, double AtMost) Chances(in Prediction prediction, double value);

    /// <summary>The logarithm of the density, or for whole numbers of the probability.</summary>
    public abstract double LogDensity(in Prediction prediction, double value);

    /// <summary>
    /// What stands for a prediction in the mean of a transformed reading. A distribution whose tails would make
    /// that mean infinite gives a Gaussian.
    /// </summary>
    public virtual Prediction ForMoments(in Prediction prediction, bool isLogarithm) => prediction;

    /// <summary>The continuous ranked probability score, ∫(F(x) − [x ≥ value])² dx.</summary>
    public virtual double Crps(in Prediction prediction, double value)
    {
        var breaks = new double[Knots.Length + 1];
        for (int i = 0; i < Knots.Length; i++)
            breaks[i] = AtNormalScore(prediction, Knots[i]);

        // The integral is over asinh of the distance from the median, which draws long tails in.
        double middle = breaks[Knots.Length / 2], unit = Math.Max((breaks[^3] - breaks[1]) / 5, double.Epsilon);
        breaks[^1] = value;
        Array.Sort(breaks);
        double sum = 0;
        for (int piece = 1; piece < breaks.Length; piece++)
        {
            double from = Math.Asinh((breaks[piece - 1] - middle) / unit), to = Math.Asinh((breaks[piece] - middle) / unit);
            for (int node = 0; node < Rule.Order && to > from; node++)
            {
                double t = from + ((to - from) * Rule.GetAbscissa(node));
                double gap = Chances(prediction, middle + (unit * Math.Sinh(t))).AtMost - (breaks[piece] > value ? 1 : 0);
                sum += (to - from) * Rule.GetWeight(node) * unit * Math.Cosh(t) * gap * gap;
            }
        }

        return sum;
    }
}
