using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Fits a stationary precision on a torus, where it shares its eigenvectors with the covariance, so that every criterion is a sum
/// over frequencies. The first coefficient is the diagonal. As a criterion, this is the Kullback–Leibler divergence.
/// </summary>
internal sealed class TorusApproximator : ISmoothCriterion
{
    /// <summary>The error of the covariance's eigenvalues, and what may be taken for it, as shares of the largest.</summary>
    private const double Rounding = 1e-14, Negative = 1e-10;

    private readonly OffsetClasses classes;
    private readonly TorusSpectrum spectrum;
    private readonly double[] eigenvalues, totals;
    private readonly ApproximationOptions options;
    private readonly CancellationToken cancellation;

    /// <summary>The diagonal of Σ⁻¹; null if Σ is singular to rounding.</summary>
    private readonly double? precision;

    public TorusApproximator(
        OffsetClasses offsets, double[] covariance, ApproximationOptions options, CancellationToken cancellation)
    {
        if (covariance.Min() < -Negative * covariance.Max())
            throw DenseCovariance.NotPositive();
        classes = new(offsets.Grid, offsets.IsIsotropic, [[new int[offsets.Grid.Dimension]], .. offsets.Classes]);
        (spectrum, this.options, this.cancellation) = (new(classes), options, cancellation);
        eigenvalues = Array.ConvertAll(covariance, value => Math.Max(value, 0));
        totals = spectrum.Totals(eigenvalues);
        precision = eigenvalues.Min() > Rounding * eigenvalues.Max() ? eigenvalues.Average(value => 1 / value) : null;
    }

    public FittedPrecision Fit()
    {
        double floor = FlooredSolver.FloorOf(options, eigenvalues.Max);
        var solver = FlooredSolver.For(options, spectrum, floor, cancellation);
        var matching = new CorrelationMatching(spectrum, eigenvalues, options.MatchingRange ?? options.Radius);
        double[] x = options.Criterion switch
        {
            ApproximationCriterion.C or ApproximationCriterion.D => AtTrace(solver),
            ApproximationCriterion.KullbackLeibler => solver.Descend(this, Diagonal(Math.Max(1 / eigenvalues.Average(), floor))),
            ApproximationCriterion.MatchedCorrelation => Match(matching, floor),
            _ => solver.Step(Diagonal(0), Diagonal(-eigenvalues.Length), Root(totals), null),
        };
        var (pattern, values) = EdgeClasses.Stencil(
            classes.Grid, [.. classes.Classes.SelectMany((members, k) => members.Select(offset => (offset, x[k])))]);
        var terms = x.Select((value, k) =>
            new PrecisionTerm(k == 0 ? PrecisionModel.DiagonalName : GridLayout.Name(classes.Classes[k]), 1, value));
        bool isValid = solver.IsValid(x), isProper = !(solver.IsAtFloor && floor == 0) && double.IsFinite(Value(x));
        return new(pattern, values, terms, floor, solver.IsAtFloor, isValid, Score(x, isProper ? matching : null));
    }

    /// <summary>tr ΣR − log det R.</summary>
    public double Value(double[] x) => spectrum.Eigenvalues(x) is var q && q.Min() > 0
        ? q.Select((value, kind) => (totals[kind] * value) - (spectrum.Counts[kind] * Math.Log(value))).Sum()
        : double.PositiveInfinity;

    public (double[] Gradient, UpperTriangle Root) Differentiate(double[] x)
    {
        double[] q = spectrum.Eigenvalues(x),
            slopes = [.. q.Select((value, kind) => totals[kind] - (spectrum.Counts[kind] / value))];
        return (
            Array.ConvertAll(spectrum.Symbols, symbols => Loops.Dot(symbols, slopes)),
            Root([.. q.Select((value, kind) => spectrum.Counts[kind] / (value * value))]));
    }

    public double Negligible(double value) => 1e-13 * (eigenvalues.Length + Math.Abs(value));

    private double[] Diagonal(double value) => [value, .. new double[classes.Count - 1]];

    /// <summary>With a constant diagonal, c and d are tr RΣR at a given trace.</summary>
    private double[] AtTrace(FlooredSolver solver)
    {
        double diagonal = precision ?? throw DenseCovariance.NotInvertible();
        return solver.Step(
            Diagonal(diagonal), Array.ConvertAll(spectrum.Symbols, symbols => diagonal * Loops.Dot(symbols, totals)),
                Root(totals), Diagonal(1));
    }

    /// <summary>Starts from the Kullback–Leibler fit. Correlations leave the scale free, and the variance then sets it.</summary>
    private double[] Match(CorrelationMatching matching, double floor)
    {
        var solver = new FlooredSolver(spectrum, double.NegativeInfinity, cancellation);
        double[] x = solver.Descend(matching, solver.Descend(this, Diagonal(1 / eigenvalues.Average())), Diagonal(1));
        Loops.Scale(spectrum.Eigenvalues(x).Select((value, kind) => spectrum.Counts[kind] / value).Sum() / eigenvalues.Sum(), x);
        return spectrum.Eigenvalues(x).Min() is var least && least >= floor ? x : throw new GraphFieldsException(
            "The matched correlation cannot be held at a floor, "
            + Invariant($"and its least eigenvalue {least:G6} is below {floor}. ")
            + "Leave the floor out, or use another criterion.");
    }

    /// <summary>The root of Σ weight·s sᵀ over the kinds of frequency, whose symbols are s.</summary>
    private UpperTriangle Root(double[] weights)
    {
        // An eigenvalue that was lost to rounding still gives its frequency a say.
        double least = Rounding * Rounding * weights.Max();
        var root = new UpperTriangle(classes.Count);
        root.Absorb(
            [.. spectrum.Symbols.SelectMany(symbols =>
                symbols.Select((symbol, kind) => symbol * Math.Sqrt(Math.Max(weights[kind], least))))],
            weights.Length, weights.Length);
        return root;
    }

    private ApproximationScores Score(double[] x, CorrelationMatching? matching)
    {
        double[] byKind = spectrum.Eigenvalues(x), q = Array.ConvertAll(spectrum.KindOf, kind => byKind[kind]);
        double square = q.Zip(eigenvalues, (own, target) => own * own * target).Sum(), trace = q.Length * x[0];
        var scores = new ApproximationScores
        {
            C = square / (x[0] * trace),
            U = square / (trace * trace),
            V = square - (2 * trace),
            MatchedCorrelation = matching?.Value(x),
        };
        if (precision is not { } best)
            return scores;
        double excess = q.Zip(eigenvalues, (own, target) => target * Math.Pow((own / x[0]) - (1 / (target * best)), 2)).Average();
        return scores with
        {
            ExcessC = excess,
            Zeta = excess * best,
            KullbackLeibler = matching is null
                ? null
                : q.Zip(eigenvalues, (own, target) => (own * target) - 1 - Math.Log(own * target)).Sum() / 2,
        };
    }
}
