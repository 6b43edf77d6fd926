using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A mean's least-squares fit to readings. A likelihood sees only its residuals and its orthonormal terms.</summary>
internal sealed class MeanDesign
{
    private readonly MeanTerms terms;
    private readonly double[] toNamed, leastSquares;

    public MeanDesign(Readings readings, bool hasIntercept, Covariates covariates, Func<int, string> idOf)
    {
        Names = [.. hasIntercept ? [Trend.InterceptName] : Array.Empty<string>(), .. covariates.Names];
        terms = new(Names, covariates, readings.AllVertices, readings.VertexCount, idOf);
        if (terms.Dependent is [var name, ..])
        {
            throw new GraphFieldsException(
                $"Where there are readings, the covariate {name} is constant or a combination of the terms before it, "
                + "so its coefficient cannot be fitted. Leave it out.");
        }

        (toNamed, leastSquares) = (terms.ToNamed(), terms.Regress(readings.AllVertices, readings.AllValues));
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>An orthonormal term, at each vertex that is read.</summary>
    public ReadOnlySpan<double> Column(int term) => terms.Column(term);

    /// <summary>The least-squares mean at a vertex that is read.</summary>
    public double Fitted(int vertex) => terms.Combine(leastSquares, vertex);

    /// <summary>The named terms' coefficients, from those that the orthonormal terms have on the residuals.</summary>
    public double[] Coefficients(double[] corrections)
    {
        var total = (double[])leastSquares.Clone();
        Loops.AddScaled(1, corrections, total);
        return Named(total);
    }

    /// <summary>A combination of the orthonormal terms, as one of the named terms.</summary>
    public double[] Named(double[] combination) => SmallMatrix.Multiply(toNamed, combination, Count);

    /// <summary>The covariance of the named terms' coefficients, from that of the orthonormal ones'.</summary>
    public double[] Covariance(double[] covariance) => SmallMatrix.Sandwich(toNamed, covariance, Count);

    /// <summary>The variances of the named terms' coefficients, from the covariance of the orthonormal ones'.</summary>
    public double[] Variances(double[] covariance)
    {
        double[] named = Covariance(covariance), variances = new double[Count];
        for (int j = 0; j < Count; j++)
            variances[j] = named[j * (Count + 1)];
        return variances;
    }
}
