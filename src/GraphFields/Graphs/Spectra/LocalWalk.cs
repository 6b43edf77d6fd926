using System.Runtime.CompilerServices;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// T_k(W) times one vertex's unit vector, on <see cref="OperatorMatrix.Interval"/>. It touches only the k hops around the
/// vertex. One walk serves one thread, for many vertices in turn.
/// </summary>
internal sealed class LocalWalk(OperatorMatrix w)
{
    // One more than each vertex's place among those reached; 0 if it has not been reached.
    private readonly int[] places = new int[w.Size];
    private readonly List<int> hopEnds = [];
    private readonly Interval interval = w.Interval;
    private int[] vertices = new int[64];
    private double[] current = new double[64], previous = new double[64];
    private int count;

    /// <summary>k, the number of steps taken.</summary>
    public int Degree { get; private set; }

    /// <summary>The matrix entries visited since the start.</summary>
    public long Work { get; private set; }

    /// <summary>The vertices reached, nearest first.</summary>
    public ReadOnlySpan<int> Vertices => vertices.AsSpan(0, count);

    /// <summary>T_k(W)'s entries, in the order of <see cref="Vertices"/>.</summary>
    public ReadOnlySpan<double> Values => current.AsSpan(0, count);

    /// <summary>T_k(W)'s entry at a vertex.</summary>
    public double this[int vertex] => places[vertex] == 0 ? 0 : current[places[vertex] - 1];

    /// <summary>How many of the <see cref="Vertices"/> lie within that many hops.</summary>
    public int Within(int hops) => hopEnds[Math.Min(hops, hopEnds.Count - 1)];

    public void Start(int vertex)
    {
        for (int i = 0; i < count; i++)
            places[vertices[i]] = 0;
        (Degree, Work, count) = (0, 0, 1);
        (vertices[0], places[vertex], current[0], previous[0]) = (vertex, 1, 1, 0);
        hopEnds.Clear();
        hopEnds.Add(1);
    }

    /// <summary>Takes a step. Values beyond the given hops are left wrong, which saves work if they are never needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int hopsNeeded = int.MaxValue - 1)
    {
        int[] starts = w.Pattern.RowStarts, columns = w.Pattern.Columns;
        double[] gap = w.Gap;
        double factor = (Degree == 0 ? 1 : 2) / interval.HalfWidth, onSelf = factor * (1 - interval.Middle);
        int sources = Within(hopsNeeded + 1);
        for (int i = 0; i < sources; i++)
            previous[i] = (onSelf * current[i]) - previous[i];
        for (int i = 0; i < sources; i++)
        {
            int first = starts[vertices[i]], end = starts[vertices[i] + 1];
            if (count + end - first > vertices.Length)
                Grow(count + end - first);
            double weight = factor * current[i];
            for (int entry = first; entry < end; entry++)
            {
                ref int place = ref places[columns[entry]];
                if (place == 0)
                {
                    (vertices[count], current[count], previous[count]) = (columns[entry], 0, 0);
                    place = ++count;
                }

                previous[place - 1] -= weight * gap[entry];
            }

            Work += end - first;
        }

        (previous, current) = (current, previous);
        hopEnds.Add(count);
        Degree++;
    }

    /// <summary>The inner products of the last step's result with what it multiplied, and with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mixed, double Square) Products()
    {
        double mixed = 0, square = 0;
        for (int i = 0; i < count; i++)
            (mixed, square) = (mixed + (current[i] * previous[i]), square + (current[i] * current[i]));
        return (mixed, square);
    }

    private void Grow(int needed)
    {
        int size = Math.Max(needed, 2 * vertices.Length);
        Array.Resize(ref vertices, size);
        Array.Resize(ref current, size);
        Array.Resize(ref previous, size);
    }
}
