using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Sums each class of neighbours at every site of a grid. The grid is set in a frame, of NaN or on a torus of its far side, so
/// that an offset is one step through memory wherever it starts.
/// </summary>
internal sealed class WindowSums
{
    private const int Height = NestedRegressions.Height;

    // The sites are dealt into as many strands whatever the number of threads, which keeps the result the same.
    private const int Strands = 8;
    private const int LeastStrand = 1 << 15;

    private readonly OffsetClasses classes;
    private readonly int[][] steps;
    private readonly int margin;

    // For each framed cell, the vertex that it is, and the one whose reading it shows; −1 for none.
    private readonly int[] own = [0], shown = [0];

    public WindowSums(OffsetClasses classes)
    {
        this.classes = classes;
        int[] reach = classes.Reach(classes.Count), sides = classes.Grid.Sides.ToArray();
        MemoryBudget.Require(
            24 * sides.Select((side, axis) => side + (2.0 * reach[axis])).Aggregate((a, b) => a * b), "The selection",
            "Use a part of the grid.");
        for (int axis = 0; axis < sides.Length; axis++)
            (own, shown) =
                (Frame(own, sides[axis], reach[axis], wraps: false), Frame(shown, sides[axis], reach[axis], classes.Grid.Wraps));
        int Step(int[] offset) =>
            offset.Index().Aggregate(0, (step, axis) => (step * (sides[axis.Index] + (2 * reach[axis.Index]))) + axis.Item);
        (steps, margin) = ([.. classes.Classes.Select(members => Array.ConvertAll(members, Step))], Step(reach));
    }

    public Regression[] Regress(IEnumerable<double[]> rows, Workers workers)
    {
        int length = own.Length - (2 * margin), share = Math.Max(LeastStrand, (length / Strands) + 1);
        var strands = new NestedRegressions?[Strands];
        double[] readings = new double[own.Length], around = classes.Grid.Wraps ? new double[own.Length] : readings;
        foreach (double[] row in rows)
        {
            for (int cell = 0; cell < own.Length; cell++)
            {
                around[cell] = shown[cell] < 0 ? double.NaN : row[shown[cell]];
                readings[cell] = own[cell] < 0 ? double.NaN : around[cell];
            }

            workers.ForRanges(length, share, (first, count) =>
                Add(strands[first / share] ??= new(classes.Dimensions), readings, around, margin + first, count));
        }

        foreach (var strand in strands.Skip(1).OfType<NestedRegressions>())
            strands[0]!.Add(strand);
        return strands[0]!.Finish();
    }

    private static int[] Frame(int[] outer, int side, int reach, bool wraps)
    {
        var cells = new int[outer.Length * (side + (2 * reach))];
        int next = 0;
        foreach (int start in outer)
        {
            for (int at = -reach; at < side + reach; at++)
                cells[next++] = start < 0
                    ? -1
                    : at >= 0 && at < side ? (start * side) + at : wraps ? (start * side) + ((at + side) % side) : -1;
        }

        return cells;
    }

    private void Add(NestedRegressions regressions, double[] readings, double[] around, int first, int count)
    {
        var sums = new double[Height * steps.Length];
        for (int start = first; start < first + count; start += Height)
        {
            int length = Math.Min(Height, first + count - start);
            Array.Clear(sums);
            for (int k = 0; k < steps.Length; k++)
            {
                foreach (int step in steps[k])
                    Lanes.AddScaled(1, around.AsSpan(start + step, length), sums.AsSpan(k * Height, length));
            }

            regressions.Add(sums, readings.AsSpan(start, length));
        }
    }
}
