using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A zero-mean Gaussian vector with an entry for each vertex: a prior, or what a posterior leaves unknown.</summary>
internal interface IGaussian
{
    int Size { get; }

    /// <summary>The covariance's diagonal. It is kept, so the caller must not change it.</summary>
    double[] Variances(CancellationToken cancellation);

    /// <summary>The standard error of each variance, or null if they are exact. The caller must not change it.</summary>
    double[]? VarianceErrors(CancellationToken cancellation);

    /// <summary>Replaces x by the covariance times x.</summary>
    void Multiply(Span<double> x, CancellationToken cancellation);

    double[] Sample(NormalStream random, CancellationToken cancellation);

    /// <summary>The covariance of some vertices, as a new dense matrix.</summary>
    double[] Covariance(int[] vertices, CancellationToken cancellation)
    {
        int count = vertices.Length;
        if ((double)count * count > Array.MaxLength)
            throw new GraphFieldsException(
                Invariant($"The covariance of {count:N0} vertices is too large for a dense matrix. ")
                + "Ask for fewer, or for its product with a vector.");
        MemoryBudget.Require(
            8.0 * count * count, "The covariance matrix", "Ask for fewer vertices, or for its product with a vector.");
        double[] matrix = new double[count * count], column = new double[Size];
        for (int j = 0; j < count; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(column);
            column[vertices[j]] = 1;
            Multiply(column, cancellation);
            for (int i = j; i < count; i++)
                matrix[i + (j * count)] = matrix[j + (i * count)] = vertices[i] == vertices[j]
                    ? Math.Max(column[vertices[i]], 0)
                    : column[vertices[i]];
        }

        return matrix;
    }
}
