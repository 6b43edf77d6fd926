using System.Runtime.CompilerServices;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// An autoregression's precision J among the gaps of a series, which is their posterior precision. A vector has a value for each
/// gap, by sensor and then by time. Products take four passes over the table, however many gaps it has. It keeps scratch tables,
/// so it is not safe to share between threads.
/// </summary>
internal sealed class GapPrecision
{
    private const int PieceSensors = 16;

    private readonly Workers workers;
    private readonly int margin, length, stride;
    private readonly double[] input, first, second;
    private readonly BandedCholesky[] blocks;

    public GapPrecision(Autoregression model, Series series, Workers workers)
    {
        (Model, Series, this.workers, margin) = (model, series, workers, model.Order);
        length = (series.Rows + LaggedMatrix.Chunk - 1) / LaggedMatrix.Chunk * LaggedMatrix.Chunk;
        stride = length + (2 * margin);
        (Starts, Times) = (new int[series.Count + 1], new int[series.Values.AsSpan().Count(double.NaN)]);
        for (int sensor = 0, next = 0; sensor < series.Count; Starts[++sensor] = next)
        {
            var own = series[sensor];
            for (int time = 0; time < own.Length; time++)
            {
                if (double.IsNaN(own[time]))
                    Times[next++] = time;
            }
        }

        (input, first, second) = (HugePages.Zeros(series.Count * stride), HugePages.Zeros(series.Count * stride),
            HugePages.Zeros(series.Count * stride));
        blocks = new BandedCholesky[series.Count];
        _ = (model.Columns, model.Root.Transposed, model.Innovations.Transposed);
        ForSensors(sensor =>
        {
            double[] products = model.OwnProducts(sensor);
            int start = Starts[sensor];
            blocks[sensor] = new(Starts[sensor + 1] - start, model.Order, (i, j) =>
                model.Precision(products, isSame: true, Times[start + i], Times[start + j], series.Rows));
        });
    }

    public Autoregression Model { get; }

    public Series Series { get; }

    /// <summary>Where each sensor's gaps begin.</summary>
    public int[] Starts { get; }

    /// <summary>Each gap's row.</summary>
    public int[] Times { get; }

    public int Count => Times.Length;

    /// <summary>J times a vector.</summary>
    public void Multiply(double[] x, double[] result)
    {
        ForSensors(sensor =>
        {
            var own = Row(input, sensor);
            for (int gap = Starts[sensor]; gap < Starts[sensor + 1]; gap++)
                own[Times[gap]] = x[gap];
        });
        Forward();
        Backward(result, gap => x[gap]);
    }

    /// <summary>
    /// The right side whose solution is the posterior mean: −J between the gaps and the readings, times the readings.
    /// </summary>
    public double[] Pull()
    {
        ForSensors(sensor =>
        {
            Span<double> own = Row(input, sensor), values = Series[sensor];
            for (int time = 0; time < values.Length; time++)
                own[time] = double.IsNaN(values[time]) ? 0 : -values[time];
        });
        Forward();
        Array.Clear(input);
        var pull = new double[Count];
        Backward(pull, _ => 0);
        return pull;
    }

    /// <summary>
    /// A random vector with the covariance J: Mᵀ times signs. Only second moments are ever taken of its solution.
    /// </summary>
    public double[] Noise(int stream)
    {
        var early = new double[Count];
        ForSensors(sensor =>
        {
            var random = new NormalStream(stream, sensor).Uniform;
            var own = Row(second, sensor);
            own.Clear();
            long bits = 0;
            for (int time = margin; time < Series.Rows; time++, bits >>= 1)
            {
                if ((time - margin) % 60 == 0)
                    bits = random.NextInt64();
                own[time] = (2 * (bits & 1)) - 1;
            }

            for (int gap = Starts[sensor]; gap < Starts[sensor + 1] && Times[gap] < margin; gap++)
                early[gap] = (2 * random.Next(2)) - 1;
        });
        Backward(early, gap => early[gap]);
        return early;
    }

    /// <summary>Solves with each sensor's own block of J, as if all the other sensors were read.</summary>
    public void SolveBlocks(double[] x) =>
        ForSensors(sensor => blocks[sensor].Solve(x.AsSpan(Starts[sensor]..Starts[sensor + 1])));

    /// <summary>The variances if all the other sensors were read.</summary>
    public double[] BlockVariances()
    {
        var variances = new double[Count];
        ForSensors(sensor => blocks[sensor].InverseDiagonal(variances.AsSpan(Starts[sensor]..Starts[sensor + 1])));
        return variances;
    }

    /// <summary>J over all cells, times a series without gaps.</summary>
    public Series MultiplyWhole(Series x)
    {
        ForSensors(sensor => x[sensor].CopyTo(Row(input, sensor)));
        Forward();
        Array.Clear(input);
        ForSensors(sensor => Model.Root.Transposed.Multiply(sensor, second, stride, Row(first, sensor)));
        var product = new Series(x.Count, x.Rows);
        ForSensors(sensor =>
        {
            Model.Innovations.Transposed.Multiply(sensor, first, stride, Row(second, sensor));
            Row(second, sensor)[..x.Rows].CopyTo(product[sensor]);
            Loops.AddScaled(1, x[sensor], product[sensor][..Math.Min(margin, x.Rows)]);
        });
        return product;
    }

    private Span<double> Row(double[] table, int sensor) => table.AsSpan((sensor * stride) + margin, length);

    private void ForSensors(Action<int> run) =>
        ((long)Series.Count * length < 20_000 ? workers.Alone : workers).ForRanges(Series.Count, PieceSensors, (start, count) =>
        {
            for (int sensor = start; sensor < start + count; sensor++)
                run(sensor);
        });

    /// <summary>second = M × input, for the rows that have a full past.</summary>
    private void Forward()
    {
        ForSensors(sensor =>
        {
            var own = Row(first, sensor);
            Model.Innovations.Multiply(sensor, input, stride, own);
            own[..margin].Clear();
            own[Series.Rows..].Clear();
        });
        ForSensors(sensor => Model.Root.Multiply(sensor, first, stride, Row(second, sensor)));
    }

    /// <summary>Mᵀ × second at the gaps, with the first rows' own equations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(double[] result, Func<int, double> early)
    {
        ForSensors(sensor => Model.Root.Transposed.Multiply(sensor, second, stride, Row(first, sensor)));
        ForSensors(sensor =>
        {
            if (Starts[sensor] == Starts[sensor + 1])
                return;
            var own = Row(second, sensor);
            Model.Innovations.Transposed.Multiply(sensor, first, stride, own);
            for (int gap = Starts[sensor]; gap < Starts[sensor + 1]; gap++)
                result[gap] = own[Times[gap]] + (Times[gap] < margin ? early(gap) : 0);
        });
    }
}
