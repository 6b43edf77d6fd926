namespace GraphFields;

/// <summary>What is wrong with some readings.</summary>
public enum AnomalyKind
{
    /// <summary>One reading is far from what its neighbours, and its own past and future, lead to expect.</summary>
    Reading,

    /// <summary>A sensor repeats one value while its neighbours go on changing.</summary>
    Stuck,
}

/// <summary>Readings that the rest of the network contradicts.</summary>
public sealed record Anomaly<TVertex>
    where TVertex : notnull
{
    internal Anomaly(AnomalyKind kind, TVertex vertex) => (Kind, Vertex) = (kind, vertex);

    /// <summary>What is wrong.</summary>
    public AnomalyKind Kind { get; }

    /// <summary>The sensor.</summary>
    public TVertex Vertex { get; }

    /// <summary>The first row.</summary>
    public int FirstRow { get; internal init; }

    /// <summary>The last row, which for one reading is the first.</summary>
    public int LastRow { get; internal init; }

    /// <summary>The reading.</summary>
    public double Observed { get; internal init; }

    /// <summary>The estimate without it; for a stuck sensor, in the row where the two are furthest apart.</summary>
    public double Expected { get; internal init; }

    /// <summary>
    /// The strength of the evidence, on the scale of standard deviations. Traffic has heavy tails, so it only ranks.
    /// </summary>
    public double Score { get; internal init; }
}
