using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A reading from a <see cref="LatentFamily"/>, where the field is Gaussian.</summary>
/// <param name="Family">The family.</param>
/// <param name="Mean">The field's mean.</param>
/// <param name="Deviation">The field's standard deviation, which may be 0.</param>
/// <param name="Size">The reading's exposure or trials.</param>
internal sealed record LatentReading(LatentFamily Family, double Mean, double Deviation, double Size) : ReadingDistribution
{
    /// <summary>The field is integrated over this many standard deviations on either side.</summary>
    private const double Reach = 6;

    /// <summary>The step in asinh of the distance from a reading's link. It gives probabilities to about 1e-6.</summary>
    private const double Step = 0.22;

    /// <summary>The CRPS of counts that range over more than this is found as a continuous reading's is.</summary>
    private const int MostSummed = 200;

    public override bool IsNonNegative => Family.Range(Size).Least >= 0;

    public override double AtNormalScore(in Prediction prediction, double score)
    {
        var (least, greatest) = Family.Range(Size);
        double chance = NormalQuadrature.Cumulative(score), spread = prediction.StandardDeviation;

        // The field's and the reading's own shares of the score, as if both were Gaussian.
        double share = spread > 0 ? prediction.FieldStandardDeviation / spread : 0;
        var (centre, variance) = Family.Moments(Mean + (score * share * Deviation), Size);
        double guess = centre + (score * Math.Sqrt(variance * (1 - (share * share))));
        double step = Math.Min(spread, Math.Abs(guess) + Math.Sqrt(variance)) / 16;
        return Family.IsDiscrete
            ? Roots.LeastWhole(count => AtMost(count) >= chance, guess, step, least, greatest)
            : Math.Clamp(Roots.OfIncreasing(value => AtMost(value) - chance, guess, step, tolerance: 1e-9), least, greatest);
    }

    public override (double Below, double AtMost) Chances(in Prediction prediction, double value)
    {
        if (Family.IsDiscrete)
            return (AtMost(Math.Ceiling(value) - 1), AtMost(Math.Floor(value)));
        double chance = AtMost(value);
        return (chance, chance);
    }

    public override double LogDensity(in Prediction prediction, double value)
    {
        var (least, greatest) = Family.Range(Size);
        if (value < least || value > greatest || (Family.IsDiscrete && !double.IsInteger(value)))
            return double.NegativeInfinity;
        if (Deviation == 0)
            return Family.LogDensity(value, Mean, Size);

        // A surprising reading has its likelihood far out in the field's tail, so the range takes its link in.
        var nodes = Nodes(value, reachesLink: true);
        var terms = new double[nodes.Count];
        for (int i = 0; i < terms.Length; i++)
        {
            var (latent, width) = nodes[i];
            terms[i] = Math.Log(width / Deviation) - (Math.Pow((latent - Mean) / Deviation, 2) / 2)
                + Family.LogDensity(value, latent, Size);
        }

        double largest = terms.Max();
        return largest + Math.Log(terms.Sum(term => Math.Exp(term - largest))) - MathNet.Numerics.Constants.LogSqrt2Pi;
    }

    public override double Crps(in Prediction prediction, double value)
    {
        if (!Family.IsDiscrete)
            return base.Crps(prediction, value);
        double first = Math.Min(AtNormalScore(prediction, -4), value), last = Math.Max(AtNormalScore(prediction, 4), value);
        if (last - first > MostSummed)
            return base.Crps(prediction, value);
        double sum = 0;
        for (double count = Math.Floor(first); count <= last; count++)
            sum += Math.Pow(AtMost(count) - (count >= value ? 1 : 0), 2);
        return sum;
    }

    private double AtMost(double value)
    {
        var (least, greatest) = Family.Range(Size);
        if (value < least || value >= greatest)
            return value < least ? 0 : 1;
        if (Deviation == 0)
            return Family.Cumulative(value, Mean, Size);
        var nodes = Nodes(value, reachesLink: false);
        double sum = 0, total = 0;
        for (int i = 0; i < nodes.Count; i++)
        {
            var (latent, width) = nodes[i];
            double weight = width * NormalQuadrature.Density((latent - Mean) / Deviation);
            (sum, total) = (sum + (weight * Family.Cumulative(value, latent, Size)), total + weight);
        }

        return sum / total;
    }

    /// <summary>
    /// A reading's chances change near its link, over a width that for a large count is far less than the field's deviation.
    /// So the nodes crowd there.
    /// </summary>
    private Grid Nodes(double value, bool reachesLink)
    {
        double link = Family.Link(value, Size), weight = Family.Derivatives(value, link, Size).Weight;
        double from = Mean - (Reach * Deviation), to = Mean + (Reach * Deviation), centre = Math.Clamp(link, from, to);
        double width = Math.Min(weight > 0 ? 2 / Math.Sqrt(weight) : Deviation, 2 * Deviation);
        (from, to) = reachesLink ? (Math.Min(from, link - (Reach * width)), Math.Max(to, link + (Reach * width))) : (from, to);

        // Far from the link, the nodes must still be closer than the field's deviation.
        double step = Math.Min(Step, Deviation / double.Hypot(Math.Abs(centre - Mean) + (2 * Deviation), width));
        double first = Math.Asinh((from - centre) / width), last = Math.Asinh((to - centre) / width);
        return new(centre, width, first, step, (int)Math.Ceiling((last - first) / step) + 1);
    }

    /// <summary>The trapezoid rule in t, at the latent values centre + width·sinh(t).</summary>
    private readonly record struct Grid(double Centre, double Width, double First, double Step, int Count)
    {
        public (double Latent, double Width) this[int index]
        {
            get
            {
                double growth = Math.Exp(First + (index * Step));
                return (Centre + (Width * (growth - (1 / growth)) / 2), Step * Width * (growth + (1 / growth)) / 2);
            }
        }
    }
}
