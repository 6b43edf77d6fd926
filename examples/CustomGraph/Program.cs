// Water temperature along a simulated river network: your own vertex type, your own weights and your own density.
using GraphFields;
using QuikGraph;

// Each reach flows into one nearer the mouth. An edge's tag is its length in kilometres.
var random = new Random(1);
var river = new AdjacencyGraph<Reach, TaggedEdge<Reach, double>>();
for (int number = 1; number < 600; number++)
    river.AddVerticesAndEdge(
        new(new Reach(number), new Reach(random.Next(Math.Max(0, number - 6), number)), 0.5 + (4 * random.NextDouble())));

// Short reaches tie their ends closely.
var graph = FieldGraph.From(river, edge => 1 / edge.Tag);

// Simulate the truth, and noisy gauges on every third reach.
var nature = GraphField.Create(
    graph,
    [new SpectralComponent(
        SpectralDensity.Matern(kappa: 0.08, nu: 2, scale: 0.02)) { Operator = GraphOperator.Laplacian, EqualVariance = true }],
    new Trend(intercept: 12),
    noiseVariance: 0.25);
var truth = nature.Sample(seed: 1);
var measured = nature.Samples(seed: 1, count: 1, withNoise: true).First();
var gauges = graph.Vertices.Where(reach => reach.Number % 3 == 0)
    .ToDictionary(reach => reach, reach => measured[graph.IndexOf(reach)]);

// A dataset is fitted to a model, which the library picks, and the model gives a posterior.
var data = Dataset.From(graph, gauges);
var model = data.Fit();
var known = model.Given(data);
Console.WriteLine($"Simulated river of {graph.VertexCount} reaches and {gauges.Count} gauges. Chosen: {model}");
foreach (var reach in new Reach[] { new(100), new(250), new(400) })
{
    var at = known.Predict(reach);
    Console.WriteLine(
        $"  reach {reach.Number}: {at.Mean:F1} ± {at.FieldStandardDeviation:F1} °C (truth {truth[graph.IndexOf(reach)]:F1})");
}

// Joint draws answer questions that single variances cannot. A snapshot's one row is 0.
var draws = known.Draws(graph.Vertices.Select(reach => (0, reach)), count: 1000, seed: 2, withNoise: false);
int[] warm = [.. draws.EnumerateRows().Select(draw => draw.Count(degrees => degrees > 14)).Order()];
Console.WriteLine($"Reaches above 14 °C: {warm[25]} to {warm[974]} (truth {truth.Count(degrees => degrees > 14)})");

// A density is one function of W's eigenvalue x.
var stretched = DensityFamily.From("stretched", (x, p) =>
    Math.Exp(-p[0] * Math.Sqrt(1 - x)), new ParameterRange("range", start: 10, lower: 0));
var mine = data.Fit(new ModelOptions { Field = new() { Densities = [stretched], EqualVariance = true } });
var range = mine.Parameters["range"];
Console.WriteLine($"A density of our own: range = {range.Value:F1} ± {range.StandardError:F1}");
Console.WriteLine(
    $"Its leave-one-out RMSE is {mine.Evaluate(data).Model.Rmse:F3} °C, against {model.Evaluate(data).Model.Rmse:F3}");

internal readonly record struct Reach(int Number);
