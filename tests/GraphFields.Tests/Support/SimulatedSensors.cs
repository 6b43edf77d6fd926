using GraphFields.Tests.Decisions;
using MathNet.Numerics.Distributions;

namespace GraphFields.Tests;

/// <summary>How predictions did on new readings at the vertices without a sensor.</summary>
/// <param name="Below">The share under the 95% interval. A count on its end is shared out, so a right model has 2.5%.</param>
/// <param name="Above">The share over it, likewise.</param>
/// <param name="SquaredError">The mean squared error.</param>
/// <param name="Bias">The total of the estimates over that of the readings.</param>
internal sealed record SensorScore(double Below, double Above, double SquaredError, double Bias)
{
    public double Coverage => 1 - Below - Above;

    public double Rmse => Math.Sqrt(SquaredError);

    public static SensorScore Mean(IReadOnlyCollection<SensorScore> scores) => new(
        scores.Average(score => score.Below), scores.Average(score => score.Above), scores.Average(score => score.SquaredError),
        scores.Average(score => score.Bias));
}

/// <summary>A simulated town whose field is read at a few junctions.</summary>
/// <param name="Field">The field.</param>
/// <param name="Read">Makes a reading from the field's value.</param>
internal sealed record SimulatedSensors(GraphField<string> Field, Func<double, Random, double> Read)
{
    private const double Tail = 0.025;

    /// <summary>Speeds around 60, with a standard deviation of 10 and a noise of 3.</summary>
    public static SimulatedSensors Speeds(int side, SpectralDensity density) =>
        new(Scaled(side, density, mean: 60, deviation: 10), (speed, random) => Normal.Sample(random, speed, 3));

    /// <summary>Poisson counts whose logarithmic rate has a standard deviation of 0.8.</summary>
    public static SimulatedSensors Counts(int side, double rate) => new(
        Scaled(side, SpectralDensity.Matern(0.2, 2), Math.Log(rate), deviation: 0.8),
        (log, random) => Poisson.Sample(random, Math.Exp(log)));

    /// <summary>Fits a model to one draw, and scores it.</summary>
    public (Model<string> Model, SensorScore Score) Trial(int sensors, int seed, ModelOptions? options = null)
    {
        var (graph, draw, random) = (Field.Graph, Field.Sample(seed), new Random(seed));
        string[] order = [.. graph.Vertices];
        random.Shuffle(order);
        var readings = order.ToDictionary(node => node, node => Read(draw[graph.IndexOf(node)], random));
        var data = Dataset.From(graph, order[..sensors].ToDictionary(node => node, node => readings[node]));
        var model = data.Fit(options);
        var known = model.Given(data);
        var fresh = Array.ConvertAll(order[sensors..], node => (Value: readings[node], Prediction: known.Predict(node)));

        // The reading's rank in its prediction is spread evenly over its own chance, which for a continuous one is nothing.
        static double Share(double from, double to, double limit) =>
            to > from ? Math.Clamp((limit - from) / (to - from), 0, 1) : from < limit ? 1 : 0;
        var ranks = Array.ConvertAll(
            fresh,
            one => (From: one.Prediction.ProbabilityBelow(one.Value), To: one.Prediction.ProbabilityBelow(one.Value + 1e-9)));
        return (model, new(
            ranks.Average(rank => Share(rank.From, rank.To, Tail)),
            1 - ranks.Average(rank => Share(rank.From, rank.To, 1 - Tail)),
            fresh.Average(one => Math.Pow(one.Value - one.Prediction.Mean, 2)),
            fresh.Sum(one => one.Prediction.Mean) / fresh.Sum(one => one.Value)));
    }

    private static GraphField<string> Scaled(int side, SpectralDensity density, double mean, double deviation)
    {
        var graph = SimulatedRoads.Town(side, seed: 1).Graph;
        GraphField<string> With(double[]? scales) =>
            GraphField.Create(graph, [new SpectralComponent(density) { VertexScale = scales }], new(mean));
        double scale = deviation / Math.Sqrt(With(null).Variances().Average());
        return With([.. Enumerable.Repeat(scale, graph.VertexCount)]);
    }
}
