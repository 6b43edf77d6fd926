using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Fits the dynamics by stochastic EM: it draws the gaps from their posterior, fits, and repeats. The share of the last one's
/// error that a round leaves is about that of the pairs of cells with a gap, which sets their number.
/// </summary>
internal sealed class DynamicsFitter
{
    private readonly Workers workers;
    private readonly OperatorMatrix w;
    private readonly StationaryFit stationaryFit;
    private readonly Series z;
    private readonly int rounds;
    private LearnedFit? learnedFit;
    private Autoregression? learned;
    private Series completed;
    private int draws;

    /// <summary>Fits the stationary model to departures with gaps.</summary>
    public DynamicsFitter(Topology graph, int[] sensors, Series z, FitOptions options, Workers workers)
    {
        (this.z, this.workers, Stationary) = (z, workers, StationaryFit.Start(z));
        double gaps = z.Values.AsSpan().Count(double.NaN) / (double)z.Values.Length;
        rounds = (int)Math.Clamp(Math.Ceiling(Math.Log(0.02) / Math.Log(1 - Math.Pow(1 - gaps, 2))), 1, 14);
        completed = Draw(Stationary, z, null);
        w = Operator(graph, sensors, options, StationaryFit.Apply(Stationary.Innovations, completed, 1, workers));
        stationaryFit = new(w, workers);
        for (int round = 0; round < rounds; round++)
        {
            completed = round == 0 ? completed : Draw(Stationary, z, completed);
            (Stationary, Parameters) = stationaryFit.Fit(z, completed);
        }
    }

    public Autoregression Stationary { get; private set; }

    public OrderedDictionary<string, double> Parameters { get; private set; } = [];

    public Autoregression Learn()
    {
        learnedFit = new(w.Graph, Stationary, z, completed, workers);
        learned = learnedFit.Fit(Stationary, z, completed);
        for (int round = 1; round < (rounds + 1) / 2; round++)
            learned = learnedFit.Fit(Stationary, z, completed = Draw(learned, z, completed));
        return learned;
    }

    /// <summary>One more round, on departures with fewer gaps. Gives the model, and the draw that it was fitted with.</summary>
    public (Autoregression Model, Series Completed) Refit(Series fuller, bool isLearned)
    {
        completed = Draw(isLearned ? learned! : Stationary, fuller, completed);
        (Stationary, Parameters) = stationaryFit.Fit(fuller, completed);
        if (!isLearned)
            return (Stationary, completed);
        var shape = learnedFit!.Shape;
        (Parameters["neighbours"], Parameters["neighbourLags"], Parameters["ridge"]) =
            (shape.Neighbours, shape.NeighbourOrder, shape.Ridge);
        return (learnedFit.Fit(Stationary, fuller, completed), completed);
    }

    /// <summary>
    /// The operator among the sensors. Unless they are given, its weights are those most like the innovations' covariance.
    /// </summary>
    private static OperatorMatrix Operator(Topology graph, int[] sensors, FitOptions options, Series innovations)
    {
        var kind = options.Operator ?? GraphOperator.Symmetric;
        OperatorMatrix[] candidates =
            [.. ModelSearch.Structures(graph, options with { Operator = kind, EqualVariance = false }).Select(form =>
            SensorGraph.Of(graph, sensors, form.Weighting).Operator(kind, EdgeWeighting.From(Topology.WeightColumn)))];
        double Likeness(OperatorMatrix w)
        {
            double products = 0, squares = 1e-300;
            foreach (var (source, target, entry) in w.Graph.Edges())
            {
                products -= w.Gap[entry] * TensorPrimitives.Dot<double>(innovations[source], innovations[target]);
                squares += w.Gap[entry] * w.Gap[entry];
            }

            return Math.Abs(products) / Math.Sqrt(squares);
        }

        return candidates.Length == 1 ? candidates[0] : candidates.MaxBy(Likeness)!;
    }

    private Series Draw(Autoregression model, Series departures, Series? start) =>
        new GapPosterior(model, departures, workers).Draw(++draws, start);
}
