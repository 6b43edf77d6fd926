using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Conditioning on a whole torus, read with equal noise: C is circulant too, and every vertex fares alike.</summary>
internal sealed class CirculantConditional(CovarianceEngine prior, Sites sites, Circulant torus, double[] spectrum)
    : KrigingConditional(prior, sites)
{
    private readonly double[] inverse = Array.ConvertAll(
        spectrum, value => value + sites.Noise[0] > 1e-290 ? 1 / (value + sites.Noise[0]) : throw DenseFactor.Singular());

    public override double LogDeterminant(CancellationToken cancellation) => -inverse.Sum(value => Math.Log(value));

    public override void Solve(Span<double> y, int columns)
    {
        for (int j = 0; j < columns; j++)
            torus.Multiply(inverse, y.Slice(j * Size, Size));
    }

    protected override double[] FindVariances(CancellationToken cancellation) => Unexplained(
        [.. Enumerable.Repeat(spectrum.Zip(inverse, (value, gain) => value * gain * value).Average(), Size)], cancellation);

    protected override double[] FindInverseDiagonal(CancellationToken cancellation) =>
        [.. Enumerable.Repeat(inverse.Average(), Size)];
}
