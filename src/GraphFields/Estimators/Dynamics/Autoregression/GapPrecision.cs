using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// An autoregression's precision J among the gaps of a series, which is their posterior precision. A vector has a value for each
/// gap, by sensor and then by time. It is not safe to share between threads.
/// </summary>
internal sealed class GapPrecision
{
    private const int PieceSensors = 16;

    private readonly Workers workers;
    private readonly BandedCholesky[] blocks;

    public GapPrecision(Autoregression model, Series series, Workers workers)
    {
        (Model, Series, this.workers) = (model, series, workers);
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

    /// <summary>Products in double precision.</summary>
    public IPrecisionPasses Exact => field ??= new PrecisionPasses<double>(this);

    /// <summary>Products in single precision, which take half as long.</summary>
    public IPrecisionPasses Rough => field ??= new PrecisionPasses<float>(this);

    /// <summary>A cell's place among the gaps; negative if it is read.</summary>
    public int Find(int sensor, int row) => Array.BinarySearch(Times, Starts[sensor], Starts[sensor + 1] - Starts[sensor], row);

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

    public void ForSensors(Action<int> run) =>
        (Series.Values.Length < 20_000 ? workers.Alone : workers).ForRanges(Series.Count, PieceSensors, (start, count) =>
        {
            for (int sensor = start; sensor < start + count; sensor++)
                run(sensor);
        });
}
