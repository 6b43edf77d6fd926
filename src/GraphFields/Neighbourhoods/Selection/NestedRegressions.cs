using System.Runtime.CompilerServices;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Gathers the regressions of nested neighbourhoods in one pass. A site goes to the largest neighbourhood that is read all round
/// it, and each neighbourhood then adds the sites of the larger ones.
/// </summary>
/// <param name="dimensions">The number of classes in each neighbourhood, ascending from 0.</param>
internal sealed class NestedRegressions(int[] dimensions)
{
    /// <summary>The rows in a block, which stays in the fastest cache.</summary>
    public const int Height = 128;

    private readonly UpperTriangle[] factors = Array.ConvertAll(dimensions, dimension => new UpperTriangle(dimension + 1));
    private readonly double[]?[] blocks = new double[dimensions.Length][];
    private readonly int[] waiting = new int[dimensions.Length];
    private readonly long[] counts = new long[dimensions.Length];

    /// <summary>Adds sites.</summary>
    /// <param name="sums">
    /// A column of <see cref="Height"/> for each class: its sum at each site, or NaN if a term is unread.
    /// </param>
    /// <param name="readings">The reading at each site, or NaN.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double[] sums, ReadOnlySpan<double> readings)
    {
        for (int site = 0; site < readings.Length; site++)
        {
            if (double.IsNaN(readings[site]))
                continue;
            int known = 0, model = dimensions.Length - 1;
            while (known < dimensions[^1] && !double.IsNaN(sums[(known * Height) + site]))
                known++;
            while (dimensions[model] > known)
                model--;
            var (block, row) = Next(model);
            for (int k = 0; k < dimensions[model]; k++)
                block[(k * Height) + row] = sums[(k * Height) + site];
            block[(dimensions[model] * Height) + row] = readings[site];
            counts[model]++;
        }
    }

    /// <summary>Takes over another's sites.</summary>
    public void Add(NestedRegressions other)
    {
        for (int model = 0; model < dimensions.Length; model++)
            Include(model, other.Flush(model), other.counts[model]);
    }

    /// <summary>Each neighbourhood's regression on all the sites that it can use. Nothing may be added afterwards.</summary>
    public Regression[] Finish()
    {
        for (int model = dimensions.Length - 1; model > 0; model--)
            Include(model - 1, Flush(model), counts[model]);
        return [.. counts.Select((count, model) => new Regression(Flush(model), count))];
    }

    // A factor's rows have the same sums of products as the sites that it stands for.
    private void Include(int model, UpperTriangle factor, long count)
    {
        counts[model] += count;
        for (int i = 0; i < factor.Size && count > 0; i++)
        {
            var (block, row) = Next(model);
            for (int k = 0; k <= dimensions[model]; k++)
                block[(k * Height) + row] = factor[i, k < dimensions[model] ? k : factor.Size - 1];
        }
    }

    private (double[] Block, int Row) Next(int model)
    {
        if (waiting[model] == Height)
            Flush(model);
        return (blocks[model] ??= new double[Height * factors[model].Size], waiting[model]++);
    }

    private UpperTriangle Flush(int model)
    {
        if (waiting[model] > 0)
            factors[model].Absorb(blocks[model]!, Height, waiting[model]);
        waiting[model] = 0;
        return factors[model];
    }
}
