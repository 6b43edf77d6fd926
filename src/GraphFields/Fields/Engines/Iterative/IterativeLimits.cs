using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Where iterative work changes its method, or gives up. Tests lower these to reach every path cheaply.</summary>
internal sealed record IterativeLimits
{
    public static IterativeLimits Default { get; } = new();

    /// <summary>So many unit vectors cost no more than the sampling that they replace.</summary>
    public int ExactVertices { get; init; } = 128;

    /// <summary>More unit vectors are used while their number times the operator's entries stays within this.</summary>
    public double ExactWork { get; init; } = 1e7;

    /// <summary>On a torus the covariance's entries are free, and only the dense factor sets a limit.</summary>
    public int ExactTorusSites { get; init; } = DenseLimit.MaxOrder;

    /// <summary>The most hops in the precision of a <see cref="NearbyModel"/>.</summary>
    public int NearbyOrder { get; init; } = 3;

    public int MaxIterations { get; init; } = 2000;

    /// <summary>It changes no result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
