using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>Finds the autoregression g = 1/p(U) of a given order whose ratio to a density f is nearest to 1.</summary>
internal static class NearbyDensity
{
    private const int Nodes = 96;
    private const int MaxSteps = 200;

    /// <summary>
    /// Minimises Σ log²((g + τ)/(f + τ)) over points of the spectrum's interval, by Gauss–Newton steps that keep p positive. The
    /// floor τ frees g where f is lost in the noise, or in f's own larger values.
    /// </summary>
    public static SpectralDensity Fit(SpectralPart part, int order, double noise)
    {
        var interval = part.Operator.Interval;
        double width = interval.Upper - interval.Lower;

        // Depths below the top, as shares of the width. Half of them crowd there, where a long range makes f steep.
        double[] depths = [.. interval.Nodes(Nodes).Select(x => (interval.Upper - x) / width),
            .. Enumerable.Range(0, Nodes).Select(i => Math.Pow(i / (Nodes - 1.0), 4))];
        double[] f = Array.ConvertAll(depths, depth => part.Density.Evaluate(interval.Upper - (depth * width), interval.Upper));
        double top = f.Max(), meanSquareScale = part.VertexScale?.Average(scale => scale * scale) ?? 1;
        double floor = 1e-9 + (0.1 / top / ((meanSquareScale / noise) + (10 / f.Take(Nodes).Average())));
        var target = Vector<double>.Build.Dense(f.Length, i => Math.Log((f[i] / top) + floor));
        var powers = Matrix<double>.Build.Dense(f.Length, order + 1, (i, k) => Math.Pow(depths[i], k));
        Vector<double> Misfit(Vector<double> p) => (powers * p).Map(value => Math.Log((1 / value) + floor)) - target;

        var best = Vector<double>.Build.Dense(order + 1, k => k == 0 ? 1 : 0);
        for (int round = 0; round < MaxSteps; round++)
        {
            Vector<double> values = powers * best, misfit = Misfit(best);
            var slopes = powers.MapIndexed((i, _, power) => power / (values[i] * (1 + (floor * values[i]))));
            var step = slopes.QR().Solve(misfit);
            if (!((slopes * step).L2Norm() > 1e-7))
                break;
            var better = Enumerable.Range(0, 30).Select(halvings => best + (Math.ScaleB(1, -halvings) * step))
                .FirstOrDefault(p => Misfit(p).L2Norm() < misfit.L2Norm() && IsPositive(new Polynomial(p.ToArray())));
            if (better is null)
                break;
            best = better;
        }

        var denominator = new Polynomial((best / best[0]).ToArray()).Substitute((interval.Upper - 1) / width, 1 / width);
        return new(new DensityTerm(top / best[0], [new(new Shape(denominator), [])]));
    }

    private static bool IsPositive(Polynomial p) => p.At(p.ArgMin(0, 1)) > 0;

    private sealed class Shape(Polynomial denominator) : DensityShape
    {
        public override string Name => "ar";

        public override IReadOnlyList<string> ParameterNames => [];

        public override double Evaluate(double x, double top, double[] parameters) => 1 / denominator.At(1 - x);

        public override RationalForm Rational(double[] parameters, OperatorMatrix w) =>
            new([], denominator.Degree == 0 ? [] : [denominator]);

        public override ShapeChart Chart(double?[] fixedValues) => ShapeChart.Separable(fixedValues);
    }
}
