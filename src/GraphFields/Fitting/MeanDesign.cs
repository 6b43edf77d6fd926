using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// The terms of the mean, made orthonormal over the readings, and their least-squares fit. The likelihood sees only the residuals
/// and these columns, so readings near 1e9 and covariates in any unit lose no accuracy.
/// </summary>
internal sealed class MeanDesign
{
    private readonly Matrix<double> toOriginal;
    private readonly double[] leastSquares;

    public MeanDesign(Readings readings, FitOptions options, Func<int, string> idOf)
    {
        int size = readings.VertexCount;
        Names = [.. options.Intercept ? [Trend.InterceptName] : Array.Empty<string>(), .. options.Covariates.Names];
        var counts = new double[size];
        foreach (int vertex in readings.AllVertices)
            counts[vertex]++;

        Columns = new double[Count][];
        toOriginal = Matrix<double>.Build.DenseIdentity(Math.Max(Count, 1));
        for (int j = 0; j < Count; j++)
        {
            double[]? covariate = Names[j] == Trend.InterceptName ? null : options.Covariates.Column(Names[j]);
            Columns[j] = new double[size];
            for (int vertex = 0; vertex < size; vertex++)
            {
                Columns[j][vertex] = counts[vertex] == 0 ? 0 : covariate?[vertex] ?? 1;
                if (double.IsNaN(Columns[j][vertex]))
                    throw Covariates.Unknown(Names[j], idOf(vertex));
            }

            Orthonormalise(j, counts);
        }

        // The second pass removes what rounding left of the first.
        (Fitted, leastSquares) = (new double[size], new double[Count]);
        for (int step = 0; step < 2 * Count; step++)
        {
            double[] column = Columns[step % Count];
            var vertices = readings.AllVertices;
            var values = readings.AllValues;
            double coefficient = 0;
            for (int i = 0; i < values.Length; i++)
                coefficient += column[vertices[i]] * (values[i] - Fitted[vertices[i]]);
            leastSquares[step % Count] += coefficient;
            TensorPrimitives.MultiplyAdd(column, coefficient, Fitted, Fitted);
        }
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>The orthonormal terms, at each vertex that is read.</summary>
    public double[][] Columns { get; }

    /// <summary>The least-squares mean, at each vertex that is read.</summary>
    public double[] Fitted { get; }

    /// <summary>The named terms' coefficients, from those that the orthonormal terms have on the residuals.</summary>
    public double[] Coefficients(double[] corrections) =>
        [.. Enumerable.Range(0, Count)
            .Select(i => Enumerable.Range(0, Count).Sum(j => toOriginal[i, j] * (leastSquares[j] + corrections[j])))];

    /// <summary>The variances of the named terms' coefficients, from the covariance of the orthonormal ones'.</summary>
    public double[] Variances(double[] covariance) => Count == 0
        ? []
        : (toOriginal * Matrix<double>.Build.Dense(Count, Count, covariance) * toOriginal.Transpose()).Diagonal().ToArray();

    private void Orthonormalise(int j, double[] counts)
    {
        double[] column = Columns[j], weighted = new double[counts.Length];
        double Inner(double[] other)
        {
            TensorPrimitives.Multiply<double>(column, counts, weighted);
            return TensorPrimitives.Dot<double>(weighted, other);
        }

        double before = Math.Sqrt(Inner(column));
        for (int step = 0; step < 2 * j; step++)
        {
            double overlap = Inner(Columns[step % j]);
            TensorPrimitives.MultiplyAdd(Columns[step % j], -overlap, column, column);
            toOriginal.SetColumn(j, toOriginal.Column(j) - (overlap * toOriginal.Column(step % j)));
        }

        double norm = Math.Sqrt(Inner(column));
        if (!(norm > 1e-11 * before))
        {
            throw new GraphFieldsException(
                $"Where there are readings, the covariate {Names[j]} is constant or a combination of the terms before it, "
                + "so its coefficient cannot be fitted. Leave it out.");
        }

        TensorPrimitives.Divide(column, norm, column);
        toOriginal.SetColumn(j, toOriginal.Column(j) / norm);
    }
}
