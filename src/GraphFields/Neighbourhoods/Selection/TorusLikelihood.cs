using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The exact likelihood of a Markov field on a torus. In the precision's coefficients, 1/σ² and −θ/σ², the deviance is convex and
/// keeps the field valid by itself, so Newton's method finds its one minimum.
/// </summary>
/// <param name="spectrum">The classes.</param>
/// <param name="power">The periodogram's total at each kind of frequency.</param>
/// <param name="count">The number of readings.</param>
internal sealed class TorusLikelihood(TorusSpectrum spectrum, double[] power, long count)
{
    private const int MaxSteps = 200;

    private readonly double[] weights = [.. spectrum.Counts.Select(alike => alike * count / spectrum.KindOf.Length)];
    private readonly double[][] terms = [[.. power.Select(_ => 1.0)], .. spectrum.Symbols];

    /// <summary>The fit and its −2 log L; null if the likelihood has no maximum, as with more classes than frequencies.</summary>
    public (ClassFit Fit, double Deviance)? Maximise(int dimension, CancellationToken cancellation)
    {
        var x = new double[dimension + 1];
        x[0] = count / power.Sum();
        for (int step = 0; step < MaxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (gradient, root) = Derivatives(Eigenvalues(x), x.Length);
            double[] half = root.SolveTransposed(gradient), direction = root.Solve(half);
            double promise = Loops.Dot(half, half), deviance = Deviance(x);
            if (!double.IsFinite(promise))
                break;
            if (promise < 1e-14 * count)
                return (new([.. x.Skip(1).Select(value => -value / x[0])], 1 / x[0], IsIntrinsic: false), deviance);

            // The deviance is self-concordant, so the damped step is sure to stay valid and to gain. A longer one often does too.
            double safe = 1 / (1 + Math.Sqrt(promise)), length = 1;
            double[] Moved() => [.. x.Select((value, k) => value - (length * direction[k]))];
            while (length > safe && !(Deviance(Moved()) < deviance - (length * promise / 4)))
                length = Math.Max(safe, length / 2);
            x = Moved();
        }

        return null;
    }

    private double[] Eigenvalues(double[] x)
    {
        double[] values = spectrum.Eigenvalues(x.AsSpan(1));
        Lanes.AddScaled(x[0], terms[0], values);
        return values;
    }

    private double Deviance(double[] x) => (count * Math.Log(2 * Math.PI))
        + Eigenvalues(x).Select((value, kind) => (value * power[kind]) - (weights[kind] * Math.Log(value))).Sum();

    /// <summary>The gradient, and the Hessian's triangular root.</summary>
    private (double[] Gradient, UpperTriangle Root) Derivatives(double[] eigenvalues, int size)
    {
        double[] slopes = [.. eigenvalues.Select((value, kind) => power[kind] - (weights[kind] / value))];
        double[] curvatures = [.. eigenvalues.Select((value, kind) => weights[kind] / (value * value))];
        return ([.. terms.Take(size).Select(term => Lanes.Dot(term, slopes))],
            UpperTriangle.OfColumns(terms[..size], curvatures));
    }
}
