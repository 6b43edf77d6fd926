using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphFields;

/// <summary>A coefficient on one sensor's value, some rows back.</summary>
internal readonly record struct LaggedTerm(int Source, int Lag, double Value);

/// <summary>A sparse linear map between series: y_i(t) = Σ value × x_source(t − lag), over row i's terms.</summary>
internal sealed class LaggedMatrix(LaggedTerm[][] rows)
{
    public LaggedTerm[][] Rows => rows;

    public int Size => rows.Length;

    public long TermCount { get; } = rows.Sum(row => (long)row.Length);

    /// <summary>The adjoint, whose lags look ahead. Each row's sources ascend.</summary>
    public LaggedMatrix Transposed => field ??= Transpose();

    /// <summary>The times that one pass over a row's terms serves.</summary>
    public static int Chunk<T>() => 8 * Vector<T>.Count;

    /// <summary>The terms, with those of one source and lag added up, and without zeros.</summary>
    public static LaggedTerm[] Merge(IEnumerable<LaggedTerm> terms)
    {
        List<LaggedTerm> merged = [];
        foreach (var term in terms.OrderBy(term => ((long)term.Source << 16) + term.Lag))
        {
            if (merged is [.., var last] && (last.Source, last.Lag) == (term.Source, term.Lag))
                merged[^1] = last with { Value = last.Value + term.Value };
            else
                merged.Add(term);
        }

        merged.RemoveAll(term => term.Value == 0);
        return [.. merged];
    }

    /// <summary>Row i at one time, where <paramref name="recent"/>[k] holds the values k + 1 rows back.</summary>
    public double Next(int i, double[][] recent)
    {
        double sum = 0;
        foreach (var (source, lag, value) in rows[i])
            sum += value * recent[lag - 1][source];
        return sum;
    }

    /// <summary>Row i of a product with a series without gaps, from the given time on; 0 before it.</summary>
    public void Multiply(int i, Series x, int first, Span<double> result)
    {
        result.Clear();
        foreach (var (source, lag, value) in rows[i])
            TensorPrimitives.MultiplyAdd(x[source][(first - lag)..^lag], value, result[first..], result[first..]);
    }

    /// <summary>Row i of a product, for a whole number of chunks.</summary>
    /// <param name="i">The row.</param>
    /// <param name="x">
    /// Sensor j's value at time t is at j × stride + margin + t, and the margin is at least every lag's size.
    /// </param>
    /// <param name="stride">The length of the result plus twice the margin.</param>
    /// <param name="result">Gets the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply<T>(int i, T[] x, int stride, Span<T> result)
        where T : unmanaged, IBinaryFloatingPointIeee754<T>
    {
        ref T start = ref x[(stride - result.Length) / 2];
        for (int time = 0; time + Chunk<T>() <= result.Length; time += Chunk<T>())
        {
            Vector<T> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            foreach (ref readonly var term in rows[i].AsSpan())
            {
                ref T from = ref Unsafe.Add(ref start, ((nint)term.Source * stride) + time - term.Lag);
                var value = new Vector<T>(T.CreateTruncating(term.Value));
                (a, b) = (Add(value, ref from, 0, a), Add(value, ref from, 1, b));
                (c, d) = (Add(value, ref from, 2, c), Add(value, ref from, 3, d));
                (e, f) = (Add(value, ref from, 4, e), Add(value, ref from, 5, f));
                (g, h) = (Add(value, ref from, 6, g), Add(value, ref from, 7, h));
            }

            var to = MemoryMarshal.Cast<T, Vector<T>>(result.Slice(time, Chunk<T>()));
            (to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7]) = (a, b, c, d, e, f, g, h);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Add<T>(Vector<T> value, ref T from, int place, Vector<T> sum)
    {
        var x = Vector.LoadUnsafe(ref from, (nuint)(place * Vector<T>.Count));
        return typeof(T) == typeof(float)
            ? Vector.MultiplyAddEstimate(value.As<T, float>(), x.As<T, float>(), sum.As<T, float>()).As<float, T>()
            : Vector.MultiplyAddEstimate(value.As<T, double>(), x.As<T, double>(), sum.As<T, double>()).As<double, T>();
    }

    private LaggedMatrix Transpose()
    {
        var columns = Array.ConvertAll(rows, _ => new List<LaggedTerm>());
        for (int i = 0; i < Size; i++)
        {
            foreach (var (source, lag, value) in rows[i])
                columns[source].Add(new(i, -lag, value));
        }

        return new(Array.ConvertAll(columns, column => column.ToArray()));
    }
}
