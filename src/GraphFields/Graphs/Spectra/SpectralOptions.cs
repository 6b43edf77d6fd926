using static System.FormattableString;

namespace GraphFields;

/// <summary>Which operator a <see cref="SpectralMeasure"/> belongs to, and how closely it is found on a large graph.</summary>
public sealed record SpectralOptions
{
    internal const int MaxDegree = 16_384;

    /// <summary>The operator W; by default the symmetric one.</summary>
    public GraphOperator Operator { get; init; }

    /// <summary>The edge weights in W. Null means the graph's column <c>weight</c> if it has one.</summary>
    public EdgeWeighting? Weighting { get; init; }

    /// <summary>
    /// The degree, from 1 to 16,384, of the polynomials that stand in for functions and bands, on a graph of any size. Left out,
    /// a graph of up to 1,500 vertices is diagonalised; on a larger one each function gets the degree it needs, and bands 256.
    /// </summary>
    public int? Degree
    {
        get;
        init => field = value is null or (>= 1 and <= MaxDegree)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Degree), value, Invariant($"A degree is from 1 to {MaxDegree:N0}."));
    }

    /// <summary>
    /// The random probes, from 1 to 65,536, behind a spectral measure that is too costly to find exactly. They are 32 by default,
    /// rounded up to a multiple of 8, and the same on every run. Four times as many halve the standard errors.
    /// </summary>
    public int Probes
    {
        get;
        init => field = value is >= 1 and <= 65_536
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Probes), value, "There must be from 1 to 65,536 probes.");
    } = 32;

    /// <summary>The most vertices that are diagonalised.</summary>
    internal int ExactSize { get; init; } = 1500;

    internal int Threads { get; init; } = Environment.ProcessorCount;

    internal OperatorMatrix OperatorOn(Topology graph) => graph.Operator(Operator, Weighting ?? graph.DefaultWeighting);

    internal bool Diagonalises(OperatorMatrix w) => Degree is null && w.Size <= ExactSize;
}
