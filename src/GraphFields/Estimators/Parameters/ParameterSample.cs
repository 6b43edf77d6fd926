namespace GraphFields;

/// <summary>A value of the parameters, and its probability.</summary>
internal sealed record WeightedPoint(double Weight, ParameterPoint Point);

/// <summary>Stands for a grid with a few of its points, since each costs a factorisation in every prediction.</summary>
internal static class ParameterSample
{
    /// <summary>Each point's share of the mass.</summary>
    public static double[] Weights(IReadOnlyList<GridPoint> grid)
    {
        double largest = grid.Max(point => point.LogMass), total = grid.Sum(point => Math.Exp(point.LogMass - largest));
        return [.. grid.Select(point => Math.Exp(point.LogMass - largest) / total)];
    }

    /// <summary>
    /// The points at evenly spaced quantiles of the grid's order. One that is picked twice has twice the weight.
    /// </summary>
    public static WeightedPoint[] Thin(IReadOnlyList<GridPoint> grid, int count)
    {
        List<(GridPoint Point, int Picks)> picked = [];
        double mass = 0;
        int before = 0;
        foreach (var (point, weight) in grid.Zip(Weights(grid)))
        {
            int reached = (int)Math.Round(count * (mass += weight), MidpointRounding.AwayFromZero);
            if (reached > before)
                picked.Add((point, reached - before));
            before = reached;
        }

        var points = new WeightedPoint[picked.Count];
        grid[0].Surface.Workers.For(points.Length, i =>
        {
            var at = picked[i].Point;
            points[i] = new((double)picked[i].Picks / count, at.Surface.Describe(at.Point));
        });
        return points;
    }
}
