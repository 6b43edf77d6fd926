using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GraphFields.Numerics;

/// <summary>Replaces each lane of a panel by a matrix times it.</summary>
internal delegate void PanelMap(Panel x, CancellationToken cancellation);

/// <summary>Vector arithmetic on panels, lane by lane.</summary>
internal static class PanelOperations
{
    public static Panel Copy(this Panel x)
    {
        var copy = new Panel(x.Size);
        x.Values.CopyTo(copy.Values);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector256<double> Dot(this Panel x, Panel y)
    {
        Span<Vector256<double>> left = x.Rows, right = y.Rows;
        var sum = Vector256<double>.Zero;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>x ← keep·x + factor·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(this Panel x, Vector256<double> keep, Vector256<double> factor, Panel y)
    {
        Span<Vector256<double>> to = x.Rows, from = y.Rows;
        for (int i = 0; i < to.Length; i++)
            to[i] = (keep * to[i]) + (factor * from[i]);
    }

    /// <summary>x ← x + factor·y.</summary>
    public static void Add(this Panel x, Panel y, double factor = 1) =>
        x.Combine(Vector256<double>.One, Vector256.Create(factor), y);

    /// <summary>Multiplies each row by its factor; null leaves them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleRows(this Panel x, double[]? factors)
    {
        var rows = x.Rows;
        for (int i = 0; i < factors?.Length; i++)
            rows[i] *= factors[i];
    }

    /// <summary>A new panel of the given rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Pick(this Panel x, int[] rows)
    {
        var picked = new Panel(rows.Length);
        Span<Vector256<double>> from = x.Rows, to = picked.Rows;
        for (int i = 0; i < rows.Length; i++)
            to[i] = from[rows[i]];
        return picked;
    }

    /// <summary>A new panel of the given size, with x in the given rows and zeros elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Spread(this Panel x, int[] rows, int size)
    {
        var spread = new Panel(size);
        Span<Vector256<double>> from = x.Rows, to = spread.Rows;
        for (int i = 0; i < rows.Length; i++)
            to[rows[i]] = from[i];
        return spread;
    }

    /// <summary>Overwrites the first lanes with the columns of a column-major matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Load(this Panel x, ReadOnlySpan<double> columns)
    {
        for (int lane = 0, at = 0; at < columns.Length; lane++)
        {
            for (int i = 0; i < x.Size; i++)
                x[i, lane] = columns[at++];
        }

        return x;
    }

    /// <summary>Fills a column-major matrix from the first lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Store(this Panel x, Span<double> columns)
    {
        for (int lane = 0, at = 0; at < columns.Length; lane++)
        {
            for (int i = 0; i < x.Size; i++)
                columns[at++] = x[i, lane];
        }
    }

    /// <summary>Applies a linear map of column-major matrices, which is spared the last lanes if they are zero.</summary>
    public static void AsColumns(this Panel x, Action<double[], int> map)
    {
        var columns = new double[x.Size * Panel.Width];
        x.Store(columns);
        int used = (columns.AsSpan().LastIndexOfAnyExcept(0.0) + x.Size) / x.Size;
        if (used > 0)
            map(columns, used);
        x.Load(columns);
    }
}
