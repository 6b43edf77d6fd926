// Which junctions of a simulated town flood? A few are surveyed, and every other gets a probability.
using GraphFields;
using QuikGraph;

const int Side = 25, Surveyed = 60, Towns = 30, Bands = 5;
var random = new Random(1);
List<(double Chance, bool Floods)> forecasts = [];
for (int seed = 1; seed <= Towns; seed++)
{
    // A street grid with a sixth of its streets missing. A junction floods with odds that follow the lie of the land.
    var town = FieldGraph.From(FieldGraph.Lattice(Side, Side).Edges.Where(_ => random.Next(6) > 0)
        .Select(street => new Edge<int>(street.Source, street.Target)).ToUndirectedGraph<int, Edge<int>>());
    var terrain = new SpectralComponent(SpectralDensity.Matern(0.12, 2, scale: 0.15)) { EqualVariance = true };
    var land = GraphField.Create(town, [terrain]);
    var truth = Model.From(land, Family.Binomial).Given(Dataset.Empty(town)).Simulate(rowCount: 1, count: 1, seed).Single();

    // Labels of 0 and 1 are binomial readings, and the mean of a prediction is the chance of a 1.
    int[] junctions = [.. town.Vertices.OrderBy(_ => random.Next())];
    var survey = Dataset.From(
        town, junctions[..Surveyed].ToDictionary(junction => junction, junction => truth[town.IndexOf(junction)]));
    var known = survey.Fit(new() { Family = Family.Binomial }).Given(survey);
    forecasts.AddRange(
        junctions[Surveyed..].Select(junction => (known.Predict(junction).Mean, truth[town.IndexOf(junction)] == 1)));
}

Console.WriteLine($"{Towns} simulated towns, each with {Surveyed} junctions surveyed. Of the other {forecasts.Count:N0}:");
Console.WriteLine($"{forecasts.Average(one => one.Chance > 0.5 == one.Floods ? 100.0 : 0):F1}% are classified rightly.\n");
Console.WriteLine("stated chance  junctions  mean chance  share that flood");
foreach (var band in forecasts.GroupBy(one => (int)(one.Chance * Bands)).OrderBy(band => band.Key))
{
    Console.WriteLine($"{(double)band.Key / Bands,6:F1} to {(band.Key + 1.0) / Bands:F1}  {band.Count(),9:N0}  "
        + $"{band.Average(one => one.Chance),11:F2}  {band.Average(one => one.Floods ? 1.0 : 0),16:F2}");
}
