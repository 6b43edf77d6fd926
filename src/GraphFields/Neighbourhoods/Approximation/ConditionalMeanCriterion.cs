using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The numerator of c, Σ_i (RΣR)_ii / R_ii. Each term is a square over a linear form, so the sum is convex. Sites whose diagonal
/// entry is the same form e·x are taken together, as xᵀHx / e·x.
/// </summary>
internal sealed class ConditionalMeanCriterion : ISmoothCriterion
{
    /// <summary>The criterion is linear along x, and this share of curvature is added so that a step is always defined.</summary>
    private const double Damping = 1e-10;

    private readonly (double[] Form, double[] Gram)[] groups;

    public ConditionalMeanCriterion(PrecisionModel model, DenseCovariance covariance, CancellationToken cancellation)
    {
        double[][] diagonals = model.Diagonals();
        var alike = EqualityComparer<double[]>.Create((a, b) => a!.SequenceEqual(b!), form =>
            form.Aggregate(0, HashCode.Combine));
        groups = [.. Enumerable.Range(0, model.Size).GroupBy(row => Array.ConvertAll(diagonals, diagonal => diagonal[row]), alike)
            .Select(rows => (rows.Key, covariance.Gram(model.Classes, rows.Select(row => (row, 1.0)), cancellation)))];
    }

    public double Value(double[] x) => groups.Sum(group =>
        Loops.Dot(group.Form, x) is > 0 and var diagonal
            ? SmallMatrix.Sandwich(x, group.Gram, 1)[0] / diagonal
            : double.PositiveInfinity);

    public (double[] Gradient, UpperTriangle Root) Differentiate(double[] x)
    {
        int count = x.Length;
        double[] gradient = new double[count], hessian = new double[count * count];
        foreach (var (form, gram) in groups)
        {
            double diagonal = Loops.Dot(form, x);
            double[] slope = SmallMatrix.Multiply(gram, x, count);
            Loops.Scale(1 / diagonal, slope);
            double error = Loops.Dot(slope, x) / diagonal;
            for (int k = 0; k < count; k++)
            {
                gradient[k] += (2 * slope[k]) - (error * form[k]);
                for (int l = 0; l < count; l++)
                {
                    hessian[l + (k * count)] += 2 / diagonal
                        * (((1 + Damping) * gram[l + (k * count)]) - (slope[k] * form[l]) - (form[k] * slope[l])
                            + (error * form[k] * form[l]));
                }
            }
        }

        return (gradient, FlooredSolver.Root(hessian, count));
    }

    public double Negligible(double value) => 1e-12 * value;
}
