using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The most probable field in some independent rows, and coefficients that they share, by Newton's method. A factor serves for
/// as many steps as its weights stay near the true ones, so a good start needs two: one there, and one at the mode.
/// </summary>
internal sealed class LaplaceMode : IDisposable
{
    /// <summary>With weights this near, each step gains a digit.</summary>
    private const double Drift = 0.1;

    /// <summary>A search differentiates the likelihood twice, so the mode must be nearly exact.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>Steps below this that have stopped shrinking are rounding, or an iterative solver's error.</summary>
    private const double Stalled = 1e-4;

    /// <summary>What a step below this gains is too small to show in the log density itself.</summary>
    private const double ShortStep = 0.01;

    /// <summary>Fisher's weights creep along a flat ridge, where any point is about as good as the mode.</summary>
    private const int MostSteps = 300;

    private const int MostHalvings = 40;

    private readonly double priorPrecision;
    private double[] coefficientStep = [];

    /// <param name="rows">The rows, which it moves to the mode.</param>
    /// <param name="family">Their family.</param>
    /// <param name="engine">The field's covariance.</param>
    /// <param name="starts">Latent values for each row that are near the mode.</param>
    /// <param name="terms">The number of coefficients.</param>
    /// <param name="priorPrecision">That of each coefficient, around 0.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidModelException">The covariance cannot be computed with, or no mode is found.</exception>
    public LaplaceMode(
        LaplaceRow[] rows, LatentFamily family, CovarianceEngine engine, double[][] starts, int terms, double priorPrecision,
        CancellationToken cancellation)
    {
        (Rows, Engine, this.priorPrecision, Coefficients) = (rows, engine, priorPrecision, new double[terms]);
        double last = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double length = FindStep(
                step == 0 ? starts : Array.ConvertAll(rows, row => row.Latent), family, engine, cancellation);
            if (!double.IsFinite(length))
                throw new InvalidModelException($"Laplace's method finds no most probable field under the {family} family.");
            Take(length > ShortStep || step == 0 ? ShareByValue() : ShareBySlope());
            if (step > 0 && (length < Tolerance || (length < Stalled && length >= last) || step == MostSteps))
                break;
            last = length;
        }

        foreach (var row in rows)
            row.Refresh(row.Readings.Derivatives(family, row.Latent).Weights, Tolerance, engine, cancellation);
        Covariance = CoefficientCovariance();
    }

    public LaplaceRow[] Rows { get; }

    public CovarianceEngine Engine { get; }

    public double[] Coefficients { get; }

    /// <summary>The coefficients' covariance.</summary>
    public double[] Covariance { get; }

    /// <summary>The log likelihood with the field integrated out, and the coefficients at their mode under their prior.</summary>
    public double LogLikelihood(CancellationToken cancellation) =>
        Value(0) - (Rows.Sum(row => row.Conditional.LogDeterminant(cancellation) + row.Weights.Sum(Math.Log)) / 2);

    public void Dispose() => Array.ForEach(Rows, row => row.Conditional.Dispose());

    private double FindStep(double[][] around, LatentFamily family, CovarianceEngine engine, CancellationToken cancellation)
    {
        double[] forces = Array.ConvertAll(Coefficients, coefficient => -priorPrecision * coefficient);
        foreach (var (row, latent) in Rows.Zip(around))
        {
            var (slopes, weights, _) = row.Readings.Derivatives(family, latent);
            if (!Array.TrueForAll(weights, double.IsFinite))
                return double.NaN;
            row.Refresh(weights, Drift, engine, cancellation);
            row.BeginStep(latent, slopes, forces, cancellation);
        }

        coefficientStep = forces.Length == 0 ? [] : SmallMatrix.Multiply(CoefficientCovariance(), forces, forces.Length);
        return Rows.Select(row => row.EndStep(coefficientStep)).Aggregate(Math.Max);
    }

    private double[] CoefficientCovariance()
    {
        int terms = Coefficients.Length;
        var gram = new double[terms * terms];
        Array.ForEach(Rows, row => row.AddGram(gram));
        for (int j = 0; j < terms; j++)
            gram[j * (terms + 1)] += priorPrecision;
        return SmallMatrix.PositiveInverse(gram, terms) ?? throw DenseFactor.Singular();
    }

    private double ShareByValue()
    {
        double before = Value(0);
        return Halved(share => Value(share) >= before);
    }

    private double ShareBySlope()
    {
        double before = Slope(0);
        return before > 0 ? Halved(share => Slope(share) >= -before / 2) : 1;
    }

    private static double Halved(Func<double, bool> isGood)
    {
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            if (isGood(Math.ScaleB(1, -halvings)))
                return Math.ScaleB(1, -halvings);
        }

        return 0;
    }

    private double Value(double share) => Rows.Sum(row => row.Value(share))
        - (priorPrecision * Coefficients.Zip(coefficientStep, (value, step) => Math.Pow(value + (share * step), 2)).Sum() / 2);

    private double Slope(double share) => Rows.Sum(row => row.Slope(share))
        - (priorPrecision * Coefficients.Zip(coefficientStep, (value, step) => (value + (share * step)) * step).Sum());

    private void Take(double share)
    {
        Array.ForEach(Rows, row => row.Take(share));
        Loops.AddScaled(share, coefficientStep, Coefficients);
    }
}
