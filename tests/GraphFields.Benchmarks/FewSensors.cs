using GraphFields.Tests;

namespace GraphFields.Benchmarks;

/// <summary>How often the intervals of a model that is chosen with no options hold, in a simulated town of 400 junctions.</summary>
internal static class FewSensors
{
    private const int Side = 20, Trials = 100;

    private static readonly ModelOptions PlugIn =
        new() { Family = Family.Gaussian, Uncertainty = ParameterUncertainty.PlugIn, Outliers = OutlierHandling.Keep };

    private static ParallelQuery<int> Seeds => Enumerable.Range(1, Trials).AsParallel().AsOrdered();

    public static void Run()
    {
        (string Name, SimulatedSensors Town)[] cases =
        [
            ("counts near 1", SimulatedSensors.Counts(Side, rate: 1)),
            ("counts near 500", SimulatedSensors.Counts(Side, rate: 500)),
            ("speeds", SimulatedSensors.Speeds(Side, SpectralDensity.Matern(0.2, 2))),
        ];
        Console.WriteLine("| simulated | sensors | coverage | below | above | plug-in Gaussian's coverage | RMSE over its RMSE "
            + "| total over the true one | families |\n|---|---|---|---|---|---|---|---|---|");
        foreach (var (name, town) in cases)
        {
            foreach (int sensors in (int[])[12, 25, 50, 100])
            {
                var trials = Seeds.Select(seed => town.Trial(sensors, seed)).ToArray();
                var (full, plain) = (
                    SensorScore.Mean([.. trials.Select(trial => trial.Score)]),
                    SensorScore.Mean([.. Seeds.Select(seed => town.Trial(sensors, seed, PlugIn).Score)]));
                var families = trials.CountBy(trial => trial.Model.Family.Name).OrderByDescending(family => family.Value)
                    .Select(family => $"{family.Key} {family.Value}");
                Console.WriteLine($"| {name} | {sensors} | {full.Coverage:P1} | {full.Below:P1} | {full.Above:P1} "
                    + $"| {plain.Coverage:P1} | {full.Rmse / plain.Rmse:F3} | {full.Bias:F3} | {string.Join(", ", families)} |");
            }
        }
    }
}
