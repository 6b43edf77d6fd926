using GraphFields.Tests;

namespace GraphFields.Benchmarks;

/// <summary>How often the intervals of a model that is chosen with no options hold, in a simulated town of 400 junctions.</summary>
internal static class FewSensors
{
    private const int Side = 20, Trials = 100;

    private static readonly ModelOptions PlugIn =
        new() { Family = Family.Gaussian, Uncertainty = ParameterUncertainty.PlugIn, Outliers = OutlierHandling.Keep };

    public static void Run()
    {
        (string Name, SimulatedSensors Town, int[] Sensors)[] cases =
        [
            ("speeds, matern", SimulatedSensors.Speeds(Side, SpectralDensity.Matern(0.2, 2)), [12, 25, 50, 100]),
            ("speeds, car", SimulatedSensors.Speeds(Side, SpectralDensity.Car(0.97)), [12, 25, 50, 100]),
            ("counts near 1", SimulatedSensors.Counts(Side, rate: 1), [12, 25, 50, 100]),
            ("counts near 500", SimulatedSensors.Counts(Side, rate: 500), [12, 25, 50, 100]),
        ];
        Console.WriteLine("| simulated | sensors | coverage | below | above | plug-in Gaussian's coverage | RMSE over its RMSE "
            + "| total over the true one | families |\n|---|---|---|---|---|---|---|---|---|");
        foreach (var (name, town, counts) in cases)
        {
            foreach (int sensors in counts)
            {
                var trials = Enumerable.Range(1, Trials).Select(seed => town.Trial(sensors, seed)).ToArray();
                var (full, plain) = (
                    SensorScore.Mean([.. trials.Select(trial => trial.Score)]),
                    SensorScore.Mean([.. Enumerable.Range(1, Trials).Select(seed => town.Trial(sensors, seed, PlugIn).Score)]));
                var families = trials.CountBy(trial => trial.Model.Family.Name).OrderByDescending(family => family.Value);
                Console.WriteLine($"| {name} | {sensors} | {full.Coverage:P1} | {full.Below:P1} | {full.Above:P1} | {plain.Coverage:P1} "
                    + $"| {full.Rmse / plain.Rmse:F3} | {full.Bias:F3} | {string.Join(", ", families.Select(family => $"{family.Key} {family.Value}"))} |");
            }
        }
    }
}
