using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Where iterative work changes its method, or gives up. Tests lower these to reach every path cheaply.</summary>
internal sealed record IterativeLimits
{
    public static IterativeLimits Default { get; } = new();

    /// <summary>
    /// For a graph whose factor is not affordable. Nothing preconditions scattered readings well there, so a dense factor serves
    /// as many of them as take a few seconds.
    /// </summary>
    public static IterativeLimits WithoutFactors { get; } = new() { NearbyOrder = 0, IsFactorFree = true, KeptColumns = 2500 };

    /// <summary>
    /// Whether the graph is one that does not factor. Series then leave out the top eigenvectors, since such a graph has a gap
    /// below them, and an autoregression is solved by <see cref="PrecisionKriging"/>.
    /// </summary>
    public bool IsFactorFree { get; init; }

    /// <summary>The most sites that are conditioned on by a <see cref="ColumnConditional"/>.</summary>
    public int KeptColumns { get; init; }

    /// <summary>The most numbers in its columns and draws: 800 MB.</summary>
    public double KeptNumbers { get; init; } = 1e8;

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

    /// <summary>How the threads are shared out. Without a factor, whose solves use them all, small panels get one each.</summary>
    public (Workers AmongPanels, Workers WithinPanel) Sharing(int size, CancellationToken cancellation)
    {
        var all = new Workers(Threads, cancellation);
        return IsFactorFree && size <= ChebyshevMatrix.SmallSize ? (all, all.Alone) : (all.Alone, all);
    }
}
