using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GraphFields.Numerics;

/// <summary>
/// The Chebyshev recurrence in W = I − U, for a sparse symmetric U, on an interval that holds W's spectrum. Each step is one
/// pass over memory, which multiplies a panel and does whatever else is needed with each row while it is in a register.
/// </summary>
/// <param name="pattern">Where U is not zero.</param>
/// <param name="gap">U's values.</param>
/// <param name="interval">The interval; X below is W with it mapped to [−1, 1].</param>
internal sealed class ChebyshevMatrix(SparsePattern pattern, double[] gap, Interval interval)
{
    /// <summary>The rows of one piece of work. It is fixed, so that sums do not depend on the number of threads.</summary>
    private const int PieceRows = 8192;

    /// <summary>Up to this size, threads are better spent on separate panels than on the rows of one.</summary>
    public const int SmallSize = 8 * PieceRows;

    /// <summary>What a pass does with each row.</summary>
    private interface IRowWork
    {
        /// <summary>Given the row of the multiplied panel and that of the recurrence's result, returns what to store.</summary>
        Vector256<double> Finish(nint row, Vector256<double> current, Vector256<double> next);
    }

    public int Size => pattern.Size;

    public Interval Interval => interval;

    /// <summary>The least traffic to and from memory in one step: the matrix, two panels read and one written.</summary>
    public double BytesPerStep => (12.0 * pattern.EntryCount) + ((4.0 + (3 * 8 * Panel.Width)) * Size);

    /// <summary>
    /// Runs a job for each of several panels, with threads on the jobs or within each, whichever suits the size.
    /// </summary>
    /// <param name="count">The number of jobs.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="run">Gets its number, a panel of zeros, a spare panel and the threads that it may use.</param>
    public void ForPanels(int count, Workers workers, Action<int, Panel, Panel, Workers> run)
    {
        var (outer, inner) = Size <= SmallSize && count > 1 ? (workers, workers.Alone) : (workers.Alone, workers);
        var panels = new Panel?[2 * outer.Count];
        outer.For(count, (job, worker) =>
        {
            panels[2 * worker]?.Values.Clear();
            run(job, panels[2 * worker] ??= new(Size), panels[(2 * worker) + 1] ??= new(Size), inner);
        });
    }

    /// <summary>Calls back with T_k(X) times the panel, for k from 0 to the degree. Both panels are overwritten.</summary>
    public void Walk(Panel start, Panel spare, int degree, Workers workers, Action<int, Panel> visit)
    {
        visit(0, start);
        for (int k = 1; k <= degree; k++)
        {
            Pass(start, spare, isFirst: k == 1, new Plain(), workers);
            (start, spare) = (spare, start);
            visit(k, start);
        }
    }

    /// <summary>aᵀT_k(X)b for the panel's lanes a and b and k up to an even degree. Both panels are overwritten.</summary>
    /// <returns>The moments of lanes a and b, at [a, b].</returns>
    /// <remarks>Each product gives two moments, since T_2k = 2T_k² − T_0 and T_2k+1 = 2T_k T_k+1 − T_1.</remarks>
    public double[,][] Moments(Panel start, Panel spare, int degree, Workers workers)
    {
        var moments = new double[Panel.Width, Panel.Width][];
        for (int a = 0; a < Panel.Width; a++)
        {
            for (int b = 0; b <= a; b++)
                moments[a, b] = moments[b, a] = new double[degree + 1];
        }

        for (int k = 1; 2 * k <= degree; k++)
        {
            var pieces = Pass(start, spare, isFirst: k == 1, new Products(), workers);
            if (k == 1)
                Record(moments, 0, Squares(start, workers));
            Record(moments, (2 * k) - 1, Array.ConvertAll(pieces, piece => piece.Mixed));
            Record(moments, 2 * k, Array.ConvertAll(pieces, piece => piece.Squares));
            (start, spare) = (spare, start);
        }

        return moments;
    }

    /// <summary>Replaces each lane x by Σ c_k T_k(X) x, by Clenshaw's recurrence. The spare panels are overwritten.</summary>
    /// <param name="series">One series for all lanes, or one for each.</param>
    /// <param name="x">The panel.</param>
    /// <param name="spare">Scratch.</param>
    /// <param name="otherSpare">More scratch.</param>
    /// <param name="workers">The threads.</param>
    public void Apply(double[][] series, Panel x, Panel spare, Panel otherSpare, Workers workers)
    {
        Vector256<double> Coefficient(int k)
        {
            double Lane(int lane) => series[lane % series.Length] is var own && k < own.Length ? own[k] : 0;
            return Vector256.Create(Lane(0), Lane(1), Lane(2), Lane(3));
        }

        int degree = series.Max(own => own.Length) - 1;
        var last = Coefficient(degree);
        Span<Vector256<double>> from = x.Rows, to = degree == 0 ? from : spare.Rows;
        for (int i = 0; i < from.Length; i++)
            to[i] = last * from[i];
        if (degree == 0)
            return;

        otherSpare.Values.Clear();
        for (int k = degree - 1; k >= 0; k--)
        {
            Pass(spare, otherSpare, k == 0 ? 1 : 2, keep: 1, new Adding(x, Coefficient(k)), workers);
            (spare, otherSpare) = (otherSpare, spare);
        }

        spare.Values.CopyTo(x.Values);
    }

