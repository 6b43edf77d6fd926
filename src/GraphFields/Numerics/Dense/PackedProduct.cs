using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// The managed matrix product, after Goto and van de Geijn: a slab of A is packed to stay in the second-level cache, and a
/// tile of C stays in registers. It is written on <see cref="Vector{T}"/>, so one kernel serves AVX2, NEON and SSE.
/// </summary>
[SkipLocalsInit]
internal static unsafe class PackedProduct
{
    // Two vectors by six columns is twelve sums, which with the operands fills the sixteen registers of AVX2.
    private const int TileColumns = 6;
    private const int SlabRows = 96;
    private const int SlabDepth = 256;
    private const int SlabColumns = 64 * TileColumns;
    private const int CacheLine = 64;

    [ThreadStatic]
    private static double[]? packingSpace;

    private static int TileRows => 2 * Vector<double>.Count;

    /// <summary>C ← α op(A) op(B) + β C, skipping the tiles above the diagonal if asked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(bool transposeA, bool transposeB, double alpha, Block a, Block b, double beta, Block c, bool lowerOnly)
    {
        int totalDepth = transposeA ? a.Rows : a.Columns;
        packingSpace ??= GC.AllocateUninitializedArray<double>((SlabRows + SlabColumns) * SlabDepth + CacheLine, pinned: true);
        double* packedA = (double*)(((nint)Unsafe.AsPointer(ref packingSpace[0]) + CacheLine - 1) & -CacheLine);
        double* packedB = packedA + SlabRows * SlabDepth;

        // B is read in place unless its steps are far apart and it is read often enough to repay a copy.
        bool packB = transposeB && c.Rows > SlabRows;
        nint stepOfB = packB ? TileColumns : transposeB ? b.Stride : 1;
        nint columnOfB = transposeB ? 1 : b.Stride;

        for (int left = 0; left < c.Columns; left += SlabColumns)
        {
            int right = Math.Min(left + SlabColumns, c.Columns);

            // An empty sum still takes one pass, to scale C.
            for (int start = 0; start == 0 || start < totalDepth; start += SlabDepth)
            {
                int depth = Math.Min(SlabDepth, totalDepth - start);
                double keep = start == 0 ? beta : 1;
                if (packB)
                    PackRight(b.Slice(left, start, right - left, depth), packedB);

                for (int top = lowerOnly ? left : 0; top < c.Rows; top += SlabRows)
                {
                    int bottom = Math.Min(top + SlabRows, c.Rows);
                    if (transposeA)
                        PackLeftTransposed(a.Slice(start, top, depth, bottom - top), packedA);
                    else
                        PackLeft(a.Slice(top, start, bottom - top, depth), packedA);

                    for (int column = left; column < right; column += TileColumns)
                    {
                        double* fromB = packB ? packedB + (column - left) * depth : b.Data + start * stepOfB + column * columnOfB;
                        int columns = Math.Min(TileColumns, right - column);
                        int row = lowerOnly && column > top ? column - (column - top) % TileRows : top;
                        for (; row < bottom; row += TileRows)
                        {
                            Tile(depth, packedA + (row - top) * depth, fromB, stepOfB, columnOfB, alpha, keep,
                                c.Column(column) + row, c.Stride, Math.Min(TileRows, bottom - row), columns);
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackLeft(Block a, double* packed)
    {
        int whole = a.Rows - a.Rows % TileRows;
        nint tileSize = TileRows * a.Columns;
        for (int step = 0; step < a.Columns; step++)
        {
            double* from = a.Column(step), to = packed + step * TileRows;
            for (int row = 0; row < whole; row += TileRows, to += tileSize)
            {
                Vector.Load(from + row).Store(to);
                Vector.Load(from + row + Vector<double>.Count).Store(to + Vector<double>.Count);
            }

            if (whole == a.Rows)
                continue;
            Vector<double>.Zero.Store(to);
            Vector<double>.Zero.Store(to + Vector<double>.Count);
            for (int row = whole; row < a.Rows; row++)
                *to++ = from[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackLeftTransposed(Block a, double* packed)
    {
        for (int first = 0; first < a.Columns; first += TileRows, packed += TileRows * a.Rows)
        {
            int count = Math.Min(TileRows, a.Columns - first);
            if (count < TileRows)
                new Span<double>(packed, TileRows * a.Rows).Clear();
            a.ColumnRange(first, count).TransposeTo(new Block(packed, count, a.Rows, TileRows));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackRight(Block b, double* packed)
    {
        int whole = b.Rows - b.Rows % TileColumns;
        nint tileSize = TileColumns * b.Columns;
        for (int step = 0; step < b.Columns; step++)
        {
            double* from = b.Column(step), to = packed + step * TileColumns;
            for (int row = 0; row < whole; row += TileColumns, to += tileSize)
                Unsafe.CopyBlockUnaligned(to, from + row, TileColumns * sizeof(double));
            for (int row = whole; row < b.Rows; row++)
                *to++ = from[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile(
        int depth, double* a, double* b, nint stepOfB, nint columnOfB, double alpha, double beta, double* c, nint stride,
        int rows, int columns)
    {
        // A narrow tile repeats its last column, so the loop has no cases and reads nothing outside B.
        nint last = (columns - 1) * columnOfB;
        nint at1 = Math.Min(columnOfB, last), at2 = Math.Min(2 * columnOfB, last), at3 = Math.Min(3 * columnOfB, last);
        nint at4 = Math.Min(4 * columnOfB, last);
        Vector<double> upper0 = default, upper1 = default, upper2 = default, upper3 = default, upper4 = default, upper5 = default;
        Vector<double> lower0 = default, lower1 = default, lower2 = default, lower3 = default, lower4 = default, lower5 = default;
        for (double* end = a + depth * TileRows; a < end; a += TileRows, b += stepOfB)
        {
            Vector<double> upper = Vector.Load(a), lower = Vector.Load(a + Vector<double>.Count);
            var factor = new Vector<double>(*b);
            upper0 = Vector.MultiplyAddEstimate(upper, factor, upper0);
            lower0 = Vector.MultiplyAddEstimate(lower, factor, lower0);
            factor = new Vector<double>(b[at1]);
            upper1 = Vector.MultiplyAddEstimate(upper, factor, upper1);
            lower1 = Vector.MultiplyAddEstimate(lower, factor, lower1);
            factor = new Vector<double>(b[at2]);
            upper2 = Vector.MultiplyAddEstimate(upper, factor, upper2);
            lower2 = Vector.MultiplyAddEstimate(lower, factor, lower2);
            factor = new Vector<double>(b[at3]);
            upper3 = Vector.MultiplyAddEstimate(upper, factor, upper3);
            lower3 = Vector.MultiplyAddEstimate(lower, factor, lower3);
            factor = new Vector<double>(b[at4]);
            upper4 = Vector.MultiplyAddEstimate(upper, factor, upper4);
            lower4 = Vector.MultiplyAddEstimate(lower, factor, lower4);
            factor = new Vector<double>(b[last]);
            upper5 = Vector.MultiplyAddEstimate(upper, factor, upper5);
            lower5 = Vector.MultiplyAddEstimate(lower, factor, lower5);
        }

        Store(upper0, lower0, alpha, beta, c, rows);
        if (columns > 1)
            Store(upper1, lower1, alpha, beta, c + stride, rows);
        if (columns > 2)
            Store(upper2, lower2, alpha, beta, c + 2 * stride, rows);
        if (columns > 3)
            Store(upper3, lower3, alpha, beta, c + 3 * stride, rows);
        if (columns > 4)
            Store(upper4, lower4, alpha, beta, c + 4 * stride, rows);
        if (columns > 5)
            Store(upper5, lower5, alpha, beta, c + 5 * stride, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> upper, Vector<double> lower, double alpha, double beta, double* c, int rows)
    {
        if (rows == TileRows)
        {
            upper *= alpha;
            lower *= alpha;
            if (beta != 0)
            {
                upper += Vector.Load(c) * beta;
                lower += Vector.Load(c + Vector<double>.Count) * beta;
            }

            upper.Store(c);
            lower.Store(c + Vector<double>.Count);
            return;
        }

        Unsafe.SkipInit(out InlineArray2<Vector<double>> spilled);
        double* sums = (double*)&spilled;
        (upper * alpha).Store(sums);
        (lower * alpha).Store(sums + Vector<double>.Count);
        for (int row = 0; row < rows; row++)
            c[row] = beta == 0 ? sums[row] : sums[row] + beta * c[row];
    }
}
