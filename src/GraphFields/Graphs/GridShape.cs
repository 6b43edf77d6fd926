using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A product of paths, or of cycles if it wraps. The last coordinate runs fastest.</summary>
internal sealed class GridShape
{
    private readonly int[] sides;
    private readonly bool wraps;

    public GridShape(ReadOnlySpan<int> sides, bool wraps)
    {
        if (sides.IsEmpty || sides.ContainsAnyInRange(int.MinValue, 0))
            throw new ArgumentOutOfRangeException(nameof(sides), "A grid needs at least one side, and each must be at least 1.");
        (this.sides, this.wraps) = (sides.ToArray(), wraps);
    }

    /// <summary>Whether it wraps and has an edge, so that all three operators are one circulant matrix.</summary>
    public bool IsTorus => wraps && sides.Any(side => side > 1);

    public bool Wraps => wraps;

    public ReadOnlySpan<int> Sides => sides;

    public int Size => sides.Aggregate(1, (product, side) => product * side);

    public int Dimension => sides.Length;

    /// <summary>The vertex furthest from the boundary.</summary>
    public int Middle => sides.Aggregate(0, (vertex, side) => (vertex * side) + (side / 2));

    public int[] Coordinates(int vertex)
    {
        var coordinates = new int[sides.Length];
        for (int axis = sides.Length - 1; axis >= 0; axis--)
            (vertex, coordinates[axis]) = Math.DivRem(vertex, sides[axis]);
        return coordinates;
    }

    /// <summary>The vertex at an offset from another; −1 if that lies beyond an edge.</summary>
    public int Shift(int vertex, ReadOnlySpan<int> offset)
    {
        int shifted = 0;
        for (int axis = sides.Length - 1, stride = 1; axis >= 0; stride *= sides[axis--])
        {
            (vertex, int at) = Math.DivRem(vertex, sides[axis]);
            at += offset[axis];
            if (at < 0 || at >= sides[axis])
            {
                if (!wraps)
                    return -1;
                at = ((at % sides[axis]) + sides[axis]) % sides[axis];
            }

            shifted += at * stride;
        }

        return shifted;
    }

    public Circulant ToCirculant() => new(sides);

    /// <summary>Whether the operator is a sum of its sides' own. A lattice's symmetric one is not.</summary>
    public bool HasEigenvalues(GraphOperator kind) => sides.Any(side => side > 1) && (wraps || kind != GraphOperator.Symmetric);

    /// <summary>
    /// The operator's eigenvalues: sums of its sides' own. A torus's are in the order of <see cref="Circulant"/>.
    /// </summary>
    public double[] Eigenvalues(GraphOperator kind)
    {
        double[] values = [0];
        foreach (int side in sides)
        {
            int degree = Math.Min(side - 1, 2);
            double[] own = [.. Enumerable.Range(0, side).Select(k => wraps ? degree * double.CosPi(2.0 * k / side)
                : kind == GraphOperator.Adjacency ? 2 * double.CosPi((k + 1.0) / (side + 1))
                : degree - 2 + (2 * double.CosPi((double)k / side)))];
            var sums = new double[values.Length * side];
            for (int i = 0; i < values.Length; i++)
                TensorPrimitives.Add(own, values[i], sums.AsSpan(i * side, side));
            values = sums;
        }

        TensorPrimitives.Divide(values, sides.Sum(side => Math.Min(side - 1, 2)), values);
        return values;
    }

    /// <summary>One vertex of each kind that a walk of that many hops can tell apart, and how many are of that kind.</summary>
    public (int Vertex, double Count)[] Representatives(int hops)
    {
        (int Vertex, double Count)[] kinds = [(0, 1)];
        foreach (int side in sides)
        {
            // A walk sees the degrees of the vertices that it reaches, so the interior begins one hop further in.
            int interior = wraps ? 0 : Math.Min(hops + 1, (side - 1) / 2);
            var longer = new (int, double)[kinds.Length * (interior + 1)];
            for (int i = 0; i < longer.Length; i++)
            {
                var ((vertex, count), at) = (kinds[i / (interior + 1)], i % (interior + 1));
                longer[i] = ((vertex * side) + at, count * (at < interior ? 2 : side - (2 * interior)));
            }

            kinds = longer;
        }

        return kinds;
    }

    public Topology ToTopology()
    {
        double vertices = 1, edges = 0;
        foreach (int side in sides)
            (vertices, edges) = (vertices * side, (edges * side) + (vertices * (IsCycle(side) ? side : side - 1)));
        Topology.RequireSize(vertices, edges);

        int count = (int)vertices, next = 0;
        int[] starts = HugePages.Unset<int>(count + 1), columns = HugePages.Unset<int>(count + (2 * (int)edges));
        starts[0] = 0;
        int[] coordinates = new int[sides.Length], strides = new int[sides.Length];
        for (int axis = sides.Length - 1, stride = 1; axis >= 0; stride *= sides[axis--])
            strides[axis] = stride;
        for (int vertex = 0; vertex < count; vertex++)
        {
            // The neighbours below, furthest first, and then those above. Only a step that wraps is out of order.
            bool hasWrapped = false;
            for (int axis = 0; axis < sides.Length; axis++)
            {
                if (coordinates[axis] > 0)
                    columns[next++] = vertex - strides[axis];
                else if (IsCycle(sides[axis]))
                    (columns[next++], hasWrapped) = (vertex + ((sides[axis] - 1) * strides[axis]), true);
            }

            columns[next++] = vertex;
            for (int axis = sides.Length - 1; axis >= 0; axis--)
            {
                if (coordinates[axis] < sides[axis] - 1)
                    columns[next++] = vertex + strides[axis];
                else if (IsCycle(sides[axis]))
                    (columns[next++], hasWrapped) = (vertex - ((sides[axis] - 1) * strides[axis]), true);
            }

            if (hasWrapped)
                Array.Sort(columns, starts[vertex], next - starts[vertex]);
            starts[vertex + 1] = next;
            for (int axis = sides.Length - 1; axis >= 0 && ++coordinates[axis] == sides[axis]; axis--)
                coordinates[axis] = 0;
        }

        return new Topology(new SparsePattern(starts, columns), EdgeColumns.Empty, new GraphRepairs(), this);
    }

    /// <summary>The ends of the unweighted operator's spectrum: sums of the factors' extreme eigenvalues.</summary>
    public (double Lowest, double Highest) SpectrumEnds(GraphOperator kind)
    {
        double maxDegree = sides.Sum(side => Math.Min(side - 1, 2));
        if (wraps)
        {
            // A torus is regular, so the three operators are one.
            return (sides.Sum(side => IsCycle(side) ? 2 * Math.Cos(2 * Math.PI * (side / 2) / side) : 1 - side) / maxDegree, 1);
        }

        double adjacency = sides.Sum(side => side == 1 ? 0 : 2 * Math.Cos(Math.PI / (side + 1))) / maxDegree;
        return kind switch
        {
            GraphOperator.Adjacency => (-adjacency, adjacency),
            GraphOperator.Laplacian => (1 - (sides.Sum(side => 2 + (2 * Math.Cos(Math.PI / side))) / maxDegree), 1),
            _ => (-1, 1),
        };
    }

    // Wrapping a side of 1 or 2 would only add a self loop or a parallel edge.
    private bool IsCycle(int side) => wraps && side > 2;
}
