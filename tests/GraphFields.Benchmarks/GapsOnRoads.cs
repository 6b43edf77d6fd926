using System.Diagnostics;
using GraphFields.IO;

namespace GraphFields.Benchmarks;

/// <summary>
/// The bias and the coverage of each likelihood on Chicago's roads, for simulated SAR readings with random gaps.
/// </summary>
internal static class GapsOnRoads
{
    private const double Theta = 0.7, Missing = 0.3;

    public static void Run(Workspace space)
    {
        var graph = GraphFile.Read(space.Data("formats/ChicagoRegional_net.tntp")).Graph;
        var truth = GraphField.Create(
            graph, [new SpectralComponent(SpectralDensity.Sar(Theta)) { Weighting = EdgeWeighting.None }]);
        var options = new FitOptions
        {
            Densities = [DensityFamily.Sar],
            Operator = GraphOperator.Symmetric,
            Weighting = EdgeWeighting.None,
            EqualVariance = false,
            NoiseVariance = 0,
        };
        Console.WriteLine(
            "| likelihood | draws | mean theta | its s.d. | mean s.e. "
            + "| 95% coverage | seconds each |\n|---|---|---|---|---|---|---|");
        foreach (var (likelihood, draws) in new[] { (Likelihood.Unbiased, 500), (Likelihood.Exact, 100),
            (Likelihood.Whittle, 50), (Likelihood.Szego, 50) })
        {
            var clock = Stopwatch.StartNew();
            ParameterEstimate[] estimates = [.. Enumerable.Range(1, draws).Select(seed =>
            {
                var random = new Random(seed);
                var draw = truth.Sample(seed);
                for (int vertex = 0; vertex < draw.Count; vertex++)
                    draw[vertex] = random.NextDouble() < Missing ? double.NaN : draw[vertex];
                var readings = Readings.From(draw);
                var fit = graph.Fit(readings, options with { Likelihood = likelihood });
                return fit.Model.Likelihood == likelihood
                    ? fit.Parameters["theta"]
                    : throw new InvalidOperationException(fit.Warnings[0]);
            })];
            double mean = estimates.Average(estimate => estimate.Value);
            double spread = Math.Sqrt(estimates.Sum(estimate => Math.Pow(estimate.Value - mean, 2)) / (draws - 1));
            int covered = estimates.Count(estimate => Math.Abs(estimate.Value - Theta) <= 1.96 * estimate.StandardError);
            Console.WriteLine(
                $"| {likelihood} | {draws} | {mean:F4} | {spread:F4} | "
                + $"{estimates.Average(estimate => estimate.StandardError):F4} "
                + $"| {100.0 * covered / draws:F1}% | {clock.Elapsed.TotalSeconds / draws:F2} |");
        }
    }
}