    private static void Record(double[,][] moments, int k, LaneProducts[] pieces)
    {
        for (int shift = 0; shift <= 2; shift++)
        {
            var sum = Vector256<double>.Zero;
            foreach (var piece in pieces)
                sum += shift == 0 ? piece.Same : shift == 1 ? piece.Adjacent : piece.Opposite;
            for (int lane = 0; lane < (shift == 2 ? 2 : Panel.Width); lane++)
            {
                double[] own = moments[lane, (lane + shift) % Panel.Width];
                own[k] = k < 2 ? sum[lane] : (2 * sum[lane]) - own[k % 2];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static LaneProducts Squares(ReadOnlySpan<Vector256<double>> rows)
    {
        LaneProducts sums = default;
        foreach (var row in rows)
            sums.Add(row, row);
        return sums;
    }

    private LaneProducts[] Squares(Panel panel, Workers workers)
    {
        var pieces = new LaneProducts[(Size + PieceRows - 1) / PieceRows];
        workers.ForRanges(Size, PieceRows, (first, count) => pieces[first / PieceRows] = Squares(panel.Rows.Slice(first, count)));
        return pieces;
    }

    /// <summary>T_1 = X T_0, and T_k+1 = 2X T_k − T_k−1 in the place of T_k−1.</summary>
    private TWork[] Pass<TWork>(Panel current, Panel other, bool isFirst, TWork work, Workers workers)
        where TWork : struct, IRowWork => Pass(current, other, isFirst ? 1 : 2, isFirst ? 0 : 1, work, workers);

    /// <summary>other = factor·X·current − keep·other, where keep is 0 or 1. Returns each piece's work, as it ended.</summary>
    private TWork[] Pass<TWork>(Panel current, Panel other, double factor, int keep, TWork work, Workers workers)
        where TWork : struct, IRowWork
    {
        if (current.Size != Size || other.Size != Size || current == other)
            throw new ArgumentException("A pass needs two panels of the matrix's size.");
        var pieces = new TWork[(Size + PieceRows - 1) / PieceRows];
        workers.ForRanges(Size, PieceRows, (first, count) =>
            pieces[first / PieceRows] = Rows(current, other, first, first + count, factor, keep, work));
        return pieces;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TWork Rows<TWork>(Panel current, Panel other, nint first, nint end, double factor, int keep, TWork start)
        where TWork : struct, IRowWork
    {
        ref var from = ref MemoryMarshal.GetReference(current.Rows);
        ref var to = ref MemoryMarshal.GetReference(other.Rows);
        ref int starts = ref MemoryMarshal.GetArrayDataReference(pattern.RowStarts);
        ref int columns = ref MemoryMarshal.GetArrayDataReference(pattern.Columns);
        ref double values = ref MemoryMarshal.GetArrayDataReference(gap);
        Vector256<double> onGap = Vector256.Create(-factor / interval.HalfWidth),
            onSelf = Vector256.Create(factor * (1 - interval.Middle) / interval.HalfWidth),
            kept = Vector256.Create(-(long)keep).AsDouble();
        var work = start;
        nint entry = Unsafe.Add(ref starts, first);
        for (nint row = first; row < end; row++)
        {
            var sum = Vector256<double>.Zero;
            for (nint last = Unsafe.Add(ref starts, row + 1); entry < last; entry++)
            {
                sum = Vector256.MultiplyAddEstimate(
                    Vector256.Create(Unsafe.Add(ref values, entry)), Unsafe.Add(ref from, Unsafe.Add(ref columns, entry)), sum);
            }

            var own = Unsafe.Add(ref from, row);
            var rest = (onSelf * own) - (kept & Unsafe.Add(ref to, row));
            Unsafe.Add(ref to, row) = work.Finish(row, own, Vector256.MultiplyAddEstimate(onGap, sum, rest));
        }

        return work;
    }

    /// <summary>
    /// Sums of a's lanes times b's: the same lane, the next one round, and the one after. Symmetry gives the rest.
    /// </summary>
    private struct LaneProducts
    {
        public Vector256<double> Same, Adjacent, Opposite;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<double> a, Vector256<double> b)
        {
            Same = Vector256.MultiplyAddEstimate(a, b, Same);
            Adjacent = Vector256.MultiplyAddEstimate(a, Vector256.Shuffle(b, Vector256.Create(1L, 2, 3, 0)), Adjacent);
            Opposite = Vector256.MultiplyAddEstimate(a, Vector256.Shuffle(b, Vector256.Create(2L, 3, 0, 1)), Opposite);
        }
    }

    private readonly struct Plain : IRowWork
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Finish(nint row, Vector256<double> current, Vector256<double> next) => next;
    }

    private struct Products : IRowWork
    {
        public LaneProducts Mixed, Squares;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Finish(nint row, Vector256<double> current, Vector256<double> next)
        {
            Mixed.Add(current, next);
            Squares.Add(next, next);
            return next;
        }
    }

    /// <summary>Adds a multiple of a panel, which is pinned and outlives the pass.</summary>
    private readonly unsafe struct Adding(Panel source, Vector256<double> factor) : IRowWork
    {
        private readonly Vector256<double>* rows = (Vector256<double>*)Unsafe.AsPointer(ref source[0, 0]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Finish(nint row, Vector256<double> current, Vector256<double> next) =>
            Vector256.MultiplyAddEstimate(factor, rows[row], next);
    }
}
