using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The terms of the mean, made orthonormal over the readings, and their least-squares fit. The likelihood sees only the residuals
/// and these columns, so readings near 1e9 and covariates in any unit lose no accuracy.
/// </summary>
internal sealed class MeanDesign
{
    // Each column holds an orthonormal term as a combination of the named ones.
    private readonly double[] toOriginal;
    private readonly double[] leastSquares;

    // The orthonormal terms at each vertex. Only the vertices that are read count.
    private readonly double[][] columns;

    public MeanDesign(Readings readings, FitOptions options, Func<int, string> idOf)
    {
        Names = [.. options.Intercept ? [Trend.InterceptName] : Array.Empty<string>(), .. options.Covariates.Names];
        (columns, toOriginal, leastSquares) = (new double[Count][], new double[Count * Count], new double[Count]);
        for (int j = 0; j < Count; j++)
        {
            double[]? covariate = Names[j] == Trend.InterceptName ? null : options.Covariates.Column(Names[j]);
            double[] column = columns[j] = HugePages.Zeros<double>(readings.VertexCount);
            foreach (int vertex in readings.AllVertices)
            {
                if (double.IsNaN(column[vertex] = covariate?[vertex] ?? 1))
                    throw Covariates.Unknown(Names[j], idOf(vertex));
            }

            toOriginal[j * (Count + 1)] = 1;
            Orthonormalise(j, readings.AllVertices);
        }

        // The second pass removes what rounding left of the first.
        var vertices = readings.AllVertices;
        var values = readings.AllValues;
        for (int pass = 0; pass < 2 && Count > 0; pass++)
        {
            var overlaps = new double[Count];
            for (int i = 0; i < values.Length; i++)
            {
                double residual = pass == 0 ? values[i] : values[i] - Fitted(vertices[i]);
                for (int j = 0; j < overlaps.Length; j++)
                    overlaps[j] += columns[j][vertices[i]] * residual;
            }

            Loops.AddScaled(1, overlaps, leastSquares);
        }
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>An orthonormal term, at each vertex that is read.</summary>
    public ReadOnlySpan<double> Column(int term) => columns[term];

    /// <summary>The least-squares mean at a vertex that is read.</summary>
    public double Fitted(int vertex)
    {
        double mean = 0;
        for (int j = 0; j < leastSquares.Length; j++)
            mean += leastSquares[j] * columns[j][vertex];
        return mean;
    }

    /// <summary>The named terms' coefficients, from those that the orthonormal terms have on the residuals.</summary>
    public double[] Coefficients(double[] corrections)
    {
        var total = (double[])leastSquares.Clone();
        Loops.AddScaled(1, corrections, total);
        return SmallMatrix.Multiply(toOriginal, total, Count);
    }

    /// <summary>The variances of the named terms' coefficients, from the covariance of the orthonormal ones'.</summary>
    public double[] Variances(double[] covariance)
    {
        double[] named = SmallMatrix.Sandwich(toOriginal, covariance, Count), variances = new double[Count];
        for (int j = 0; j < Count; j++)
            variances[j] = named[j * (Count + 1)];
        return variances;
    }

    private static double Inner(double[] a, double[] b, ReadOnlySpan<int> vertices)
    {
        double sum = 0;
        foreach (int vertex in vertices)
            sum += a[vertex] * b[vertex];
        return sum;
    }

    private void Orthonormalise(int j, ReadOnlySpan<int> vertices)
    {
        double[] column = columns[j];
        var combination = toOriginal.AsSpan(j * Count, Count);
        double before = Math.Sqrt(Inner(column, column, vertices));
        for (int step = 0; step < 2 * j; step++)
        {
            double overlap = Inner(column, columns[step % j], vertices);
            Loops.AddScaled(-overlap, columns[step % j], column);
            Loops.AddScaled(-overlap, toOriginal.AsSpan(step % j * Count, Count), combination);
        }

        double norm = j == 0 ? before : Math.Sqrt(Inner(column, column, vertices));
        if (!(norm > 1e-11 * before))
        {
            throw new GraphFieldsException(
                $"Where there are readings, the covariate {Names[j]} is constant or a combination of the terms before it, "
                + "so its coefficient cannot be fitted. Leave it out.");
        }

        Loops.Scale(1 / norm, column);
        Loops.Scale(1 / norm, combination);
    }
}
