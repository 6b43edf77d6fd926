using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The greedy search for sensor sites. A reading at v takes u uᵀ from the covariance Σ, where u = Σeᵥ/√(Σᵥᵥ + noise), and gains
/// uᵀu. Only those vectors are stored. Once ‖Σeᵥ‖² has been measured at a vertex, one product for each reading keeps it exact.
/// </summary>
internal sealed class GreedyPlacement
{
    /// <summary>How many of the most promising unmeasured vertices are measured for each choice.</summary>
    private const int Shortlist = 32;

    /// <summary>The share of its first value below which a variance is only rounding.</summary>
    private const double Rounding = 1e-10;

    private readonly IGaussian field;
    private readonly double noise;
    private readonly Workers workers;
    private readonly CovarianceSketch? sketch;
    private readonly List<double[]> updates = [];
    private readonly double[] variances, squares;
    private readonly bool[] isTaken, isMeasured;

    /// <param name="field">The field.</param>
    /// <param name="noise">The variance that a new reading adds.</param>
    /// <param name="taken">The vertices that have sensors.</param>
    /// <param name="seed">The seed of the probes; null to measure every vertex instead.</param>
    /// <param name="workers">The threads.</param>
    public GreedyPlacement(IGaussian field, double noise, int[] taken, int? seed, Workers workers)
    {
        (this.field, this.noise, this.workers) = (field, noise, workers);
        variances = [.. field.Variances(workers.Cancellation)];
        (squares, isTaken, isMeasured) = (new double[field.Size], new bool[field.Size], new bool[field.Size]);
        Array.ForEach(taken, vertex => isTaken[vertex] = true);
        if (seed is int probeSeed)
        {
            sketch = new(field, probeSeed, workers);
            return;
        }

        int[] open = [.. Enumerable.Range(0, field.Size).Where(vertex => !isTaken[vertex])];
        workers.For(open.Length, i => Measure(open[i]));
    }

    /// <summary>Takes the next site; null if there is none.</summary>
    public (int Vertex, double Gain)? Next()
    {
        if (sketch is not null)
            MeasureShortlist(sketch.Squares());

        // Updates lose digits as the variances shrink, so the winner must stay ahead when it is measured afresh.
        HashSet<int> fresh = [];
        while (Best(squares, measured: true) is int vertex)
        {
            double[] column = Measure(vertex);
            if (!fresh.Add(vertex) || Best(squares, measured: true) == vertex)
                return (vertex, Read(vertex, column));
        }

        return null;
    }

    private void MeasureShortlist(double[] estimates)
    {
        for (int i = 0; i < Shortlist && Best(estimates, measured: false) is int vertex; i++)
        {
            // Vertices that move together share the probes' error. Without this, one lucky spot would fill the list.
            double[] column = Measure(vertex);
            double excess = (squares[vertex] / estimates[vertex]) - 1;
            for (int other = 0; other < column.Length; other++)
            {
                double shared = column[other] * column[other] / (variances[vertex] * variances[other]);
                if (shared > 0)
                    estimates[other] *= 1 + (excess * Math.Min(shared, 1));
            }
        }
    }

    private int? Best(double[] numerators, bool measured)
    {
        double[] first = field.Variances(workers.Cancellation);
        var (best, most) = ((int?)null, 0.0);
        for (int vertex = 0; vertex < numerators.Length; vertex++)
        {
            if (!isTaken[vertex] && isMeasured[vertex] == measured && variances[vertex] > Rounding * first[vertex]
                && numerators[vertex] / (variances[vertex] + noise) is double gain && gain > most)
                (best, most) = (vertex, gain);
        }

        return best;
    }

    private double[] Measure(int vertex)
    {
        var column = new double[field.Size];
        column[vertex] = 1;
        field.Multiply(column, workers.Cancellation);
        foreach (double[] update in updates)
            TensorPrimitives.MultiplyAdd(update, -update[vertex], column, column);
        (variances[vertex], squares[vertex]) = (column[vertex], TensorPrimitives.SumOfSquares<double>(column));
        isMeasured[vertex] = true;
        return column;
    }

    private double Read(int vertex, double[] column)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        double total = variances[vertex] + noise, gain = squares[vertex] / total;
        sketch?.Read(vertex, column, total);
        double[] u = Array.ConvertAll(column, covariance => covariance / Math.Sqrt(total)), product = [.. u];
        field.Multiply(product, workers.Cancellation);
        foreach (double[] update in updates)
            TensorPrimitives.MultiplyAdd(update, -TensorPrimitives.Dot<double>(update, u), product, product);
        for (int i = 0; i < u.Length; i++)
        {
            squares[i] += u[i] * ((u[i] * gain) - (2 * product[i]));
            variances[i] -= u[i] * u[i];
        }

        updates.Add(u);
        isTaken[vertex] = true;
        return gain;
    }
}
