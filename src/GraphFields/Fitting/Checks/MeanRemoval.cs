using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>
/// Takes a mean's terms out of residuals by least squares. What is left does not depend on the mean's coefficients, so real and
/// simulated readings are alike however those were estimated.
/// </summary>
internal sealed class MeanRemoval
{
    // Orthonormal, and shaped like the residuals.
    private readonly List<double[][]> terms = [];

    /// <summary>An intercept of exactly 0 is taken as known. A term that the earlier ones explain is left out.</summary>
    public MeanRemoval(Trend trend, int[][] vertices)
    {
        if (trend.Intercept != 0)
            Add(vertices, _ => 1);
        foreach (double[] covariate in trend.Coefficients.Keys.Select(trend.Covariates.Column))
            Add(vertices, vertex => covariate[vertex]);
    }

    public int TermCount => terms.Count;

    /// <summary>Changes the table in place, and returns it.</summary>
    public double[][] Apply(double[][] table)
    {
        // The second pass removes what rounding left of the first.
        foreach (double[][] term in terms.Concat(terms))
        {
            double overlap = Inner(term, table);
            for (int row = 0; row < table.Length; row++)
                TensorPrimitives.MultiplyAdd(term[row], -overlap, table[row], table[row]);
        }

        return table;
    }

    private static double Inner(double[][] first, double[][] second) =>
        first.Zip(second, (a, b) => TensorPrimitives.Dot<double>(a, b)).Sum();

    private void Add(int[][] vertices, Converter<int, double> valueAt)
    {
        double[][] term = Array.ConvertAll(vertices, row => Array.ConvertAll(row, valueAt));
        double before = Math.Sqrt(Inner(term, term));
        Apply(term);
        double norm = Math.Sqrt(Inner(term, term));
        if (norm > 1e-11 * before)
            terms.Add(Array.ConvertAll(term, row => Array.ConvertAll(row, value => value / norm)));
    }
}
