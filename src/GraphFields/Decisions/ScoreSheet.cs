using System.Collections.ObjectModel;
using System.Runtime.InteropServices;

namespace GraphFields;

/// <summary>Collects hidden readings with what the field and the baselines made of them.</summary>
internal sealed class ScoreSheet
{
    private readonly List<double> truth = [];
    private readonly List<Prediction> predictions = [];
    private readonly List<double> means = [];
    private readonly List<double> neighbours = [];

    public List<string> Warnings { get; } = [];

    public void Warn(string? warning)
    {
        if (warning is not null)
            Warnings.Add(warning);
    }

    public void Add(double value, Prediction prediction, (double Mean, double Neighbours) baselines)
    {
        truth.Add(value);
        predictions.Add(prediction);
        means.Add(baselines.Mean);
        neighbours.Add(baselines.Neighbours);
    }

    public Evaluation Total()
    {
        var values = CollectionsMarshal.AsSpan(truth);
        var baselines = new OrderedDictionary<string, PointScores>
        {
            ["mean"] = PointScores.Of(values, CollectionsMarshal.AsSpan(means)),
            ["neighbours"] = PointScores.Of(values, CollectionsMarshal.AsSpan(neighbours)),
        };
        return new(PredictionScores.Of(values, CollectionsMarshal.AsSpan(predictions)),
            new ReadOnlyDictionary<string, PointScores>(baselines), [.. Warnings.Distinct()]);
    }
}
