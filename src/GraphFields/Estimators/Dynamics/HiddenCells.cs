using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Hides readings as sensors lose them: one at a time, or in outages. No sensor loses more than half of its own.
/// </summary>
internal static class HiddenCells
{
    /// <summary>A copy with further gaps.</summary>
    /// <param name="series">The readings.</param>
    /// <param name="points">The share to hide singly.</param>
    /// <param name="blocks">The share to hide in runs.</param>
    /// <param name="lengths">The runs' least and greatest length. Their logarithms are spread evenly between.</param>
    /// <param name="random">Picks them.</param>
    public static Series Hide(Series series, double points, double blocks, (int Least, int Most) lengths, NormalStream random)
    {
        var (visible, uniform) = (series.Copy(), random.Uniform);
        double ratio = (double)lengths.Most / lengths.Least;
        double meanLength = ratio > 1 ? (lengths.Most - lengths.Least) / Math.Log(ratio) : lengths.Most;
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            var own = visible[sensor];
            int spare = (own.Length - own.Count(double.NaN)) / 2;
            for (int row = 0, end = 0; row < own.Length && spare > 0; row++)
            {
                double chance = uniform.NextDouble();
                if (row >= end && chance < points + (blocks / meanLength))
                    end = row + (chance < points ? 1 : (int)Math.Round(lengths.Least * Math.Pow(ratio, uniform.NextDouble())));
                if (row < end && !double.IsNaN(own[row]))
                    (own[row], spare) = (double.NaN, spare - 1);
            }
        }

        return visible;
    }

    /// <summary>The places, in the tables' values, of the readings that were hidden.</summary>
    public static int[] Between(Series all, Series visible)
    {
        List<int> cells = [];
        for (int cell = 0; cell < all.Values.Length; cell++)
        {
            if (double.IsNaN(visible.Values[cell]) && !double.IsNaN(all.Values[cell]))
                cells.Add(cell);
        }

        return [.. cells];
    }
}
