namespace GraphFields;

/// <summary>A k-d tree, which finds a point's nearest others in about log n steps. Points are known by their positions.</summary>
internal sealed class PointTree
{
    /// <summary>Scanning this many points is quicker than descending further.</summary>
    private const int LeafSize = 12;

    /// <summary>Squared distances within this factor are ties, so that rounding does not break the symmetry of a grid.</summary>
    private const double TieFactor = 1 + 1e-6;

    /// <summary>The group of a box whose points belong to several.</summary>
    private const int Mixed = -1;

    private readonly SpacePoint[] points;

    /// <summary>The points' positions, arranged so that each box holds a run of them.</summary>
    private readonly int[] order;

    /// <summary>The root is first, and a box comes before its halves.</summary>
    private readonly List<Box> boxes = [];

    public PointTree(SpacePoint[] points, CancellationToken cancellation = default)
    {
        this.points = points;
        order = [.. Enumerable.Range(0, points.Length)];

        // Sorting once along each axis, and keeping those orders through the splits, takes n log n whatever the points.
        int[][] sorted = [order, [.. order], [.. order]];
        foreach (var (axis, positions) in sorted.Index())
            Array.Sort(Array.ConvertAll(points, point => point.Along(axis)), positions);
        if (points.Length > 0)
            AddBox(0, points.Length, new(sorted, new bool[points.Length], new int[points.Length]), cancellation);
    }

    /// <summary>Each point with each of its nearest others, and with all that tie with the last of them.</summary>
    public IEnumerable<(int Point, int Neighbour)> Nearest(int count)
    {
        var search = new NearestSearch(this, count);
        foreach (int point in order)
        {
            foreach (var (neighbour, _) in search.Around(point))
                yield return (point, neighbour);
        }
    }

    /// <summary>The shortest link from each group to another, as one round of Borůvka's algorithm needs them.</summary>
    /// <param name="groups">Each point's group, from 0. There are at least two.</param>
    /// <param name="skipped">A group that needs no link of its own.</param>
    /// <param name="cancellation">Stops the search.</param>
    public IEnumerable<Link> ShortestLinks(int[] groups, int skipped, CancellationToken cancellation)
    {
        int[] boxGroups = GroupsOfBoxes(groups);
        Dictionary<int, Link> shortest = [];
        foreach (int point in order.Where(point => groups[point] != skipped))
        {
            cancellation.ThrowIfCancellationRequested();
            var link = shortest.GetValueOrDefault(groups[point], new(double.PositiveInfinity, -1, -1));
            Shorten(ref link, point, 0, groups, boxGroups);
            shortest[groups[point]] = link;
        }

        return shortest.Values;
    }

    private int AddBox(int start, int end, Workspace work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int[][] sorted = work.Sorted;
        SpacePoint Corner(int at) => new(points[sorted[0][at]].X, points[sorted[1][at]].Y, points[sorted[2][at]].Z);
        var box = new Box(Corner(start), Corner(end - 1), start, end);
        int number = boxes.Count;
        boxes.Add(box);
        if (end - start <= LeafSize)
            return number;

        int widest = Enumerable.Range(0, sorted.Length).MaxBy(axis => box.High.Along(axis) - box.Low.Along(axis));
        int middle = start + ((end - start) / 2);
        for (int i = start; i < end; i++)
            work.IsLow[sorted[widest][i]] = i < middle;
        foreach (int[] positions in sorted)
        {
            for (int i = start, low = start, high = middle; i < end; i++)
                work.Spare[work.IsLow[positions[i]] ? low++ : high++] = positions[i];
            Array.Copy(work.Spare, start, positions, start, end - start);
        }

        boxes[number] = box with
        {
            FirstHalf = AddBox(start, middle, work, cancellation),
            SecondHalf = AddBox(middle, end, work, cancellation),
        };
        return number;
    }

