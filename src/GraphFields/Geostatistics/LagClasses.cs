using System.Numerics;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Running sums of √|difference| over pairs of sites, in classes of distance of equal width.</summary>
internal sealed class LagClasses
{
    private readonly double maxLag;
    private readonly (double Roots, double Distances, long Pairs)[] sums;

    public LagClasses(double maxLag, int count)
    {
        if (!(maxLag > 0 && double.IsFinite(maxLag)))
            throw new GraphFieldsException(Invariant($"A variogram's largest lag must be finite and above zero, not {maxLag}."));
        if (count is < 1 or > 1_000_000)
            throw new GraphFieldsException(Invariant($"A variogram has from 1 to a million classes of distance, not {count}."));
        (this.maxLag, sums) = (maxLag, new (double, double, long)[count]);
    }

    /// <summary>Two readings of one place say nothing about distance, and are left out.</summary>
    public bool Holds(double distance) => distance > 0 && distance <= maxLag;

    public void Add(double distance, double roots, long pairs)
    {
        ref var sum = ref sums[Math.Clamp((int)Math.Ceiling(distance * sums.Length / maxLag) - 1, 0, sums.Length - 1)];
        sum = (sum.Roots + roots, sum.Distances + (pairs * distance), sum.Pairs + pairs);
    }

    /// <summary>Adds the pairs (first[i], second[i]) in which neither is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double distance, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var (roots, present) = (Vector<double>.Zero, Vector<long>.Zero);
        int i = 0;
        for (; i <= first.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var root = Vector.SquareRoot(Vector.Abs(new Vector<double>(first[i..]) - new Vector<double>(second[i..])));
            var isNumber = Vector.Equals(root, root);
            roots += Vector.ConditionalSelect(isNumber, root, Vector<double>.Zero);
            present -= isNumber;
        }

        var (total, pairs) = (Vector.Sum(roots), Vector.Sum(present));
        for (; i < first.Length; i++)
        {
            if (Math.Sqrt(Math.Abs(first[i] - second[i])) is var root and not double.NaN)
                (total, pairs) = (total + root, pairs + 1);
        }

        Add(distance, total, pairs);
    }

    /// <summary>2γ = (mean √|difference|)⁴ / (0.457 + 0.494/N), in each class that has a pair.</summary>
    public VariogramLag[] Estimates() =>
    [
        .. sums.Where(sum => sum.Pairs > 0).Select(sum => new VariogramLag(
            sum.Distances / sum.Pairs, Math.Pow(sum.Roots / sum.Pairs, 4) / (0.457 + (0.494 / sum.Pairs)) / 2, sum.Pairs)),
    ];
}
