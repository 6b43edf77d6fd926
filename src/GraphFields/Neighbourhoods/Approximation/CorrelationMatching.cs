using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Σ ω (ρ − ρ′)² over the offsets of a torus, with Gauss and Newton's stand-in for the Hessian.</summary>
internal sealed class CorrelationMatching : ISmoothCriterion
{
    private readonly TorusSpectrum spectrum;
    private readonly Circulant circulant;
    private readonly double[] target, rootWeights;

    /// <param name="spectrum">The classes' symbols.</param>
    /// <param name="eigenvalues">The covariance's eigenvalues.</param>
    /// <param name="range">The r of ω = (1 + r/d)/d, which is 1 + r at the origin.</param>
    public CorrelationMatching(TorusSpectrum spectrum, double[] eigenvalues, double range)
    {
        var torus = spectrum.Torus;
        (this.spectrum, circulant) = (spectrum, torus.ToCirculant());
        target = circulant.FirstColumn(eigenvalues);
        Loops.Scale(1 / target[0], target);
        rootWeights = [.. Enumerable.Range(0, torus.Size).Select(site =>
        {
            double square = torus.Coordinates(site).Select((step, axis) => Math.Pow(Math.Min(step, torus.Sides[axis] - step), 2))
                .Sum();
            double distance = Math.Max(1, Math.Sqrt(square));
            return Math.Sqrt((1 + (range / distance)) / distance);
        })];
    }

    public double Value(double[] x) => spectrum.Eigenvalues(x) is var q && q.Min() > 0
        ? Residuals(Column(kind => 1 / q[kind])).Sum(residual => residual * residual)
        : double.PositiveInfinity;

    public (double[] Gradient, UpperTriangle Root) Differentiate(double[] x)
    {
        double[] q = spectrum.Eigenvalues(x), covariance = Column(kind => 1 / q[kind]), residuals = Residuals(covariance);
        double[] jacobian = new double[residuals.Length * x.Length], gradient = new double[x.Length];
        for (int k = 0; k < x.Length; k++)
        {
            double[] change = Column(kind => -spectrum.Symbols[k][kind] / (q[kind] * q[kind]));
            var column = jacobian.AsSpan(k * residuals.Length, residuals.Length);
            for (int i = 0; i < column.Length; i++)
                column[i] = rootWeights[i] * (change[i] - (change[0] * covariance[i] / covariance[0])) / covariance[0];
            gradient[k] = 2 * Loops.Dot(column, residuals);
        }

        var root = new UpperTriangle(x.Length);
        Loops.Scale(Math.Sqrt(2), jacobian);
        root.Absorb(jacobian, residuals.Length, residuals.Length);
        return (gradient, root);
    }

    public double Negligible(double value) => (1e-11 * value) + 1e-24;

    private double[] Column(Func<int, double> eigenvalue) => circulant.FirstColumn([.. spectrum.KindOf.Select(eigenvalue)]);

    private double[] Residuals(double[] covariance) =>
        [.. covariance.Select((value, i) => rootWeights[i] * ((value / covariance[0]) - target[i]))];
}
