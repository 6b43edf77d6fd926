using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// Draws a category's levels towards each other. Their effects get a normal prior around a common mean, whose standard deviation
/// τ has a half-Cauchy prior at the readings' own scale, and is integrated out.
/// </summary>
internal static class CategoryShrinkage
{
    /// <summary>Two levels say nothing of how levels differ in general.</summary>
    private const int LeastLevels = 3;

    /// <summary>τ runs over e^(k/2) times the readings' standard deviation, for these k.</summary>
    private const int FirstNode = -10, LastNode = 8;

    /// <summary>The point with its coefficients' posterior under those priors, one category after another.</summary>
    public static ParameterPoint Apply(ParameterPoint point, MeanEncoding encoding, string[] names)
    {
        foreach (var term in encoding.Terms.Where(term => term.Levels?.Length >= LeastLevels && encoding.Spread > 0))
        {
            int[] columns = [.. term.Columns.Select(column => Array.IndexOf(names, column))];
            point = Apply(point, columns, term.Levels!.Length, encoding.Spread);
        }
        return point;
    }

    // The prior says that the differences between the levels are read as 0, with the covariance τ²(I + 11ᵀ).
    private static ParameterPoint Apply(ParameterPoint point, int[] columns, int levels, double spread)
    {
        int size = point.Coefficients.Length;
        var (mean, covariance) =
            (Vector<double>.Build.Dense(point.Coefficients), Matrix<double>.Build.Dense(size, size, point.Covariance));
        int[] others = columns[^(levels - 1)..];
        int first = columns.Length == levels ? columns[0] : -1;
        var contrasts = Matrix<double>.Build.Dense(levels - 1, size, (row, at) => at == others[row] ? 1 : at == first ? -1 : 0);
        var (differences, reach) = (contrasts * mean, contrasts * covariance);
        var prior = Matrix<double>.Build.Dense(levels - 1, levels - 1, (row, column) => row == column ? 2 : 1);

        var nodes = Enumerable.Range(FirstNode, LastNode - FirstNode + 1).Select(node =>
        {
            double share = Math.Exp(node);
            var total = (reach.TransposeAndMultiply(contrasts) + (share * spread * prior)).Cholesky();
            var solved = total.Solve(differences);
            return (
                LogMass: (Math.Log(share) / 2) - Math.Log(1 + share) - ((total.DeterminantLn + (differences * solved)) / 2),
                Move: -reach.TransposeThisAndMultiply(solved), Learned: reach.TransposeThisAndMultiply(total.Solve(reach)));
        }).ToArray();
        double largest = nodes.Max(node => node.LogMass), sum = nodes.Sum(node => Math.Exp(node.LogMass - largest));
        var move = nodes.Select(node => Math.Exp(node.LogMass - largest) / sum * node.Move).Aggregate((a, b) => a + b);
        foreach (var (logMass, own, learned) in nodes)
            covariance += Math.Exp(logMass - largest) / sum * ((own - move).OuterProduct(own - move) - learned);
        return point with { Coefficients = (mean + move).ToArray(), Covariance = covariance.ToColumnMajorArray() };
    }
}
