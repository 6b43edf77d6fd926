using System.Collections.ObjectModel;
using System.Runtime.InteropServices;

namespace GraphFields;

/// <summary>Collects hidden readings with what the field and the baselines made of them.</summary>
/// <param name="exposures">The readings' sizes. Baselines give rates, which these turn into counts.</param>
internal sealed class ScoreSheet(Exposures exposures)
{
    private readonly List<HiddenReading> hidden = [];
    private readonly List<double> sizes = [];
    private readonly OrderedDictionary<string, List<double>> estimates = [];
    private int repeat;

    public List<string> Warnings { get; } = [];

    public Exposures Exposures => exposures;

    public IReadOnlyList<HiddenReading> Hidden => hidden;

    /// <summary>The size of each of <see cref="Hidden"/>.</summary>
    public IReadOnlyList<double> Sizes => sizes;

    public static string Plural(int count, string noun) =>
        FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public void Add(HiddenReading reading, (double Mean, double Neighbours) baselines)
    {
        repeat = hidden is [.., var last] && (last.Row, last.Vertex) == (reading.Row, reading.Vertex) ? repeat + 1 : 0;
        hidden.Add(reading);
        sizes.Add(exposures.At(reading.Row, reading.Vertex, repeat));
        Add("mean", baselines.Mean);
        Add("neighbours", baselines.Neighbours);
    }

    /// <summary>Adds a further baseline's estimate of the last reading.</summary>
    public void Add(string baseline, double estimate) => Set(baseline, hidden.Count - 1, estimate);

    /// <summary>Gives or replaces a baseline's estimate of one of <see cref="Hidden"/>, after those of all before it.</summary>
    public void Set(string baseline, int reading, double estimate)
    {
        if (!estimates.TryGetValue(baseline, out var own))
            estimates[baseline] = own = [];
        if (reading == own.Count)
            own.Add(double.NaN);
        own[reading] = estimate * sizes[reading];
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
