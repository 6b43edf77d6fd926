namespace GraphFields;

/// <summary>One row's estimates at every vertex, or at the sensors, on the scale of the dynamics.</summary>
/// <param name="Means">The means, before any floor.</param>
/// <param name="Variances">The variances by the symmetric calibration.</param>
/// <param name="Tails">What stretches each side of their intervals; null if they are symmetric.</param>
internal sealed record EstimateRow(double[] Means, double[] Variances, Tails[]? Tails)
{
    /// <summary>How many sensors' estimates are for a time at which they were never read.</summary>
    public int Guesses { get; init; }

    /// <summary>The tails of the errors taken together.</summary>
    public Tails TypicalTails()
    {
        double below = 0, above = 0, lift = 0, total = 0;
        foreach (var (own, variance) in (Tails ?? []).Zip(Variances))
        {
            below += variance * own.Below * own.Below;
            above += variance * own.Above * own.Above;
            lift += variance * own.Lift;
            total += variance;
        }

        return total > 0
            ? new((float)Math.Sqrt(below / total), (float)Math.Sqrt(above / total), (float)(lift / total))
            : GraphFields.Tails.Even;
    }
}

/// <summary>Estimates for consecutive rows, and what a user should know about their accuracy.</summary>
internal sealed record EstimateTable(EstimateRow[] Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>The warnings that apply to some of the rows.</summary>
    public IEnumerable<string> WarningsFor(Range rows) => Rows[rows].Sum(row => (long)row.Guesses) is > 0 and long guesses
        ? Warnings.Append(UnseenTimes.Warning(guesses))
        : Warnings;
}
