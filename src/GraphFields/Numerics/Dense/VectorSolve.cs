using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>Substitution for one right-hand side, through the leading columns [L₁₁; L₂₁] of a lower triangular matrix.</summary>
internal static unsafe class VectorSolve
{
    /// <summary>x₁ ← L₁₁⁻¹x₁, then x₂ ← x₂ − L₂₁x₁.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(Block panel, double* x)
    {
        for (int column = 0; column < panel.Columns; column++)
        {
            double* entries = panel.Column(column);
            double factor = -(x[column] /= entries[column]);
            var factors = new Vector<double>(factor);

            // From the bottom up, so that each column loads the very vectors that the one before stored.
            nint row = panel.Rows;
            while (row - Vector<double>.Count > column)
            {
                row -= Vector<double>.Count;
                Vector.MultiplyAddEstimate(Vector.Load(entries + row), factors, Vector.Load(x + row)).Store(x + row);
            }

            while (--row > column)
                x[row] += factor * entries[row];
        }
    }

    /// <summary>x₁ ← L₁₁⁻ᵀ(x₁ − L₂₁ᵀx₂).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(Block panel, double* x)
    {
        for (int column = panel.Columns - 1; column >= 0; column--)
        {
            double* entries = panel.Column(column);
            Vector<double> sums = default;
            nint row = panel.Rows;
            while (row - Vector<double>.Count > column)
            {
                row -= Vector<double>.Count;
                sums = Vector.MultiplyAddEstimate(Vector.Load(entries + row), Vector.Load(x + row), sums);
            }

            double rest = x[column] - Vector.Sum(sums);
            while (--row > column)
                rest -= entries[row] * x[row];
            x[column] = rest / entries[column];
        }
    }
}
