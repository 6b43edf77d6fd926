using System.Collections.ObjectModel;
using System.Runtime.InteropServices;

namespace GraphFields;

/// <summary>Collects hidden readings with what the field and the baselines made of them.</summary>
internal sealed class ScoreSheet
{
    private readonly List<HiddenReading> hidden = [];
    private readonly OrderedDictionary<string, List<double>> estimates = [];

    public List<string> Warnings { get; } = [];

    public static string Plural(int count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public void Add(HiddenReading reading, (double Mean, double Neighbours) baselines)
    {
        hidden.Add(reading);
        Add("mean", baselines.Mean);
        Add("neighbours", baselines.Neighbours);
    }

    /// <summary>Adds a further baseline's estimate of the last reading.</summary>
    public void Add(string baseline, double estimate)
    {
        if (!estimates.TryGetValue(baseline, out var own))
            estimates[baseline] = own = [];
        own.Add(estimate);
    }

    /// <summary>The scores; null if nothing was hidden.</summary>
    /// <param name="describe">Says what was done with a number of readings.</param>
    public Evaluation? Total(Func<int, string> describe)
    {
        if (hidden.Count == 0)
            return null;
        double[] values = [.. hidden.Select(reading => reading.Value)];
        OrderedDictionary<string, PointScores> baselines = [];
        foreach (var (name, own) in estimates)
            baselines[name] = PointScores.From(values, CollectionsMarshal.AsSpan(own));
        return new(PredictionScores.From(values, [.. hidden.Select(reading => reading.Prediction)]),
            new ReadOnlyDictionary<string, PointScores>(baselines), hidden.AsReadOnly(), [.. Warnings.Distinct()],
            describe(hidden.Count));
    }
}
