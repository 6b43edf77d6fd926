using GraphFields.Numerics;

namespace GraphFields.Tests.Modelling;

/// <summary>Errors last, so the interval of a sum through time must be far wider than independent rows would make it.</summary>
public class SeriesSumTests
{
    [Theory]
    [InlineData(0.3, 0.5, 0.9)]
    [InlineData(0, 0.9, 0.95)]
    [InlineData(0.5, 0, 0)]
    public void TheMemoryOfErrorsIsRecovered(double lasting, double fading, double decay)
    {
        var (errors, random) = (new Series(count: 400, rows: 2000), new NormalStream(seed: 1, stream: 0));
        for (int sensor = 0; sensor < errors.Count; sensor++)
        {
            double[] noise = random.Next((2 * errors.Rows) + 2);
            double level = noise[^1], slow = noise[^2];
            for (int row = 0; row < errors.Rows; row++)
            {
                slow = (decay * slow) + (Math.Sqrt(1 - (decay * decay)) * noise[2 * row]);
                errors[sensor][row] = row % 17 == 0 ? double.NaN
                    : (Math.Sqrt(lasting) * level) + (Math.Sqrt(fading) * slow)
                        + (Math.Sqrt(1 - lasting - fading) * noise[(2 * row) + 1]);
            }
        }

        var memory = SwingMemory.Of(errors);

        Assert.All([1, 5, 30, 500], lag =>
            Assert.Equal(lasting + (fading * Math.Pow(decay, lag)), memory.Lasting + (memory.Fading * memory.Kept(lag)), 0.06));
    }

    [Fact]
    public void TotalsOverOutagesUnwatchedDaysAndTheFutureHoldTheTruth()
    {
        const int Period = 24, Days = 14, Outage = 8;
        var graph = Simulated.Streets(side: 12, seed: 1);
        double[][] truth = SimulatedTraffic.Speeds(graph, Period, Days + 1, seed: 2);
        static bool IsUnwatched(int vertex) => vertex % 3 == 0;
        static int OutageStart(int vertex) => 30 + (vertex * 37 % 280);
        var readings = SimulatedTraffic.Hide(truth[..(Days * Period)], (row, vertex) =>
            IsUnwatched(vertex) || (row >= OutageStart(vertex) && row < OutageStart(vertex) + Outage));
        var data = Dataset.From(graph, readings).WithTimeline(SimulatedTraffic.Clock(Period));
        var known = data.Fit().Given(data);
        int[] all = [.. Enumerable.Range(0, graph.VertexCount)], sensors = Array.FindAll(all, vertex => !IsUnwatched(vertex));
        double Coverage(IEnumerable<int> vertices, Func<int, int> first, int rows) => vertices.Average(vertex =>
        {
            int[] summed = [.. Enumerable.Range(first(vertex), rows)];
            var total = known.Sum(summed.Select(row => (row, graph.Vertices[vertex])));
            return Math.Abs(summed.Sum(row => truth[row][vertex]) - total.Mean) <= total.Upper - total.Mean ? 1.0 : 0;
        });

        // With 48 to 96 totals in each group, 85% is about three standard errors below 95%.
        Assert.InRange(Coverage(sensors, OutageStart, Outage), 0.85, 1);
        Assert.InRange(Coverage(all.Except(sensors), OutageStart, Period), 0.85, 1);
        Assert.InRange(Coverage(all, _ => Days * Period, Period), 0.85, 1);
    }
}
