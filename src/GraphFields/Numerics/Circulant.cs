using System.Numerics;

namespace GraphFields.Numerics;

/// <summary>
/// Symmetric matrices that commute with the shifts of a torus. Each is given by its eigenvalues, one for each frequency, in the
/// same order as the sites: the last coordinate runs fastest.
/// </summary>
internal sealed class Circulant(int[] sides)
{
    /// <summary>About how many values one piece of work transforms.</summary>
    private const int PieceSize = 1 << 15;

    private static readonly RecentValues<int, FourierPlan> Plans = new(capacity: 8);

    public int Size { get; } = sides.Aggregate(1, (product, side) => product * side);

    /// <summary>Replaces x by the matrix times x.</summary>
    public void Multiply(double[] eigenvalues, Span<double> x)
    {
        var values = new Complex[Size];
        for (int i = 0; i < Size; i++)
            values[i] = x[i];
        Multiply(eigenvalues, values, new Workers(Environment.ProcessorCount, CancellationToken.None));
        for (int i = 0; i < Size; i++)
            x[i] = values[i].Real;
    }

    /// <summary>Multiplies each lane. The matrix is real, so two lanes travel as one complex vector.</summary>
    public void Multiply(double[] eigenvalues, Panel x, Workers workers)
    {
        var values = new Complex[Size];
        for (int lane = 0; lane < Panel.Width; lane += 2)
        {
            for (int i = 0; i < Size; i++)
                values[i] = new(x[i, lane], x[i, lane + 1]);
            if (Array.TrueForAll(values, value => value == Complex.Zero))
                continue;
            Multiply(eigenvalues, values, workers);
            for (int i = 0; i < Size; i++)
                (x[i, lane], x[i, lane + 1]) = (values[i].Real, values[i].Imaginary);
        }
    }

    /// <summary>The matrix's first column, which holds every entry; see <see cref="Offset"/>.</summary>
    public double[] FirstColumn(double[] eigenvalues)
    {
        var column = new double[Size];
        column[0] = 1;
        Multiply(eigenvalues, column);
        return column;
    }

    /// <summary>Where the entry (row, column) stands in the first column.</summary>
    public int Offset(int row, int column)
    {
        int offset = 0;
        for (int axis = sides.Length - 1, stride = 1; axis >= 0; stride *= sides[axis--])
        {
            (row, int at) = Math.DivRem(row, sides[axis]);
            (column, int from) = Math.DivRem(column, sides[axis]);
            offset += stride * (at >= from ? at - from : at - from + sides[axis]);
        }

        return offset;
    }

    // The inverse transform is the forward one between two conjugations.
    private void Multiply(double[] eigenvalues, Complex[] values, Workers workers)
    {
        Transform(values, workers);
        for (int i = 0; i < Size; i++)
            values[i] = Complex.Conjugate(values[i]) * (eigenvalues[i] / Size);
        Transform(values, workers);
        for (int i = 0; i < Size; i++)
            values[i] = Complex.Conjugate(values[i]);
    }

    /// <summary>Replaces the values by their unscaled Fourier transform.</summary>
    public void Transform(Complex[] values, Workers workers)
    {
        for (int axis = sides.Length - 1, stride = 1; axis >= 0; stride *= sides[axis--])
        {
            var (side, step, plan) = (sides[axis], stride, Plans.Get(sides[axis], length => new(length)));
            workers.ForRanges(Size / side, Math.Max(1, PieceSize / side), (first, count) =>
            {
                Complex[] line = new Complex[side], scratch = new Complex[plan.ScratchLength];
                for (int index = first; index < first + count; index++)
                {
                    int start = (index / step * step * side) + (index % step);
                    for (int i = 0; i < side; i++)
                        line[i] = values[start + (i * step)];
                    plan.Transform(line, scratch);
                    for (int i = 0; i < side; i++)
                        values[start + (i * step)] = line[i];
                }
            });
        }
    }
}
