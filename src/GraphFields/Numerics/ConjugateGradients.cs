using System.Runtime.Intrinsics;

namespace GraphFields.Numerics;

/// <summary>One run of preconditioned conjugate gradients for A x = b, on the four lanes of a panel at once.</summary>
internal sealed class ConjugateGradients
{
    // Each iteration's step length and weight on the old direction. The step is 0 in a lane that has converged.
    private readonly List<(Vector256<double> Step, Vector256<double> Keep)> history = [];

    /// <param name="multiply">A, which is symmetric and positive definite.</param>
    /// <param name="precondition">M⁻¹, for an M of the same kind that resembles A.</param>
    /// <param name="right">b, which is left as it is.</param>
    /// <param name="tolerance">The factor by which the residual must shrink, in the norm of M⁻¹.</param>
    /// <param name="maxIterations">When to give up.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ConjugateGradients(
        PanelMap multiply, PanelMap precondition, Panel right, double tolerance, int maxIterations,
        CancellationToken cancellation)
    {
        Vector256<double> zero = Vector256<double>.Zero, one = Vector256<double>.One;
        Panel residual = right.Copy(), direction = right.Copy(), product = new(right.Size), smoothed = new(right.Size);
        Solution = new(right.Size);
        precondition(direction, cancellation);
        Vector256<double> size = residual.Dot(direction), goal = tolerance * tolerance * Vector256.Abs(size);
        var active = ~Vector256.Equals(size, zero);
        while (Vector256.AnyWhereAllBitsSet(active))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Iterations == maxIterations)
                return;
            direction.Values.CopyTo(product.Values);
            multiply(product, cancellation);
            var curvature = direction.Dot(product);
            var isDefinite = Vector256.GreaterThan(curvature, zero) & Vector256.GreaterThan(size, zero);
            if (Vector256.AnyWhereAllBitsSet(active & ~isDefinite))
                return;
            var step = active & (size / curvature);
            Solution.Combine(one, step, direction);
            residual.Combine(one, -step, product);
            residual.Values.CopyTo(smoothed.Values);
            precondition(smoothed, cancellation);

            // This form of the weight forgives a preconditioner its rounding errors.
            var keep = active & (-smoothed.Dot(product) / curvature);
            history.Add((step, keep));
            size = residual.Dot(smoothed);
            active &= ~Vector256.LessThanOrEqual(Vector256.Abs(size), goal);
            direction.Combine(active & keep, active & one, smoothed);
        }

        Converged = true;
    }

    public Panel Solution { get; }

    /// <summary>False if the iterations ran out, or if A or M is not positive definite to working precision.</summary>
    public bool Converged { get; }

    public int Iterations => history.Count;

    /// <summary>
    /// uᵀ log(M^−½ A M^−½) u for the unit vector u along M^−½ b. The iterations are Lanczos's in disguise, and give its Gauss
    /// quadrature.
    /// </summary>
    public double MeanLogarithm(int lane)
    {
        int order = history.Count(entry => entry.Step[lane] > 0);
        double[] matrix = new double[order * order], values = new double[order];
        for (int k = 0; k < order; k++)
        {
            double step = history[k].Step[lane], keep = Math.Max(history[k].Keep[lane], 0);
            matrix[k * (order + 1)] += 1 / step;
            if (k + 1 < order)
                (matrix[(k * (order + 1)) + 1], matrix[(k + 1) * (order + 1)]) = (Math.Sqrt(keep) / step, keep / step);
        }

        DenseKernels.Default.Eigen(order, matrix, values);
        return Enumerable.Range(0, order).Sum(k => matrix[k * order] * matrix[k * order] * Math.Log(values[k]));
    }
}
