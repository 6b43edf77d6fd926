using System.Numerics.Tensors;

namespace GraphFields.Numerics;

/// <summary>What the Lanczos recurrence tells of a symmetric matrix whose spectrum lies in [−1, 1].</summary>
internal sealed class Lanczos
{
    private readonly Product multiply;
    private readonly List<double> diagonal = [];
    private readonly List<double> offDiagonal = [];
    private double[] previous;
    private double[] current;
    private double[] next;

    private Lanczos(int size, Product multiply)
    {
        this.multiply = multiply;
        (previous, current, next) = (new double[size], new double[size], new double[size]);
        new NormalStream(seed: 0, stream: 0).Fill(current);
        TensorPrimitives.Divide(current, TensorPrimitives.Norm(current), current);
    }

    public delegate void Product(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>
    /// The least or the greatest eigenvalue. The extreme Ritz values converge without reorthogonalisation; they do so slowly
    /// where the ends are crowded, as on a long path, but after k steps the error is of order 1/k² even there.
    /// </summary>
    public static double Extreme(int size, Product multiply, bool isGreatest)
    {
        const int MaxSteps = 6000;
        const double Settled = 1e-14;
        var lanczos = new Lanczos(size, multiply);
        double last = double.NaN;
        for (int steps = 24; ; steps += steps / 3)
        {
            bool exhausted = !lanczos.Advance(steps);
            double end = lanczos.RitzValue(isGreatest ? lanczos.diagonal.Count - 1 : 0);
            if (exhausted || steps > MaxSteps || Math.Abs(end - last) < Settled)
                return end;
            last = end;
        }
    }

    /// <summary>
    /// A number at most about 4% of the spectrum's width below the least eigenvalue. The steps are those that Kuczyński and
    /// Woźniakowski, <i>Estimating the largest eigenvalue by the power and Lanczos algorithms with a random start</i>, need for a
    /// chance of failure below 1e-4.
    /// </summary>
    public static double LowerBound(int size, Product multiply, double greatest)
    {
        const double Share = 0.04;
        var lanczos = new Lanczos(size, multiply);
        bool exhausted = !lanczos.Advance((int)(Math.Log(1.648e4 * Math.Sqrt(size)) / (2 * Math.Sqrt(Share))) + 2);
        double least = lanczos.RitzValue(0);
        return exhausted ? least : greatest - ((greatest - least) / (1 - Share));
    }

    /// <summary>Runs to the given number of steps; false if the Krylov space ran out first.</summary>
    private bool Advance(int steps)
    {
        while (diagonal.Count < steps)
        {
            multiply(current, next);
            if (offDiagonal.Count > 0)
                TensorPrimitives.MultiplyAdd(previous, -offDiagonal[^1], next, next);
            diagonal.Add(TensorPrimitives.Dot<double>(current, next));
            TensorPrimitives.MultiplyAdd(current, -diagonal[^1], next, next);
            offDiagonal.Add(TensorPrimitives.Norm<double>(next));
            if (offDiagonal[^1] < 1e-14)
                return false;
            TensorPrimitives.Divide(next, offDiagonal[^1], next);
            (previous, current, next) = (current, next, previous);
        }

        return true;
    }

    /// <summary>The tridiagonal matrix's eigenvalue of the given rank, by bisection on its Sturm count.</summary>
    private double RitzValue(int rank)
    {
        double low = -2, high = 2;
        for (int halving = 0; halving < 56; halving++)
        {
            double middle = (low + high) / 2, pivot = 1;
            int below = 0;
            for (int i = 0; i < diagonal.Count; i++)
            {
                pivot = diagonal[i] - middle - (i == 0 ? 0 : offDiagonal[i - 1] * offDiagonal[i - 1] / pivot);
                if (pivot == 0)
                    pivot = -1e-300;
                if (pivot < 0)
                    below++;
            }

            (low, high) = below > rank ? (low, middle) : (middle, high);
        }

        return (low + high) / 2;
    }
}
