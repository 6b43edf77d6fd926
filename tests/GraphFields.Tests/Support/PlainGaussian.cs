using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests;

/// <summary>A Gaussian vector by the textbook formulas, as the oracle for fields.</summary>
internal sealed record PlainGaussian(Vector<double> Mean, Matrix<double> Covariance)
{
    public PlainGaussian Given(IEnumerable<KeyValuePair<int, double>> readings, double noise)
    {
        var (pick, residuals, c) = Read(readings, noise);
        var gain = Covariance * pick.Transpose() * c.Inverse();
        return new(Mean + (gain * residuals), Covariance - (gain * pick * Covariance));
    }

    public double LogDensity(IEnumerable<KeyValuePair<int, double>> readings, double noise)
    {
        var (_, residuals, c) = Read(readings, noise);
        return -0.5 * ((residuals.Count * Math.Log(2 * Math.PI)) + c.Cholesky().DeterminantLn + (residuals * c.Solve(residuals)));
    }

    private (Matrix<double> Pick, Vector<double> Residuals, Matrix<double> C) Read(
        IEnumerable<KeyValuePair<int, double>> readings, double noise)
    {
        var all = readings.ToArray();
        var pick = Matrix<double>.Build.Dense(all.Length, Mean.Count, (i, vertex) => all[i].Key == vertex ? 1 : 0);
        var c = (pick * Covariance * pick.Transpose()) + (noise * Matrix<double>.Build.DenseIdentity(all.Length));
        return (pick, Vector<double>.Build.Dense(all.Length, i => all[i].Value) - (pick * Mean), (c + c.Transpose()) / 2);
    }
}
