using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace GraphFields.Numerics;

/// <summary>
/// Symmetric matrices that commute with the shifts of a torus. Each is given by its eigenvalues, one for each frequency, in the
/// same order as the sites: the last coordinate runs fastest.
/// </summary>
internal sealed class Circulant(int[] sides)
{
    public int Size { get; } = sides.Aggregate(1, (product, side) => product * side);

    /// <summary>Replaces x by the matrix times x.</summary>
    public void Multiply(double[] eigenvalues, Span<double> x)
    {
        var spectrum = new Complex[Size];
        for (int i = 0; i < Size; i++)
            spectrum[i] = x[i];
        Transform(spectrum);

        // The inverse transform is the forward one between two conjugations, and the second leaves a real result as it is.
        for (int i = 0; i < Size; i++)
            spectrum[i] = Complex.Conjugate(spectrum[i]) * (eigenvalues[i] / Size);
        Transform(spectrum);
        for (int i = 0; i < Size; i++)
            x[i] = spectrum[i].Real;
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

    // MathNet transforms one dimension only.
    private void Transform(Complex[] values)
    {
        for (int axis = sides.Length - 1, stride = 1; axis >= 0; stride *= sides[axis--])
        {
            var line = new Complex[sides[axis]];
            for (int index = 0; index < Size / line.Length && line.Length > 1; index++)
            {
                int start = (index / stride * stride * line.Length) + (index % stride);
                for (int i = 0; i < line.Length; i++)
                    line[i] = values[start + (i * stride)];
                Fourier.Forward(line, FourierOptions.NoScaling);
                for (int i = 0; i < line.Length; i++)
                    values[start + (i * stride)] = line[i];
            }
        }
    }
}
