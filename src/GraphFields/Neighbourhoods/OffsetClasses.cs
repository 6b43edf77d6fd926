namespace GraphFields;

/// <summary>
/// The offsets of a grid in classes that share a coefficient, nearest first: each with its opposite, or if isotropic with all its
/// reflections and exchanges of axes. The discs around the origin are the nested neighbourhoods.
/// </summary>
internal sealed class OffsetClasses
{
    /// <summary>
    /// The classes of the largest disc that has at most so many, among the offsets that the grid can tell apart.
    /// </summary>
    public OffsetClasses(GridShape grid, bool isotropic, int maxCount)
    {
        (Grid, IsIsotropic) = (grid, isotropic);
        int[] sides = grid.Sides.ToArray();
        List<int[][]> classes = [];
        for (int radius = 1; ; radius += 1 + (radius / 2))
        {
            bool isWhole = (long)radius * radius >= sides.Sum(side => (long)(side / 2) * (side / 2));
            classes = Group(grid, isotropic, Disc(sides, grid.Wraps, radius));
            if (classes.Count > maxCount || isWhole)
                break;
        }

        Dimensions = [.. Enumerable.Range(0, Math.Min(maxCount, classes.Count) + 1).Where(count =>
            count == 0 || count == classes.Count || SquaredLength(classes[count][0]) > SquaredLength(classes[count - 1][0]))];
        Classes = classes[..Dimensions[^1]];
    }

    /// <summary>Any classes of offsets, each of which holds its members' opposites, as one neighbourhood.</summary>
    public OffsetClasses(GridShape grid, bool isotropic, IReadOnlyList<int[][]> classes) =>
        (Grid, IsIsotropic, Classes, Dimensions) = (grid, isotropic, classes, [0, classes.Count]);

    public GridShape Grid { get; }

    public bool IsIsotropic { get; }

    /// <summary>Each class's offsets.</summary>
    public IReadOnlyList<int[][]> Classes { get; }

    public int Count => Classes.Count;

    /// <summary>The number of classes in each disc, from the empty one.</summary>
    public int[] Dimensions { get; }

    /// <summary>Puts offsets into their classes, nearest first.</summary>
    public static List<int[][]> Group(GridShape grid, bool isotropic, IEnumerable<int[]> offsets)
    {
        int[] sides = grid.Sides.ToArray();
        var order = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        var classes = new SortedDictionary<int[], List<int[]>>(order);
        foreach (int[] offset in offsets)
        {
            // Half way round a torus, a step is its own opposite.
            int[] opposite = [.. offset.Select((step, axis) => grid.Wraps && 2 * step == sides[axis] ? step : -step)];
            int[] key = isotropic
                ? [SquaredLength(offset), .. offset.Select(Math.Abs).Order()]
                : [SquaredLength(offset), .. order.Compare(offset, opposite) > 0 ? offset : opposite];
            classes.TryAdd(key, []);
            classes[key].Add(offset);
        }

        return [.. classes.Values.Select(members => members.ToArray())];
    }

    /// <summary>The longest step along each axis among the first classes.</summary>
    public int[] Reach(int count) => [.. Enumerable.Range(0, Grid.Dimension).Select(axis =>
        Classes.Take(count).SelectMany(members => members).Select(offset => Math.Abs(offset[axis])).DefaultIfEmpty().Max())];

    /// <summary>The eigenvalues Σ cos(ω·h) that the first classes have at a frequency.</summary>
    public double[] Symbols(ReadOnlySpan<double> frequency, int count)
    {
        var symbols = new double[count];
        for (int k = 0; k < count; k++)
        {
            foreach (int[] offset in Classes[k])
                symbols[k] += Math.Cos(Phase(frequency, offset));
        }

        return symbols;
    }

    public static double Phase(ReadOnlySpan<double> frequency, int[] offset)
    {
        double phase = 0;
        for (int axis = 0; axis < offset.Length; axis++)
            phase += frequency[axis] * offset[axis];
        return phase;
    }

    private static int SquaredLength(int[] offset) => offset.Sum(step => step * step);

    // In a window, an offset and its opposite must both fit around one site.
    private static IEnumerable<int[]> Disc(int[] sides, bool wraps, int radius)
    {
        IEnumerable<int[]> offsets = [[]];
        foreach (int side in sides)
        {
            int back = Math.Min(radius, (side - 1) / 2), forth = wraps ? Math.Min(radius, side / 2) : back;
            offsets = offsets.SelectMany(start =>
                Enumerable.Range(-back, back + forth + 1).Select(step => (int[])[.. start, step]))
                .Where(offset => SquaredLength(offset) <= radius * radius);
        }

        return offsets.Where(offset => SquaredLength(offset) > 0);
    }
}
