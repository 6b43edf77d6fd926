using System.Runtime.CompilerServices;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A graph's intrinsic field, which sums to 0 on each connected part and whose variances there have a geometric mean of 1. Its
/// precision Q is singular, so one vertex of each part is grounded: with G the inverse of that matrix and H the removal of each
/// part's mean, the covariance is HGH. A vertex without neighbours has a variance of 1 and no constraint.
/// </summary>
internal sealed class IntrinsicField
{
    private static readonly ConditionalWeakTable<Topology, Once<IntrinsicField>> Known = [];

    private readonly SparseCholesky grounded;

    // The variance by which each vertex's part is divided.
    private readonly double[] divisors;

    private IntrinsicField(Topology graph, CancellationToken cancellation)
    {
        (Structure, Parts, PartSizes) = (graph.Hops[1], graph.ComponentLabels.ToArray(), new int[graph.ComponentCount]);
        Grounds = new int[PartSizes.Length];
        foreach (var (vertex, part) in Parts.Index())
            (Grounds[part], PartSizes[part]) = (PartSizes[part] == 0 ? vertex : Grounds[part], PartSizes[part] + 1);

        Precision = new double[Structure.Pattern.EntryCount];
        Array.Fill(Precision, -1);
        for (int vertex = 0; vertex < Size; vertex++)
            Precision[Structure.Diagonal[vertex]] = graph.Degree(vertex);
        double[] values = [.. Precision];
        Array.ForEach(Grounds, ground => values[Structure.Diagonal[ground]] += 1);
        grounded = SparseFactors.Factor(Structure, values, cancellation);

        Variances = UnscaledVariances(cancellation);
        double[] logs = Totals(Array.ConvertAll(Variances, Math.Log));
        divisors = Array.ConvertAll(Parts, part => Math.Exp(logs[part] / PartSizes[part]));
        for (int vertex = 0; vertex < Size; vertex++)
        {
            Variances[vertex] /= divisors[vertex];
            Loops.Scale(
                divisors[vertex], Precision.AsSpan(Structure.Pattern.RowStarts[vertex]..Structure.Pattern.RowStarts[vertex + 1]));
        }

        GroundedLogDeterminant = grounded.LogDeterminant + divisors.Sum(Math.Log);
    }

    public int Size => Parts.Length;

    public SparseStructure Structure { get; }

    /// <summary>Q, without its grounds.</summary>
    public double[] Precision { get; }

    /// <summary>Each vertex's connected part.</summary>
    public int[] Parts { get; }

    public int[] PartSizes { get; }

    /// <summary>The grounded vertex of each part.</summary>
    public int[] Grounds { get; }

    public double[] Variances { get; }

    /// <summary>log det G⁻¹.</summary>
    public double GroundedLogDeterminant { get; }

    /// <summary>It has no parameters, so a graph's is worked out once.</summary>
    public static IntrinsicField Of(Topology graph, CancellationToken cancellation) =>
        Known.GetValue(graph, _ => new()).Get(() => new(graph, cancellation));

    /// <summary>What grounding adds to the diagonal of Q in a part.</summary>
    public double GroundWeight(int part) => divisors[Grounds[part]];

    /// <summary>The sum over each part.</summary>
    public double[] Totals(ReadOnlySpan<double> x)
    {
        var totals = new double[PartSizes.Length];
        for (int vertex = 0; vertex < Size; vertex++)
            totals[Parts[vertex]] += x[vertex];
        return totals;
    }

    /// <summary>Replaces x by the covariance times x.</summary>
    public void Multiply(Span<double> x)
    {
        Centre(x);
        grounded.Solve(x);
        Centre(x);
        for (int vertex = 0; vertex < Size; vertex++)
            x[vertex] /= divisors[vertex];
    }

    /// <summary>Turns white noise into a draw.</summary>
    public void Colour(Span<double> z)
    {
        grounded.SolveSquareRoot(z);
        Centre(z);
        for (int vertex = 0; vertex < Size; vertex++)
            z[vertex] /= Math.Sqrt(divisors[vertex]);
    }

    private void Centre(Span<double> x)
    {
        double[] totals = Totals(x);
        for (int vertex = 0; vertex < Size; vertex++)
            x[vertex] -= PartSizes[Parts[vertex]] is > 1 and int size ? totals[Parts[vertex]] / size : 0;
    }

    /// <summary>(HGH)ᵢᵢ = Gᵢᵢ − 2(G1)ᵢ/n + 1ᵀG1/n².</summary>
    private double[] UnscaledVariances(CancellationToken cancellation)
    {
        double[] variances = grounded.InverseDiagonal(cancellation), sums = [.. Enumerable.Repeat(1.0, Size)];
        grounded.Solve(sums);
        double[] totals = Totals(sums);
        for (int vertex = 0; vertex < Size; vertex++)
        {
            if (PartSizes[Parts[vertex]] is > 1 and int size)
                variances[vertex] += ((totals[Parts[vertex]] / size) - (2 * sums[vertex])) / size;
        }

        return variances;
    }
}
