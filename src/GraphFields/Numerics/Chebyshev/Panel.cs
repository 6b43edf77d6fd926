using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GraphFields.Numerics;

/// <summary>
/// Four vectors, interleaved, so that one pass over a sparse matrix multiplies them all, one in each SIMD lane.
/// </summary>
internal sealed class Panel
{
    public const int Width = 4;

    private readonly double[] storage;
    private readonly int offset;

    /// <summary>A panel of zeros.</summary>
    public Panel(int size)
    {
        // Pinned and aligned, so that no row straddles two cache lines.
        (Size, storage) = (size, HugePages.Zeros<double>((size + 1) * Width, pinned: true));
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & 31) / sizeof(double);
    }

    public int Size { get; }

    /// <summary>All the values, row after row.</summary>
    public Span<double> Values => storage.AsSpan(offset, Size * Width);

    public Span<Vector256<double>> Rows => MemoryMarshal.Cast<double, Vector256<double>>(Values);

    public ref double this[int row, int lane] => ref storage[offset + (row * Width) + lane];

    /// <summary>The number of panels that hold that many vectors.</summary>
    public static int Holding(int vectors) => (vectors + Width - 1) / Width;

    /// <summary>Writes values to one lane at the given rows, and leaves its other rows as they are.</summary>
    public void Scatter(int lane, ReadOnlySpan<int> rows, ReadOnlySpan<double> values)
    {
        var all = Values;
        for (int i = 0; i < rows.Length; i++)
            all[(rows[i] * Width) + lane] = values[i];
    }

    /// <summary>Copies the given rows of each lane to a column. The columns begin <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(ReadOnlySpan<int> rows, Span<double> columns, int stride)
    {
        var all = Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            var row = all[rows[i]];
            (columns[i], columns[i + stride]) = (row[0], row[1]);
            (columns[i + (2 * stride)], columns[i + (3 * stride)]) = (row[2], row[3]);
        }
    }

    /// <summary>
    /// Fills every lane with independent signs, times the square root of each row's weight (1 if there are none).
    /// </summary>
    public void FillWithSigns(Random random, double[]? weights = null)
    {
        var rows = Rows;
        var places = Vector256.Create(1L, 2, 4, 8);
        long bits = 0;
        for (int i = 0; i < rows.Length; i++, bits >>= Width)
        {
            if (i % 15 == 0)
                bits = random.NextInt64();
            var size = Vector256.Create(weights is null ? 1 : Math.Sqrt(weights[i]));
            rows[i] = Vector256.ConditionalSelect(
                Vector256.Equals(Vector256.Create(bits) & places, places).AsDouble(), size, -size);
        }
    }
}
