using static System.FormattableString;

namespace GraphFields.Numerics;

/// <summary>The size beyond which no n×n matrix is made.</summary>
internal static class DenseLimit
{
    /// <summary>An eigendecomposition of this order takes minutes.</summary>
    public const int MaxOrder = 12_000;

    /// <summary>From this order on, an eigendecomposition is too slow to be made unasked.</summary>
    public const int SlowOrder = 4000;

    private const string WayOut = "Use the iterative engine, or the sparse engine with a rational density: "
        + "car, sar, sma, ar, ma, arma, or matern with a whole nu.";

    public static void Require(int order, int matrices)
    {
        double bytes = 8.0 * matrices * order * order;
        if (order > MaxOrder)
        {
            throw new GraphFieldsException(
                Invariant($"The dense engine serves at most {MaxOrder:N0} vertices; ")
                + Invariant($"{order:N0} would need about {bytes / (1L << 30):N0} GiB. {WayOut}"));
        }

        MemoryBudget.Require(bytes, Invariant($"The dense engine on {order:N0} vertices"), WayOut);
    }
}
