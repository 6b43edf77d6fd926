using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A lattice, a torus, or sites that fill part of a lattice.</summary>
internal sealed class GridLayout(GridShape grid) : SiteLayout
{
    /// <summary>How far off its cell a site may be, in steps, as rounded coordinates are.</summary>
    private const double Slack = 0.02;

    /// <summary>A box that is emptier than this is no grid.</summary>
    private const double CellsPerSite = 200;

    private MapPoint[]? places;
    private int[]? cells, siteIn;

    public GridShape Grid => grid;

    /// <summary>The step from one column to the next, and from one row to the next.</summary>
    public (double X, double Y) Spacing { get; private init; } = (1, 1);

    public override int Count => cells?.Length ?? grid.Size;

    /// <summary>The rows and columns of a grid in the plane.</summary>
    public (int Rows, int Columns) Plane => grid.Dimension <= 2
        ? (grid.Dimension == 2 ? grid.Sides[0] : 1, grid.Sides[^1])
        : throw new GraphFieldsException(
            Invariant($"A correlation lives in the plane, and this grid has {grid.Dimension} axes."));

    /// <summary>The grid that the sites lie on, if there is one and most of them have a neighbour in it.</summary>
    public static GridLayout? Recognise(MapPoint[] sites)
    {
        if (Axis([.. sites.Select(site => site.X)]) is not var (columns, stepX)
            || Axis([.. sites.Select(site => site.Y)]) is not var (rows, stepY)
            || (rows.Max() + 1.0) * (columns.Max() + 1.0) > Math.Min(CellsPerSite * sites.Length, Topology.MaxVertices))
            return null;
        int width = columns.Max() + 1;
        var box = new GridShape([rows.Max() + 1, width], wraps: false);
        var layout = new GridLayout(box)
        {
            Spacing = (stepX > 0 ? stepX : stepY, stepY > 0 ? stepY : stepX),
            places = sites,
            cells = [.. rows.Zip(columns, (row, column) => (row * width) + column)],
            siteIn = [.. Enumerable.Repeat(-1, box.Size)],
        };
        for (int site = 0; site < sites.Length; site++)
            layout.siteIn[layout.cells[site]] = site;
        return layout.siteIn.Count(site => site >= 0) == sites.Length && 2 * layout.NearestPairs().Count() >= sites.Length - 1
            ? layout
            : null;
    }

    public static string Name(int[][] members) =>
        $"offset ({string.Join(", ", members.MaxBy(offset => offset.Sum())!.Select(step => Invariant($"{step}")))})";

    public int CellOf(int site) => cells?[site] ?? site;

    public override MapPoint[] Places()
    {
        int columns = Plane.Columns;
        return places ?? [.. Enumerable.Range(0, Count).Select(site => new MapPoint(site % columns, site / columns))];
    }

    /// <summary>The offsets of up to so many steps along each axis that the grid can tell apart.</summary>
    public OffsetClasses Square(int radius, bool isotropic)
    {
        MemoryBudget.Require(60 * Math.Min(Count, Math.Pow((2 * radius) + 1, grid.Dimension)) * Count,
            "The precision", "Use a smaller neighbourhood.");
        return new(grid, isotropic, OffsetClasses.Group(grid, isotropic, Offsets(radius)));
    }

    public override PrecisionModel Model(int radius, bool isotropic, int categories)
    {
        int[][][] shells = [.. Offsets(categories - 1).GroupBy(offset => offset.Sum(step => step * step))
            .OrderBy(shell => shell.Key).Take(categories - 1).Select(shell => shell.ToArray())];
        return PrecisionModel.ByCategory(
            [.. Enumerable.Range(0, Count).Select(site =>
                1 + shells.TakeWhile(shell => Array.TrueForAll(shell, offset => Shift(site, offset) >= 0)).Count())],
            Square(radius, isotropic).Classes.Select(members =>
                (Name(members), members.SelectMany(Pairs).Select(pair => (pair.First, pair.Second, 1.0)))));
    }

    protected override IEnumerable<(int First, int Second)> NearestPairs() =>
        Offsets(1).Where(offset => offset.Sum(Math.Abs) == 1).SelectMany(Pairs);

    /// <summary>Each coordinate's whole number of steps from the least, and the step, which is 0 if all are equal.</summary>
    private static (int[] Steps, double Spacing)? Axis(double[] coordinates)
    {
        double[] sorted = [.. coordinates.Order()];
        double extent = sorted[^1] - sorted[0];
        double[] gaps = [.. sorted.Skip(1).Zip(sorted, (next, last) => next - last).Where(gap => gap > 1e-9 * extent)];
        if (gaps.Length == 0)
            return (new int[coordinates.Length], 0);
        double least = gaps.Min(), count = gaps.Sum(gap => Math.Round(gap / least)), spacing = extent / count;
        double[] steps = Array.ConvertAll(coordinates, value => (value - sorted[0]) / spacing);
        return count < Topology.MaxVertices && Array.TrueForAll(steps, step => Math.Abs(step - Math.Round(step)) <= Slack)
            ? (Array.ConvertAll(steps, step => (int)Math.Round(step)), spacing)
            : null;
    }

    private IEnumerable<int[]> Offsets(int radius)
    {
        IEnumerable<int[]> offsets = [[]];
        foreach (int side in grid.Sides)
        {
            int back = Math.Min(radius, grid.Wraps ? (side - 1) / 2 : side - 1),
                forth = Math.Min(radius, grid.Wraps ? side / 2 : side - 1);
            offsets = offsets.SelectMany(start =>
                Enumerable.Range(-back, back + forth + 1).Select(step => (int[])[.. start, step]));
        }

        return offsets.Where(offset => offset.Any(step => step != 0));
    }

    /// <summary>The pairs at an offset that run from an earlier site to a later. Its opposite has the rest.</summary>
    private IEnumerable<(int First, int Second)> Pairs(int[] offset) =>
        Enumerable.Range(0, Count).Select(site => (First: site, Second: Shift(site, offset)))
            .Where(pair => pair.Second > pair.First);

    private int Shift(int site, int[] offset) =>
        grid.Shift(CellOf(site), offset) is >= 0 and int cell ? siteIn?[cell] ?? cell : -1;
}
