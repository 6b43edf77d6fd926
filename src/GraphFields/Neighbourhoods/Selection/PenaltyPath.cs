namespace GraphFields;

/// <summary>A penalty at which the selected neighbourhood shrinks.</summary>
/// <param name="Penalty">N in the criterion + N·dimension/sites.</param>
/// <param name="Below">The dimension that is selected just below it.</param>
/// <param name="Above">The dimension that is selected from it on.</param>
public readonly record struct DimensionJump(double Penalty, int Below, int Above);

/// <summary>The model that each penalty selects, from the lower convex hull of the criteria against the dimensions.</summary>
internal sealed class PenaltyPath
{
    private readonly int largest;

    /// <param name="dimensions">The models' dimensions, ascending.</param>
    /// <param name="totals">Their criteria, times the number of sites.</param>
    public PenaltyPath(IReadOnlyList<int> dimensions, IReadOnlyList<double> totals)
    {
        List<DimensionJump> jumps = [];
        int current = 0;
        while (true)
        {
            // The next corner gains most for each dimension. Of two that gain alike, the nearer is never selected alone.
            var (next, gain) = (current, 0.0);
            for (int model = current + 1; model < totals.Count; model++)
            {
                double slope = (totals[current] - totals[model]) / (dimensions[model] - dimensions[current]);
                if (slope > 0 && slope >= gain)
                    (next, gain) = (model, slope);
            }

            if (next == current)
                break;
            jumps.Insert(0, new(gain, dimensions[next], dimensions[current]));
            current = next;
        }

        (Jumps, largest) = (jumps.AsReadOnly(), dimensions[current]);
    }

    /// <summary>The jumps, by rising penalty.</summary>
    public IReadOnlyList<DimensionJump> Jumps { get; }

    public static int Size(DimensionJump jump) => jump.Below - jump.Above;

    public int DimensionAt(double penalty) =>
        Jumps.Where(jump => jump.Penalty <= penalty).Select(jump => jump.Above).LastOrDefault(largest);

    /// <summary>The jumps up to a penalty, the largest first. A tie goes to the larger penalty.</summary>
    public DimensionJump[] Ranked(double limit) =>
        [.. Jumps.Where(jump => jump.Penalty <= limit).Reverse().OrderByDescending(Size)];
}
