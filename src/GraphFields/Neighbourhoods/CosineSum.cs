using System.Numerics;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The function Σ θ_h cos(ω·h) of a frequency ω, and the way to its peaks.</summary>
internal sealed class CosineSum
{
    private const int MaxSteps = 60;

    private readonly List<(int[] Offset, double Weight)> terms = [];
    private readonly int axes, reach;
    private readonly double longestStep;
    private readonly Complex[] waves;

    /// <summary>The sum for a coefficient of each of the first classes, to be climbed in steps up to a length.</summary>
    public CosineSum(OffsetClasses classes, double[] coefficients, double longestStep)
    {
        (axes, this.longestStep) = (classes.Grid.Dimension, longestStep);
        for (int k = 0; k < coefficients.Length; k++)
        {
            // An offset stands for its opposite too.
            foreach (int[] offset in classes.Classes[k])
            {
                if (offset[offset.AsSpan().IndexOfAnyExcept(0)] > 0)
                    terms.Add((offset, 2 * coefficients[k]));
                foreach (int step in offset)
                    reach = Math.Max(reach, step);
            }
        }

        waves = new Complex[axes * ((2 * reach) + 1)];
    }

    /// <summary>How far the function can fall from a point without slope, within half a spacing along each axis.</summary>
    public double LargestDip(double[] spacings)
    {
        double dip = 0;
        foreach (var (offset, weight) in terms)
        {
            double phase = 0;
            for (int axis = 0; axis < axes; axis++)
                phase += Math.Abs(offset[axis]) * spacings[axis] / 2;
            dip += Math.Abs(weight) * phase * phase / 2;
        }

        return dip;
    }

    /// <summary>
    /// The peak above a frequency, by Newton's method with a damping that also serves where the function is convex.
    /// </summary>
    public (double Value, double[] Frequency) Climb(double[] frequency)
    {
        // Symmetry leaves no slope across the axes and the diagonals, even in a trough. Start beside them.
        for (int axis = 0; axis < axes; axis++)
            frequency[axis] += longestStep * 0.1 / (1.6 + axis);
        var here = Evaluate(frequency);
        double damping = 0;
        for (int step = 0; step < MaxSteps; step++)
        {
            double slope = Math.Sqrt(Loops.Dot(here.Gradient, here.Gradient));
            double[] curvature = [.. here.Curvature];
            for (int axis = 0; axis < axes; axis++)
                curvature[axis * (axes + 1)] += damping + (slope / longestStep);
            if (UpperTriangle.RootOf(curvature, axes) is not { } root)
            {
                damping = Math.Max(2 * damping, (1e-3 * Loops.Largest(here.Curvature)) + 1e-15);
                continue;
            }

            double[] next = root.Solve(root.SolveTransposed(here.Gradient));
            if (Loops.Dot(next, here.Gradient) < 1e-16)
                break;
            Loops.AddScaled(1, frequency, next);
            var there = Evaluate(next);
            if (there.Value > here.Value)
                (frequency, here, damping) = (next, there, damping / 4);
            else if (here.Value - there.Value < 1e-14)
                break;
            else
                damping = (4 * damping) + (4 * slope / longestStep);
        }

        return (here.Value, frequency);
    }

    /// <summary>The value, the gradient, and the Hessian negated.</summary>
    private (double Value, double[] Gradient, double[] Curvature) Evaluate(double[] frequency)
    {
        int width = (2 * reach) + 1;
        for (int axis = 0; axis < axes; axis++)
        {
            int middle = (axis * width) + reach;
            var turn = Complex.FromPolarCoordinates(1, frequency[axis]);
            waves[middle] = 1;
            for (int step = 1; step <= reach; step++)
                waves[middle - step] = Complex.Conjugate(waves[middle + step] = waves[middle + step - 1] * turn);
        }

        double value = 0;
        double[] gradient = new double[axes], curvature = new double[axes * axes];
        foreach (var (offset, weight) in terms)
        {
            var wave = weight * waves[reach + offset[0]];
            for (int axis = 1; axis < axes; axis++)
                wave *= waves[(axis * width) + reach + offset[axis]];
            value += wave.Real;
            for (int i = 0; i < axes; i++)
            {
                gradient[i] -= offset[i] * wave.Imaginary;
                for (int j = 0; j < axes; j++)
                    curvature[i + (j * axes)] += offset[i] * offset[j] * wave.Real;
            }
        }

        return (value, gradient, curvature);
    }
}
