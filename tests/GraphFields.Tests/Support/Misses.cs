namespace GraphFields.Tests;

/// <summary>How true values lie against their predictions, by the plain definitions.</summary>
/// <param name="Below">The share under their 95% intervals.</param>
/// <param name="Above">The share over them.</param>
/// <param name="IntervalScore">The mean of the width plus 40 times any miss.</param>
/// <param name="TotalRatio">The total of the means over that of the true values.</param>
internal sealed record Misses(double Below, double Above, double IntervalScore, double TotalRatio)
{
    public static Misses Of(IEnumerable<HiddenReading> hidden)
    {
        var cells = hidden
            .Select(cell => (cell.Value, cell.Prediction.Mean, cell.Prediction.Lower, cell.Prediction.Upper)).ToArray();
        return new(
            cells.Average(cell => cell.Value < cell.Lower ? 1.0 : 0), cells.Average(cell => cell.Value > cell.Upper ? 1.0 : 0),
            cells.Average(cell =>
                cell.Upper - cell.Lower + (40 * Math.Max(Math.Max(cell.Lower - cell.Value, cell.Value - cell.Upper), 0))),
            cells.Sum(cell => cell.Mean) / cells.Sum(cell => cell.Value));
    }
}
