using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// The managed eigensolver: Householder reduction to a tridiagonal matrix, then implicit QL steps. The eigenvectors are a
/// product of reflections and rotations, so they are orthogonal however the eigenvalues cluster.
/// </summary>
internal static unsafe class SymmetricEigen
{
    private const int StepsPerValue = 60;
    private const double Roundoff = 1.0 / (1L << 53);

    /// <inheritdoc cref="DenseKernels.Diagonalise"/>
    public static void Run(Span<double> matrix, Span<double> values, Workers workers)
    {
        int size = values.Length;

        // Scaling by a power of two is exact, and keeps squares from overflowing or vanishing.
        double largest = Largest(matrix);
        int exponent = largest == 0 ? 0 : Math.Clamp(Math.ILogB(largest), -1000, 1000);
        TensorPrimitives.Multiply(matrix, Math.ScaleB(1, -exponent), matrix);

        double[] diagonal = new double[size], offDiagonal = new double[size];
        using var basis = new EigenBasis(size, size < 128 ? workers.Alone : workers);
        fixed (double* entries = matrix)
        {
            var reflections = new Block(entries, size, size);
            Tridiagonal.Reduce(reflections, diagonal, offDiagonal, workers);
            basis.StartFrom(reflections);
        }

        Iterate(diagonal, offDiagonal, basis);
        basis.Flush();

        int[] order = [.. Enumerable.Range(0, size)];
        Array.Sort(diagonal, order);
        TensorPrimitives.Multiply(diagonal, Math.ScaleB(1, exponent), values);
        basis.CopyColumns(order, matrix);
    }

    private static double Largest(ReadOnlySpan<double> entries) => Math.Abs(TensorPrimitives.MaxMagnitude(entries));

    private static void Iterate(double[] diagonal, double[] offDiagonal, EigenBasis basis)
    {
        // Measured against the whole matrix, since the reduction has already made errors of that size.
        int size = diagonal.Length;
        double negligible = Roundoff * (Largest(diagonal) + Largest(offDiagonal));
        long stepsLeft = (long)StepsPerValue * size;
        for (int first = 0; first < size;)
        {
            int last = first;
            while (last < size - 1 && Math.Abs(offDiagonal[last]) > negligible)
                last++;
            if (last == first)
                first++;
            else if (stepsLeft-- > 0)
                Step(diagonal, offDiagonal, first, last, basis.AddSweep(first, last));
            else
                throw new GraphFieldsException("The eigenvalues did not converge. Install OpenBLAS to use its solver.");
        }
    }

    /// <summary>One QL step with Wilkinson's shift, which chases a bulge from the last row of a block up to its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(double[] diagonal, double[] offDiagonal, int first, int last, Span<EigenBasis.Rotation> rotations)
    {
        double gap = (diagonal[first + 1] - diagonal[first]) / (2 * offDiagonal[first]);
        double shift = diagonal[first] - offDiagonal[first] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
        double pivot = diagonal[last] - shift, sine = 1, cosine = 1, moved = 0;
        for (int row = last - 1; row >= first; row--)
        {
            double bulge = sine * offDiagonal[row], coupling = cosine * offDiagonal[row];
            double length = Math.Sqrt(bulge * bulge + pivot * pivot);
            if (length < 1e-140)
                length = double.Hypot(bulge, pivot);
            offDiagonal[row + 1] = length;
            (sine, cosine) = length == 0 ? (0, 1) : (bulge / length, pivot / length);
            double below = diagonal[row + 1] - moved;
            double mixed = (diagonal[row] - below) * sine + 2 * cosine * coupling;
            moved = sine * mixed;
            diagonal[row + 1] = below + moved;
            pivot = cosine * mixed - coupling;
            rotations[last - 1 - row] = new EigenBasis.Rotation(cosine, sine);
        }

        diagonal[first] -= moved;
        offDiagonal[first] = pivot;
        offDiagonal[last] = 0;
    }
}
