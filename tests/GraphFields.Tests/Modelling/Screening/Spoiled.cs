using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Modelling.Screening;

/// <summary>Makes datasets, and copies of them with faults.</summary>
internal static class Spoiled
{
    public static Dataset<int> Drawn(FieldGraph<int> graph, int rows, Func<int, int, double> valueAt) => Dataset.From(
        graph, Readings.From([.. Enumerable.Range(0, rows).Select(row =>
            Vector<double>.Build.Dense(graph.VertexCount, vertex => valueAt(row, vertex)))]));

    /// <summary>The data with each reading replaced, given its row, its vertex's position and its value. NaN is a gap.</summary>
    public static Dataset<TVertex> Changed<TVertex>(this Dataset<TVertex> data, Func<int, int, double, double> change)
        where TVertex : notnull
    {
        var builder = new ReadingsBuilder();
        for (int row = 0; row < data.Readings.RowCount; row++)
        {
            foreach (var (vertex, value) in data.Readings.Vertices(row).ToArray().Zip(data.Readings.Values(row).ToArray()))
                builder.Add(row, vertex, change(row, vertex, value));
        }

        return data.WithReadings(builder.Build(data.Graph.VertexCount, data.Readings.RowCount));
    }

    public static Dataset<TVertex> With<TVertex>(this Dataset<TVertex> data, int row, int vertex, double value)
        where TVertex : notnull => data.Changed((at, position, old) => (at, position) == (row, vertex) ? value : old);

    /// <summary>Simulated speeds at 36 sensors, every half hour for a week.</summary>
    public static Dataset<int> Week(int seed)
    {
        var graph = FieldGraph.Lattice(6, 6);
        return Dataset.From(graph, SimulatedTraffic.Hide(SimulatedTraffic.Speeds(graph, period: 48, days: 7, seed)))
            .WithTimeline(SimulatedTraffic.Clock(48));
    }

    /// <summary>Simulated vehicles in five minutes, which at night are as few as miles in an hour.</summary>
    public static double Flow(int row, int period) =>
        Math.Round(220 - (200 * Math.Cos(2 * Math.PI * (((double)row / period) - 0.125))) + (row * 7 % 19));
}
