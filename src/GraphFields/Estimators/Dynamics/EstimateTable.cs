namespace GraphFields;

/// <summary>One row's estimates at every vertex.</summary>
/// <param name="Means">The means, before any floor.</param>
/// <param name="Variances">The calibrated variances.</param>
/// <param name="Guesses">How many sensors' estimates are for a time at which they were never read.</param>
internal sealed record EstimateRow(double[] Means, double[] Variances, int Guesses);

/// <summary>Estimates for consecutive rows, and what a user should know about their accuracy.</summary>
internal sealed record EstimateTable(EstimateRow[] Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>The warnings that apply to some of the rows.</summary>
    public IEnumerable<string> WarningsFor(Range rows) => Rows[rows].Sum(row => (long)row.Guesses) is > 0 and long guesses
        ? Warnings.Append(UnseenTimes.Warning(guesses))
        : Warnings;
}
