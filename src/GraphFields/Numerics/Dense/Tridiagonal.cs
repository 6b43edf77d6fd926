using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>Householder reduction of a symmetric matrix whose largest entry is near one.</summary>
internal static unsafe class Tridiagonal
{
    /// <summary>From this many rows up, a step is worth sharing between threads.</summary>
    private const int LongStep = 640;

    private const int Shares = 8;

    /// <summary>
    /// Finds T = QᵀAQ with Q = H₀H₁…, where H_j = I − v vᵀ, and leaves v below the diagonal in column j. Only the lower
    /// triangle is used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Reduce(Block matrix, double[] diagonal, double[] offDiagonal, Workers workers)
    {
        // A reflection changes A by −v wᵀ − w vᵀ. That is put off until the pass that multiplies by the next v, so the matrix
        // goes through the cache once a step.
        int size = matrix.Rows;
        fixed (double* space = new double[(2 + Shares) * size])
        {
            double* v = space, w = space + size, product = space + 2 * size;
            for (int step = 0; step < size; step++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                double* next = matrix.Column(step);
                for (int row = step; row < size; row++)
                    next[row] -= v[row] * w[step] + w[row] * v[step];
                diagonal[step] = next[step];
                int first = step + 1, length = size - first;
                if (length == 0)
                    break;

                offDiagonal[step] = MakeReflection(new Span<double>(next + first, length));
                if (length < LongStep)
                    UpdateAndMultiply(matrix, first, size, v, w, next, product);
                else
                    UpdateAndMultiplyInShares(matrix, first, v, w, next, product, workers);

                double half = 0;
                for (int row = first; row < size; row++)
                    half += 0.5 * product[row] * next[row];
                for (int row = first; row < size; row++)
                    w[row] = product[row] - half * next[row];
                v = next;
            }
        }
    }

    /// <summary>Replaces x by the v for which (I − v vᵀ)x is zero after its first entry, and returns that entry.</summary>
    private static double MakeReflection(Span<double> x)
    {
        double head = x[0], tail = 0;
        foreach (double entry in x[1..])
            tail += entry * entry;
        if (tail < 1e-200)
        {
            x.Clear();
            return head;
        }

        double norm = Math.CopySign(Math.Sqrt(head * head + tail), head);
        x[0] += norm;
        TensorPrimitives.Multiply(x, 1 / Math.Sqrt(norm * x[0]), x);
        return -norm;
    }

    /// <summary>
    /// Cuts the triangle into equal areas. Each has a product of its own, and these are added in a fixed order.
    /// </summary>
    private static void UpdateAndMultiplyInShares(
        Block matrix, int first, double* v, double* w, double* next, double* products, Workers workers)
    {
        int size = matrix.Rows;
        int Start(int share) => size - (int)((size - first) * Math.Sqrt(1 - (double)share / Shares));
        workers.For(Shares, share =>
            UpdateAndMultiply(matrix, Start(share), Start(share + 1), v, w, next, products + share * size));
        for (int share = 1; share < Shares; share++)
        {
            var total = new Span<double>(products + Start(share), size - Start(share));
            TensorPrimitives.Add(total, new Span<double>(products + share * size + Start(share), total.Length), total);
        }
    }

    /// <summary>Brings some columns up to date, and sets the product to their part of A times the next v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(Block matrix, int first, int end, double* v, double* w, double* next, double* product)
    {
        new Span<double>(product + first, matrix.Rows - first).Clear();
        for (int column = first; column < end; column++)
            UpdateColumn(matrix.Column(column), column, matrix.Rows, v, w, next, product);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateColumn(double* entries, nint column, nint size, double* v, double* w, double* next, double* product)
    {
        double minusV = -v[column], minusW = -w[column], weight = next[column];
        Vector<double> byW = new(minusW), byV = new(minusV), weights = new(weight), sums = default;
        nint row = size;
        while (row - Vector<double>.Count > column)
        {
            row -= Vector<double>.Count;
            Vector<double> updated = Vector.MultiplyAddEstimate(Vector.Load(v + row), byW, Vector.Load(entries + row));
            updated = Vector.MultiplyAddEstimate(Vector.Load(w + row), byV, updated);
            updated.Store(entries + row);
            Vector.MultiplyAddEstimate(updated, weights, Vector.Load(product + row)).Store(product + row);
            sums = Vector.MultiplyAddEstimate(updated, Vector.Load(next + row), sums);
        }

        double sum = Vector.Sum(sums);
        while (--row > column)
        {
            double updated = entries[row] += v[row] * minusW + w[row] * minusV;
            product[row] += updated * weight;
            sum += updated * next[row];
        }

        entries[column] -= 2 * minusV * minusW;
        product[column] += sum + entries[column] * weight;
    }
}
