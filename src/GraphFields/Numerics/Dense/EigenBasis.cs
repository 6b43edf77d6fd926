using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// The product of an eigensolver's reflections and rotations. They act on each row separately, so the matrix is stored as
/// bands of four vectors' worth of rows: a band stays in one core's cache while many rotations pass over it.
/// </summary>
internal sealed unsafe class EigenBasis(int size, Workers workers) : IDisposable
{
    private const int SweepsPerBatch = 32;

    private readonly NativeBuffer storage = new((long)(size + BandRows) * size);
    private readonly Rotation[] rotations = new Rotation[SweepsPerBatch * size];
    private readonly List<(int First, int Last)> sweeps = [];
    private int rotationCount;

    private static int BandRows => 4 * Vector<double>.Count;

    private int BandCount => (size + BandRows - 1) / BandRows;

    /// <summary>Sets the basis to the Q of <see cref="Tridiagonal.Reduce"/>.</summary>
    public void StartFrom(Block reflections) => workers.For(BandCount, band =>
    {
        var rows = new Block((double*)Band(band), BandRows, size);
        rows.Clear();
        for (int row = band * BandRows; row < Math.Min(size, (band + 1) * BandRows); row++)
            rows[row % BandRows, row] = 1;
        Reflect(Band(band), reflections);
    });

    /// <summary>Returns room for the rotations of columns (last − 1, last), and so on down to (first, first + 1).</summary>
    public Span<Rotation> AddSweep(int first, int last)
    {
        if (rotationCount + last - first > rotations.Length)
            Flush();
        sweeps.Add((first, last));
        rotationCount += last - first;
        return rotations.AsSpan(rotationCount - (last - first), last - first);
    }

    /// <summary>Applies the sweeps added so far.</summary>
    public void Flush()
    {
        workers.For(BandCount, band =>
        {
            int done = 0;
            foreach ((int first, int last) in sweeps)
            {
                Rotate(Band(band) + 4 * last, rotations.AsSpan(done, last - first));
                done += last - first;
            }
        });
        sweeps.Clear();
        rotationCount = 0;
    }

    public void CopyColumns(int[] order, Span<double> matrix)
    {
        for (int top = 0; top < size; top += BandRows)
        {
            for (int column = 0; column < size; column++)
            {
                new Span<double>(Band(top / BandRows) + 4 * order[column], Math.Min(BandRows, size - top))
                    .CopyTo(matrix[(column * size + top)..]);
            }
        }
    }

    public void Dispose() => storage.Dispose();

    /// <summary>X ← X − (X v) vᵀ for each v in turn. The pass that applies one also forms X v for the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reflect(Vector<double>* band, Block reflections)
    {
        // The last reflection has nothing to clear, so it is the identity, and no pass is left over for it.
        Vector<double> image0 = default, image1 = default, image2 = default, image3 = default;
        for (int step = 0; step < reflections.Columns - 1; step++)
        {
            // Before the first step the images are zero, so any v will do.
            double* v = reflections.Column(Math.Max(step - 1, 0)), next = reflections.Column(step);
            Vector<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            Vector<double>* column = band + 4 * step;
            for (nint index = step; index < reflections.Rows; index++, column += 4)
            {
                Vector<double> weight = new(-v[index]), nextWeight = index > step ? new(next[index]) : default;
                sum0 = Vector.MultiplyAddEstimate(AddTo(column, image0, weight), nextWeight, sum0);
                sum1 = Vector.MultiplyAddEstimate(AddTo(column + 1, image1, weight), nextWeight, sum1);
                sum2 = Vector.MultiplyAddEstimate(AddTo(column + 2, image2, weight), nextWeight, sum2);
                sum3 = Vector.MultiplyAddEstimate(AddTo(column + 3, image3, weight), nextWeight, sum3);
            }

            (image0, image1, image2, image3) = (sum0, sum1, sum2, sum3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> AddTo(Vector<double>* target, Vector<double> image, Vector<double> weight)
    {
        Vector<double> updated = Vector.MultiplyAddEstimate(image, weight, *target);
        *target = updated;
        return updated;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(Vector<double>* column, ReadOnlySpan<Rotation> sweep)
    {
        // Successive rotations share a column, which is carried in registers.
        Vector<double> carried0 = column[0], carried1 = column[1], carried2 = column[2], carried3 = column[3];
        foreach (ref readonly Rotation rotation in sweep)
        {
            Vector<double> cosine = new(rotation.Cosine), sine = new(rotation.Sine), minusSine = -sine;
            column -= 4;
            carried0 = RotatePair(column, carried0, cosine, sine, minusSine);
            carried1 = RotatePair(column + 1, carried1, cosine, sine, minusSine);
            carried2 = RotatePair(column + 2, carried2, cosine, sine, minusSine);
            carried3 = RotatePair(column + 3, carried3, cosine, sine, minusSine);
        }

        column[0] = carried0;
        column[1] = carried1;
        column[2] = carried2;
        column[3] = carried3;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> RotatePair(
        Vector<double>* left, Vector<double> right, Vector<double> cosine, Vector<double> sine, Vector<double> minusSine)
    {
        Vector<double> entries = *left;
        left[4] = Vector.MultiplyAddEstimate(right, cosine, entries * sine);
        return Vector.MultiplyAddEstimate(right, minusSine, entries * cosine);
    }

    private Vector<double>* Band(int band) => (Vector<double>*)(storage.Data + (long)band * BandRows * size);

    public readonly record struct Rotation(double Cosine, double Sine);
}
