using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A Gaussian Markov field on sensors × time: R (z_t − Σ A_k z_t−k) is white noise from row p on, and so are the first p rows
/// themselves. Its precision is J = MᵀM, with M that map.
/// </summary>
internal sealed class Autoregression
{
    /// <summary>The most lags that a model may have.</summary>
    public const int MaxOrder = 8;

    /// <param name="coefficients">The A_k, with lags from 1.</param>
    /// <param name="root">R, with lags of 0. RᵀR is the innovations' precision.</param>
    public Autoregression(LaggedMatrix coefficients, LaggedMatrix root)
    {
        (Coefficients, Root) = (coefficients, root);
        Order = Math.Max(1, coefficients.Rows.Max(row => row.Length == 0 ? 0 : row.Max(term => term.Lag)));
        Innovations = new([.. coefficients.Rows.Select((row, i) =>
            (LaggedTerm[])[new(i, 0, 1), .. row.Select(term => term with { Value = -term.Value })])]);
    }

    public LaggedMatrix Coefficients { get; }

    public LaggedMatrix Root { get; }

    /// <summary>The map from z to z_t − Σ A_k z_t−k.</summary>
    public LaggedMatrix Innovations { get; }

    public int Order { get; }

    public int Size => Root.Size;

    /// <summary>
    /// M's columns: for each sensor, the equations that it enters, ascending, and its factor in each at every lag.
    /// </summary>
    public (int[] Equations, double[] Factors)[] Columns => field ??= FindColumns();

    /// <summary>The coefficients, damped if need be so that no disturbance grows without end.</summary>
    public static LaggedMatrix Stable(LaggedMatrix coefficients)
    {
        const int Settling = 150, Measured = 100;
        var random = new NormalStream(seed: 0, stream: 0);
        double[][] recent = [.. Enumerable.Range(0, MaxOrder).Select(_ => random.Next(coefficients.Size))];
        double logGrowth = 0;
        for (int step = 0; step < Settling + Measured; step++)
        {
            var next = new double[coefficients.Size];
            for (int i = 0; i < next.Length; i++)
                next[i] = coefficients.Next(i, recent);
            recent = [next, .. recent[..^1]];
            double size = Math.Sqrt(recent.Sum(row => Loops.Dot(row, row)));
            if (size < 1e-100)
                return coefficients;
            Array.ForEach(recent, row => Loops.Scale(1 / size, row));
            logGrowth += step < Settling ? 0 : Math.Log(size) / Measured;
        }

        double damping = 0.999 / Math.Exp(logGrowth);
        return damping >= 1 ? coefficients : new(Array.ConvertAll(coefficients.Rows, row =>
            Array.ConvertAll(row, term => term with { Value = term.Value * Math.Pow(damping, term.Lag) })));
    }

    /// <summary>J between one sensor at time t and another at time s, in a series of that many rows.</summary>
    /// <param name="products">
    /// Σ over the equations of the one's factor at lag k times the other's at lag l, at [k(p + 1) + l].
    /// </param>
    /// <param name="isSame">Whether they are one sensor.</param>
    /// <param name="t">The one's row.</param>
    /// <param name="s">The other's.</param>
    /// <param name="rows">The series' length.</param>
    public double Precision(ReadOnlySpan<double> products, bool isSame, int t, int s, int rows)
    {
        double sum = isSame && t == s && t < Order ? 1 : 0;
        for (int time = Math.Max(Math.Max(t, s), Order); time < rows && time <= Math.Min(t, s) + Order; time++)
            sum += products[((time - t) * (Order + 1)) + time - s];
        return sum;
    }

    /// <summary>The products that <see cref="Precision"/> needs for a sensor with itself.</summary>
    public double[] OwnProducts(int sensor)
    {
        int width = Order + 1;
        double[] factors = Columns[sensor].Factors, products = new double[width * width];
        for (int at = 0; at < factors.Length; at++)
            Loops.AddScaled(factors[at], factors.AsSpan(at - (at % width)), products.AsSpan(at % width * width, width));
        return products;
    }

    private (int[], double[])[] FindColumns()
    {
        int width = Order + 1;
        var factors = new double[Size * width];
        var isReached = new bool[Size];
        return Array.ConvertAll(Innovations.Transposed.Rows, terms =>
        {
            List<int> equations = [];
            foreach (var (innovation, lead, value) in terms)
            {
                foreach (var (equation, _, weight) in Root.Transposed.Rows[innovation])
                {
                    if (!isReached[equation])
                        equations.Add(equation);
                    isReached[equation] = true;
                    factors[(equation * width) - lead] += weight * value;
                }
            }

            equations.Sort();
            var own = new double[equations.Count * width];
            for (int i = 0; i < equations.Count; i++)
            {
                Array.Copy(factors, equations[i] * width, own, i * width, width);
                Array.Clear(factors, equations[i] * width, width);
                isReached[equations[i]] = false;
            }

            return (equations.ToArray(), own);
        });
    }
}
