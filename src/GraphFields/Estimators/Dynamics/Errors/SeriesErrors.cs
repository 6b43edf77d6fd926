using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The joint errors of a temporal model's estimates in some cells. The Gaussian model gives their correlations, and each is
/// scaled to the calibrated variance that its prediction states, so draws and sums agree with the intervals. An unwatched vertex
/// has errors of its own, and moves with its nearest sensor by what the sensors' errors pass on to it. It is not safe to share
/// between threads.
/// </summary>
internal sealed class SeriesErrors : IGaussian
{
    private readonly double[] variances;
    private readonly Part? departures, borrowed;

    public SeriesErrors(SeriesPosterior posterior, Cell[] cells, Workers workers)
    {
        var (model, cancellation) = (posterior.Model, workers.Cancellation);
        int lastRow = cells.Select(cell => cell.Row).DefaultIfEmpty().Max();
        var gaussian = posterior.GaussianVariances(lastRow, workers);
        variances = Array.ConvertAll(cells, cell => posterior.Row(cell.Row, workers).Variances[cell.Vertex]);

        // Each cell's variance is split in two: a part that follows one sensor's departure, and the rest.
        List<(int Index, int Sensor, double Variance)> following = [];
        List<(int Index, double Variance)> unwatched = [];
        foreach (var row in Enumerable.Range(0, cells.Length).Where(i => variances[i] > 0).GroupBy(i => cells[i].Row))
        {
            double[] stated = posterior.Row(row.Key, workers).Variances;
            double[]? passed = null;
            foreach (int i in row)
            {
                int vertex = cells[i].Vertex;
                if (Array.BinarySearch(model.Sensors, vertex) is >= 0 and int own)
                {
                    following.Add((i, own, variances[i]));
                    continue;
                }

                passed ??= model.Others!.Value.Borrowing.Passed(Array.ConvertAll(model.Sensors, at => stated[at]), cancellation);
                double shared = 0;
                if (model.Nearest.OwnerOf(vertex) is int nearest && stated[model.Sensors[nearest]] > 0)
                {
                    shared = Math.Min(Math.Min(passed[vertex], variances[i]), stated[model.Sensors[nearest]]);
                    following.Add((i, nearest, shared));
                }

                unwatched.Add((i, variances[i] - shared));
            }
        }

        if (following.Count > 0)
        {
            var errors = new DepartureErrors(
                model.Dynamics, posterior.Departures(workers),
                [.. following.Select(at => (cells[at.Index].Row, at.Sensor))], workers);
            departures = new(
                [.. following.Select(at => at.Index)],
                [.. following.Select(at => Factor(at.Variance, gaussian(cells[at.Index].Row, at.Sensor)))],
                errors.Multiply, errors.Sample);
        }

        if (unwatched.Count > 0)
        {
            var errors = model.Others!.Value.Borrowing.Errors(
                posterior.Memory(workers), [.. unwatched.Select(at => cells[at.Index])], cancellation);
            borrowed = new(
                [.. unwatched.Select(at => at.Index)],
                [.. unwatched.Zip(errors.Variances(cancellation), (at, plain) => Factor(at.Variance, plain))],
                weights => errors.Multiply(weights, cancellation), random => errors.Sample(random, cancellation));
        }
    }

    public int Size => variances.Length;

    public double[] Variances(CancellationToken cancellation) => variances;

    public double[]? VarianceErrors(CancellationToken cancellation) => null;

    public void Multiply(Span<double> x, CancellationToken cancellation)
    {
        double[] weights = x.ToArray();
        x.Clear();
        departures?.AddProduct(weights, x);
        borrowed?.AddProduct(weights, x);
    }

    public double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        var draw = new double[Size];
        departures?.AddSample(random, draw);
        borrowed?.AddSample(random, draw);
        return draw;
    }

    private static double Factor(double wanted, double plain) => plain > 0 ? Math.Sqrt(wanted / plain) : 0;

    /// <summary>An independent source of error: a Gaussian vector, each of whose entries enters one cell with a factor.</summary>
    private sealed class Part(
        int[] cells, double[] factors, Func<double[], double[]> multiply, Func<NormalStream, double[]> sample)
    {
        public void AddProduct(double[] weights, Span<double> sum)
        {
            double[] own = [.. cells.Select((cell, i) => factors[i] * weights[cell])];
            if (own.AsSpan().ContainsAnyExcept(0.0))
                Add(multiply(own), sum);
        }

        public void AddSample(NormalStream random, Span<double> sum) => Add(sample(random), sum);

        private void Add(double[] values, Span<double> sum)
        {
            for (int i = 0; i < cells.Length; i++)
                sum[cells[i]] += factors[i] * values[i];
        }
    }
}