    private (int Nearer, int Further) Halves(Box box, SpacePoint point) =>
        boxes[box.FirstHalf].SquaredDistance(point) <= boxes[box.SecondHalf].SquaredDistance(point)
            ? (box.FirstHalf, box.SecondHalf)
            : (box.SecondHalf, box.FirstHalf);

    private int[] GroupsOfBoxes(int[] groups)
    {
        var result = new int[boxes.Count];
        for (int number = boxes.Count - 1; number >= 0; number--)
        {
            var box = boxes[number];
            int group = groups[order[box.Start]];
            bool isPure = box.IsLeaf
                ? order[box.Start..box.End].All(point => groups[point] == group)
                : result[box.FirstHalf] == group && result[box.SecondHalf] == group;
            result[number] = isPure ? group : Mixed;
        }

        return result;
    }

    private void Shorten(ref Link link, int point, int number, int[] groups, int[] boxGroups)
    {
        var box = boxes[number];
        if (boxGroups[number] == groups[point] || box.SquaredDistance(points[point]) > link.SquaredLength)
            return;
        if (!box.IsLeaf)
        {
            var (nearer, further) = Halves(box, points[point]);
            Shorten(ref link, point, nearer, groups, boxGroups);
            Shorten(ref link, point, further, groups, boxGroups);
            return;
        }

        foreach (int other in order.AsSpan(box.Start..box.End))
        {
            var rival = new Link(points[point].SquaredDistance(points[other]), Math.Min(point, other), Math.Max(point, other));
            if (groups[other] != groups[point] && rival.IsBefore(link))
                link = rival;
        }
    }

    /// <summary>Two points, the earlier first.</summary>
    public readonly record struct Link(double SquaredLength, int First, int Second)
    {
        /// <summary>One order for links of equal length keeps the groups' choices from closing a cycle.</summary>
        public bool IsBefore(Link other) => SquaredLength != other.SquaredLength
            ? SquaredLength < other.SquaredLength
            : (First, Second).CompareTo((other.First, other.Second)) < 0;
    }

    private readonly record struct Box(SpacePoint Low, SpacePoint High, int Start, int End, int FirstHalf = 0, int SecondHalf = 0)
    {
        public bool IsLeaf => FirstHalf == 0;

        public double SquaredDistance(SpacePoint point) => point.SquaredDistance(
            new(Math.Clamp(point.X, Low.X, High.X), Math.Clamp(point.Y, Low.Y, High.Y), Math.Clamp(point.Z, Low.Z, High.Z)));
    }

    private sealed record Workspace(int[][] Sorted, bool[] IsLow, int[] Spare);

    /// <summary>Keeps its buffers from one point to the next.</summary>
    private sealed class NearestSearch(PointTree tree, int count)
    {
        private readonly List<(int Point, double SquaredDistance)> found = [];

        /// <summary>The least squared distances so far, with the greatest of them on top.</summary>
        private readonly PriorityQueue<double, double> least = new();

        private double Reach => least.Count < count ? double.PositiveInfinity : TieFactor * least.Peek();

        public List<(int Point, double SquaredDistance)> Around(int point)
        {
            found.Clear();
            least.Clear();
            Visit(0, point);
            found.RemoveAll(other => other.SquaredDistance > Reach);
            return found;
        }

        private void Visit(int number, int point)
        {
            var (box, centre) = (tree.boxes[number], tree.points[point]);
            if (box.SquaredDistance(centre) > Reach)
                return;
            if (!box.IsLeaf)
            {
                var (nearer, further) = tree.Halves(box, centre);
                Visit(nearer, point);
                Visit(further, point);
                return;
            }

            foreach (int other in tree.order.AsSpan(box.Start..box.End))
            {
                double squared = centre.SquaredDistance(tree.points[other]);
                if (other == point || squared > Reach)
                    continue;
                found.Add((other, squared));
                if (least.Count < count)
                    least.Enqueue(squared, -squared);
                else
                    least.EnqueueDequeue(squared, -squared);
            }
        }
    }
}
