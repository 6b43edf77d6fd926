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

// The library picks the model, and the posterior is a field too.
var fit = graph.Fit(gauges);
var known = fit.Field.Given(gauges);
Console.WriteLine($"Simulated river of {graph.VertexCount} reaches and {gauges.Count} gauges. Chosen: {fit.Model}");
foreach (var reach in new Reach[] { new(100), new(250), new(400) })
    Console.WriteLine(
        $"  reach {reach.Number}: "
        + $"{known.Mean(reach):F1} ± {known.StandardDeviation(reach):F1} °C (truth {truth[graph.IndexOf(reach)]:F1})");

// Joint samples answer questions that single variances cannot.
int[] warm = [.. known.Samples(seed: 2, count: 1000).Select(draw => draw.Count(degrees => degrees > 14)).Order()];
Console.WriteLine($"Reaches above 14 °C: {warm[25]} to {warm[974]} (truth {truth.Count(degrees => degrees > 14)})");

// A density is one function of W's eigenvalue x.
var stretched = DensityFamily.From("stretched", (x, p) =>
    Math.Exp(-p[0] * Math.Sqrt(1 - x)), new ParameterRange("range", start: 10, lower: 0));
var mine = graph.Fit(gauges, new FitOptions
{
    Densities = [stretched],
    Operator = fit.Model.Operator,
    Weighting = fit.Model.Weighting,
    EqualVariance = true
});
var range = mine.Parameters["range"];
Console.WriteLine(
    "A density of our own: "
    + $"range = {range.Value:F1} ± {range.StandardError:F1}, BIC {mine.Model.Bic:F1} against {fit.Model.Bic:F1}");

internal readonly record struct Reach(int Number);
