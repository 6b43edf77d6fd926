namespace GraphFields.Numerics;

/// <summary>
/// Chooses the order of elimination. Against minimum degree, nested dissection halves the arithmetic on a solid mesh and
/// trebles it on a road network. The likelier is tried first, and unless its result leaves no doubt, the other too.
/// </summary>
internal static class FillOrdering
{
    private const int SmallestToDissect = 4000;

    /// <summary>Arithmetic for each entry of the pattern, below which a factorisation's time goes on other things.</summary>
    private const double CheapFlopsPerEntry = 400;

    /// <summary>The share of vertices with the greatest degree from which a graph is taken for a solid lattice.</summary>
    private const double SolidShare = 0.97;

    /// <param name="pattern">The pattern.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="greedy">The order by minimum degree, if it is known already.</param>
    /// <exception cref="GraphFieldsException">No order was found whose factor might fit in memory.</exception>
    public static EliminationTree Choose(SparsePattern pattern, Workers workers, int[]? greedy = null)
    {
        double cheap = CheapFlopsPerEntry * pattern.EntryCount;
        bool canDissect = pattern.Size >= SmallestToDissect, dissectFirst = canDissect && IsSolid(pattern);
        EliminationTree? dissected = dissectFirst ? Dissect(pattern, workers) : null;

        // A cheap result suggests a thin strip, which minimum degree orders better. One that costs more than a plane lattice
        // should suggests short cuts, which spoil level sets.
        if (dissected?.Flops > cheap && dissected.Flops < 4 * Math.Pow(pattern.EntryCount, 1.5))
            return dissected;

        try
        {
            greedy ??= MinimumDegree.Order(pattern, workers.Cancellation);
        }
        catch (GraphFieldsException)
        {
            // That factor is too large for memory, but a dissected one may yet fit.
            if ((dissectFirst ? dissected : Dissect(pattern, workers)) is { } fallback)
                return fallback;
            throw;
        }

        var tree = new EliminationTree(pattern, greedy, workers.Cancellation);
        if (canDissect && !dissectFirst && tree.Flops > cheap)
            dissected = Dissect(pattern, workers);
        return dissected?.Flops < tree.Flops ? dissected : tree;
    }

    private static EliminationTree? Dissect(SparsePattern pattern, Workers workers) =>
        NestedDissection.Order(pattern, workers) is { } order ? new EliminationTree(pattern, order, workers.Cancellation) : null;

    private static bool IsSolid(SparsePattern pattern)
    {
        int longest = 0, count = 0;
        for (int row = 0; row < pattern.Size; row++)
        {
            int length = pattern.RowStarts[row + 1] - pattern.RowStarts[row];
            if (length > longest)
                (longest, count) = (length, 0);
            count += length == longest ? 1 : 0;
        }

        // Paths and cycles are as regular, but have nothing to dissect.
        return longest > 3 && count >= SolidShare * pattern.Size;
    }
}
