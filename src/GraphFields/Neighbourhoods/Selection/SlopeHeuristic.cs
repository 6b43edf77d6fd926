using static System.FormattableString;

namespace GraphFields;

/// <summary>Finds the minimal penalty at the largest jump of dimension, and says when that is in doubt.</summary>
internal static class SlopeHeuristic
{
    /// <summary>A useless class gains about 2σ²χ²₁, by Verzelen's Example 4.5, and so 2σ² on average.</summary>
    private const double UsualGain = 2;

    /// <summary>A gain of five standard deviations, which chance does not give.</summary>
    private const double GreatestGain = 25 * UsualGain;

    /// <param name="path">The path.</param>
    /// <param name="variance">σ², from the largest model.</param>
    /// <param name="isGuarded">Whether to pass over jumps that are too costly to be overfitting.</param>
    /// <param name="warnings">Receives the doubts.</param>
    public static double MinimalPenalty(PenaltyPath path, double variance, bool isGuarded, List<string> warnings)
    {
        const string WayOut = "A larger maximal dimension makes the jump clearer.";
        var all = path.Ranked(double.PositiveInfinity);
        var ranked = isGuarded ? path.Ranked(GreatestGain * variance) : all;
        double penalty = ranked is [var first, ..] ? first.Penalty : UsualGain * variance;
        int Selected(DimensionJump jump) => path.DimensionAt(2 * jump.Penalty);

        if (all is [var largest, ..] && largest.Penalty > GreatestGain * variance)
        {
            warnings.Add(
                "The dimension jump is unclear: "
                + Invariant($"the largest, from {largest.Below} to {largest.Above}, has a penalty of ")
                + Invariant($"{largest.Penalty / variance:0} conditional variances, ")
                + "so it is real structure and not overfitting. "
                + (isGuarded ? Invariant($"It would select dimension {Selected(largest)}, and was passed over. ") : "") + WayOut);
        }
        else if (ranked is [var best, var rival, ..] && 4 * PenaltyPath.Size(rival) >= 3 * PenaltyPath.Size(best)
            && Selected(rival) != Selected(best))
        {
            warnings.Add(
                Invariant($"The dimension jump is unclear: the largest, of {PenaltyPath.Size(best)}, selects dimension ")
                + Invariant($"{Selected(best)}, and one of {PenaltyPath.Size(rival)} would select {Selected(rival)}. ")
                + "Averaging the models is steadier.");
        }
        else if (ranked is [var small, ..] && PenaltyPath.Size(small) < 3)
        {
            warnings.Add(Invariant($"The dimension jump is unclear: the largest is only {PenaltyPath.Size(small)}. {WayOut}"));
        }

        return penalty;
    }
}
