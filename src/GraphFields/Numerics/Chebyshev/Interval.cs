namespace GraphFields.Numerics;

/// <summary>The interval on which Chebyshev polynomials T_k are taken: it is mapped to [−1, 1].</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public double Middle => (Lower + Upper) / 2;

    public double HalfWidth => (Upper - Lower) / 2;

    /// <summary>
    /// The zeros of T_count, descending. They keep their relative distance from the top, where densities are steep.
    /// </summary>
    public double[] Nodes(int count)
    {
        var nodes = new double[count];
        for (int j = 0; j < count; j++)
        {
            double sine = double.SinPi((j + 0.5) / (2 * count));
            nodes[j] = Upper - ((Upper - Lower) * sine * sine);
        }

        return nodes;
    }
}
