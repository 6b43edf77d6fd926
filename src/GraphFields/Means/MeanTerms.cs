using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The terms of a mean, made orthonormal over the places that are read. Work with these columns loses no accuracy to readings
/// near 1e9 or to covariates in any unit. A term that the earlier ones explain is left out, and listed.
/// </summary>
internal sealed class MeanTerms
{
    /// <summary>What is left of a term below this share of its size is rounding.</summary>
    private const double LeastShare = 1e-11;

    private readonly List<string> names = [], dependent = [];

    // The orthonormal terms at each vertex, and each as a combination of the named ones. Only the vertices that are read count.
    private readonly List<double[]> columns = [], combinations = [];

    /// <param name="terms">The terms' names: the intercept's, or a covariate's.</param>
    /// <param name="covariates">The covariates' values.</param>
    /// <param name="read">The vertex of each reading.</param>
    /// <param name="vertexCount">The size of the graph.</param>
    /// <param name="idOf">Names a vertex at which a covariate is unknown.</param>
    public MeanTerms(
        IReadOnlyList<string> terms, Covariates covariates, ReadOnlySpan<int> read, int vertexCount, Func<int, string> idOf)
    {
        foreach (string name in terms)
        {
            double[]? covariate = name == Trend.InterceptName ? null : covariates.Column(name);
            double[] column = HugePages.Zeros<double>(vertexCount);
            foreach (int vertex in read)
            {
                if (double.IsNaN(column[vertex] = covariate?[vertex] ?? 1))
                    throw Covariates.Unknown(name, idOf(vertex));
            }

            (TryAdd(column, read, terms.Count) ? names : dependent).Add(name);
        }
    }

    /// <summary>The terms that were kept.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>The terms that were left out.</summary>
    public IReadOnlyList<string> Dependent => dependent;

    public int Count => names.Count;

    /// <summary>An orthonormal term, at each vertex that is read.</summary>
    public double[] Column(int term) => columns[term];

    /// <summary>A square matrix whose columns give each orthonormal term as a combination of the named ones.</summary>
    public double[] ToNamed()
    {
        var matrix = new double[Count * Count];
        for (int j = 0; j < Count; j++)
            Array.Copy(combinations[j], 0, matrix, j * Count, Count);
        return matrix;
    }

    /// <summary>The least-squares coefficients of the orthonormal terms, for a value at each place that is read.</summary>
    public double[] Regress(ReadOnlySpan<int> read, ReadOnlySpan<double> values)
    {
        var coefficients = new double[Count];
        double[][] terms = [.. columns];

        // The second pass removes what rounding left of the first.
        for (int pass = 0; pass < 2 && Count > 0; pass++)
        {
            var overlaps = new double[Count];
            for (int i = 0; i < values.Length; i++)
            {
                double residual = pass == 0 ? values[i] : values[i] - Combine(coefficients, read[i]);
                for (int j = 0; j < overlaps.Length; j++)
                    overlaps[j] += terms[j][read[i]] * residual;
            }

            Loops.AddScaled(1, overlaps, coefficients);
        }

        return coefficients;
    }

    /// <summary>A combination of the orthonormal terms, at a vertex that is read.</summary>
    public double Combine(double[] coefficients, int vertex)
    {
        double sum = 0;
        for (int j = 0; j < coefficients.Length; j++)
            sum += coefficients[j] * columns[j][vertex];
        return sum;
    }

    private static double Inner(double[] a, double[] b, ReadOnlySpan<int> read)
    {
        double sum = 0;
        foreach (int vertex in read)
            sum += a[vertex] * b[vertex];
        return sum;
    }

    /// <summary>Gram–Schmidt, twice over for accuracy.</summary>
    private bool TryAdd(double[] column, ReadOnlySpan<int> read, int mostTerms)
    {
        var combination = new double[mostTerms];
        combination[Count] = 1;
        double before = Math.Sqrt(Inner(column, column, read));
        for (int step = 0; step < 2 * Count; step++)
        {
            double overlap = Inner(column, columns[step % Count], read);
            Loops.AddScaled(-overlap, columns[step % Count], column);
            Loops.AddScaled(-overlap, combinations[step % Count], combination);
        }

        double norm = Count == 0 ? before : Math.Sqrt(Inner(column, column, read));
        if (!(norm > LeastShare * before))
            return false;
        Loops.Scale(1 / norm, column);
        Loops.Scale(1 / norm, combination);
        columns.Add(column);
        combinations.Add(combination);
        return true;
    }
}
