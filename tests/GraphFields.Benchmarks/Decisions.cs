using GraphFields.Tests.Decisions;

namespace GraphFields.Benchmarks;

/// <summary>How often a route's interval holds, and how much variance new sensors cut, in simulated towns.</summary>
internal static class Decisions
{
    private const int Side = 20, Sensors = 40, Rivals = 50;

    public static void Run()
    {
        Console.WriteLine("| model | trips | 95% coverage |\n|---|---|---|");
        Console.WriteLine($"| true | 2000 | {SimulatedRoads.Coverage(Side, 2000):P1} |");
        Console.WriteLine($"| chosen | 400 | {SimulatedRoads.Coverage(Side, 400, data => data.Fit()):P1} |");

        var (town, random) = (SimulatedRoads.Town(2 * Side, seed: 1).Graph, new Random(1));
        var field = SimulatedRoads.Speeds(town);
        void Show(string name, int trials, Func<IEnumerable<string>> order)
        {
            double[] cuts = [.. Enumerable.Range(0, trials)
                .Select(_ => 1 - (SimulatedRoads.VarianceLeft(field, order().Take(Sensors)) / field.Variances().Sum()))];
            Console.WriteLine($"| {name} | {cuts.Average():P1} | {cuts.Max():P1} |");
        }

        Console.WriteLine("\n| placement | variance cut | at best |\n|---|---|---|");
        Show("`place`", 1, () => field.PlaceSensors(Sensors).Select(site => site.Vertex));
        Show("highest degree", Rivals, () => town.Vertices.Shuffled(random).OrderByDescending(town.AdjacentDegree));
        Show("random", Rivals, () => town.Vertices.Shuffled(random));
    }

    private static IEnumerable<string> Shuffled(this IEnumerable<string> ids, Random random) => ids.OrderBy(_ => random.Next());
}
