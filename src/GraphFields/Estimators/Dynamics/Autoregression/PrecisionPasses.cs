using System.Numerics;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Products with an autoregression's precision J = MᵀM, over a whole table. It is not safe to share between threads.
/// </summary>
internal interface IPrecisionPasses
{
    /// <summary>J among the gaps, times a vector.</summary>
    void Multiply(double[] x, double[] result);

    /// <summary>The right side whose solution is the posterior mean: −J between the gaps and the readings, times those.</summary>
    double[] Pull();

    /// <summary>
    /// A random vector with the covariance J: Mᵀ times signs. Only second moments are ever taken of its solution.
    /// </summary>
    double[] Noise(int stream);

    /// <summary>A Gaussian vector with the covariance J.</summary>
    double[] NormalNoise(NormalStream random);

    /// <summary>J over all cells, times a series without gaps.</summary>
    Series MultiplyWhole(Series x);
}

/// <summary>A product takes four passes over tables of <typeparamref name="T"/>, however many gaps there are.</summary>
internal sealed class PrecisionPasses<T> : IPrecisionPasses
    where T : unmanaged, IBinaryFloatingPointIeee754<T>
{
    private readonly GapPrecision gaps;
    private readonly Autoregression model;
    private readonly Series series;
    private readonly int margin, length, stride;
    private readonly T[] input, first, second;

    public PrecisionPasses(GapPrecision gaps)
    {
        (this.gaps, model, series, margin) = (gaps, gaps.Model, gaps.Series, gaps.Model.Order);
        int chunk = LaggedMatrix.Chunk<T>();
        length = (series.Rows + chunk - 1) / chunk * chunk;
        stride = length + (2 * margin);
        T[] Table() => HugePages.Zeros<T>(series.Count * stride);
        (input, first, second) = (Table(), Table(), Table());
    }

    public void Multiply(double[] x, double[] result)
    {
        gaps.ForSensors(sensor =>
        {
            var own = Row(input, sensor);
            int[] times = gaps.Times;
            for (int gap = gaps.Starts[sensor], end = gaps.Starts[sensor + 1]; gap < end; gap++)
                own[times[gap]] = T.CreateTruncating(x[gap]);
        });
        Forward();
        Backward(result, early: x);
    }

    public double[] Pull()
    {
        ForwardFrom(series, factor: -1);
        var pull = new double[gaps.Count];
        Backward(pull, early: pull);
        return pull;
    }

    public double[] Noise(int stream)
    {
        var noise = new double[gaps.Count];
        gaps.ForSensors(sensor =>
        {
            var random = new NormalStream(stream, sensor).Uniform;
            var own = Row(second, sensor);
            own.Clear();
            long bits = 0;
            for (int time = margin; time < series.Rows; time++, bits >>= 1)
            {
                if ((time - margin) % 60 == 0)
                    bits = random.NextInt64();
                own[time] = T.CreateTruncating((2 * (bits & 1)) - 1);
            }

            for (int gap = gaps.Starts[sensor]; gap < gaps.Starts[sensor + 1] && gaps.Times[gap] < margin; gap++)
                noise[gap] = (2 * random.Next(2)) - 1;
        });
        Backward(noise, early: noise);
        return noise;
    }

    public double[] NormalNoise(NormalStream random)
    {
        var noise = new double[gaps.Count];
        for (int sensor = 0; sensor < series.Count; sensor++)
        {
            double[] white = random.Next(series.Rows);
            var own = Row(second, sensor);
            own.Clear();
            for (int time = margin; time < series.Rows; time++)
                own[time] = T.CreateTruncating(white[time]);
            for (int gap = gaps.Starts[sensor]; gap < gaps.Starts[sensor + 1] && gaps.Times[gap] < margin; gap++)
                noise[gap] = white[gaps.Times[gap]];
        }

        Backward(noise, early: noise);
        return noise;
    }

    public Series MultiplyWhole(Series x)
    {
        ForwardFrom(x, factor: 1);
        gaps.ForSensors(sensor => model.Root.Transposed.Multiply(sensor, second, stride, Row(first, sensor)));
        var product = new Series(x.Count, x.Rows);
        gaps.ForSensors(sensor =>
        {
            var own = Row(second, sensor);
            model.Innovations.Transposed.Multiply(sensor, first, stride, own);
            Span<double> values = x[sensor], result = product[sensor];
            for (int time = 0; time < result.Length; time++)
                result[time] = double.CreateTruncating(own[time]) + (time < margin ? values[time] : 0);
        });
        return product;
    }

    private Span<T> Row(T[] table, int sensor) => table.AsSpan((sensor * stride) + margin, length);

    /// <summary>second = M × factor × the table, with zeros in its gaps.</summary>
    private void ForwardFrom(Series table, double factor)
    {
        gaps.ForSensors(sensor =>
        {
            var own = Row(input, sensor);
            var values = table[sensor];
            for (int time = 0; time < values.Length; time++)
                own[time] = double.IsNaN(values[time]) ? T.Zero : T.CreateTruncating(factor * values[time]);
        });
        Forward();
        Array.Clear(input);
    }

    /// <summary>second = M × input, for the rows that have a full past.</summary>
    private void Forward()
    {
        gaps.ForSensors(sensor =>
        {
            var own = Row(first, sensor);
            model.Innovations.Multiply(sensor, input, stride, own);
            own[..margin].Clear();
            own[series.Rows..].Clear();
        });
        gaps.ForSensors(sensor => model.Root.Multiply(sensor, first, stride, Row(second, sensor)));
    }

    /// <summary>
    /// Mᵀ × second at the gaps. The first rows have equations of their own, whose values <paramref name="early"/> has.
    /// </summary>
    private void Backward(double[] result, double[] early)
    {
        gaps.ForSensors(sensor => model.Root.Transposed.Multiply(sensor, second, stride, Row(first, sensor)));
        gaps.ForSensors(sensor =>
        {
            var (start, end, times) = (gaps.Starts[sensor], gaps.Starts[sensor + 1], gaps.Times);
            if (start == end)
                return;
            var own = Row(second, sensor);
            model.Innovations.Transposed.Multiply(sensor, first, stride, own);
            for (int gap = start; gap < end; gap++)
                result[gap] = double.CreateTruncating(own[times[gap]]) + (times[gap] < margin ? early[gap] : 0);
        });
    }
}
