using System.Runtime.InteropServices;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Exact variances of the gaps, from a sparse factor of their precision, where that takes about a second at most.
/// </summary>
internal static class GapFactor
{
    private const double MaxEntries = 4e6, MaxFlops = 1e10, MaxProducts = 1e8;

    /// <summary>The variances, or null if they would cost too much.</summary>
    public static double[]? Variances(GapPrecision precision, Workers workers)
    {
        var (model, series) = (precision.Model, precision.Series);
        double reach = model.Columns.Average(column => column.Equations.Length),
            share = (double)precision.Count / series.Values.Length;
        if (precision.Count * (1 + (share * Math.Min(2 * reach, model.Size))) * 7 > MaxEntries
            || model.Size * reach * reach > MaxProducts)
            return null;

        // For each equation, the sensors with gaps that enter it, and where their factors are.
        var entering = Array.ConvertAll(model.Columns, _ => new List<(int Sensor, int At)>());
        for (int sensor = 0; sensor < model.Size; sensor++)
        {
            int[] equations = precision.Starts[sensor] < precision.Starts[sensor + 1] ? model.Columns[sensor].Equations : [];
            for (int i = 0; i < equations.Length; i++)
                entering[equations[i]].Add((sensor, i * (model.Order + 1)));
        }

        List<int> starts = [0], columns = [];
        List<double> values = [];
        for (int sensor = 0; sensor < model.Size; sensor++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            if (precision.Starts[sensor] < precision.Starts[sensor + 1])
                AddRows(precision, sensor, Products(model, sensor, entering), starts, columns, values);
            if (columns.Count > MaxEntries)
                return null;
        }

        var analysis = CholeskyAnalysis.Of(new([.. starts], [.. columns]), workers.Cancellation);
        if (analysis.Flops > MaxFlops)
            return null;
        using var factor = analysis.TryFactor(CollectionsMarshal.AsSpan(values), DenseKernels.Default, workers.Cancellation);
        return factor?.InverseDiagonal(workers.Cancellation);
    }

    /// <summary>The sensors that share an equation with one, ascending, and their products with it.</summary>
    private static (int Other, double[] Products)[] Products(
        Autoregression model, int sensor, List<(int Sensor, int At)>[] entering)
    {
        int width = model.Order + 1;
        Dictionary<int, double[]> products = [];
        var (equations, factors) = model.Columns[sensor];
        for (int i = 0; i < equations.Length; i++)
        {
            foreach (var (other, at) in entering[equations[i]])
            {
                double[] sums = CollectionsMarshal.GetValueRefOrAddDefault(products, other, out _) ??= new double[width * width];
                for (int lag = 0; lag < width; lag++)
                {
                    if (factors[(i * width) + lag] != 0)
                        Loops.AddScaled(
                            factors[(i * width) + lag], model.Columns[other].Factors.AsSpan(at), sums.AsSpan(lag * width, width));
                }
            }
        }

        return [.. products.OrderBy(pair => pair.Key).Select(pair => (pair.Key, pair.Value))];
    }

    private static void AddRows(
        GapPrecision precision, int sensor, (int Other, double[] Products)[] coupled, List<int> starts,
        List<int> columns, List<double> values)
    {
        var (model, times) = (precision.Model, precision.Times);
        int[] earliest = Array.ConvertAll(coupled, pair => precision.Starts[pair.Other]);
        for (int gap = precision.Starts[sensor]; gap < precision.Starts[sensor + 1]; gap++)
        {
            for (int i = 0; i < coupled.Length; i++)
            {
                var (other, products) = coupled[i];
                int end = precision.Starts[other + 1];
                while (earliest[i] < end && times[earliest[i]] < times[gap] - model.Order)
                    earliest[i]++;
                for (int near = earliest[i]; near < end && times[near] <= times[gap] + model.Order; near++)
                {
                    double value = model.Precision(products, other == sensor, times[gap], times[near], precision.Series.Rows);
                    if (value == 0 && near != gap)
                        continue;
                    columns.Add(near);
                    values.Add(value);
                }
            }

            starts.Add(columns.Count);
        }
    }
}
