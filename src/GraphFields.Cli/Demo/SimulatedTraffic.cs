using System.Globalization;
using MathNet.Numerics.Distributions;

namespace GraphFields.Cli;

/// <summary>
/// The town's speeds every 15 minutes. Its bottlenecks swell in weekday rush hours, each by an amount that drifts; accidents
/// start jams anywhere; and sensors fail for hours. The first week is the record, and the rows after it test the forecasts.
/// </summary>
internal sealed class SimulatedTraffic
{
    public const int WeekRows = 7 * 96;

    /// <summary>The week is the first 80% of these, which is what <see cref="SeriesHoldOut.Future"/> does not score.</summary>
    private const int AllRows = WeekRows * 5 / 4;

    private const int Accidents = 40;
    private const int Outages = 150;

    private readonly Random random = new(2);

    public SimulatedTraffic(SimulatedTown town)
    {
        Town = town;
        Sensors = [.. town.Snapshot.Keys.Select(place => Array.IndexOf(town.Places, place))];
        double[][] loads = [.. Enumerable.Range(0, AllRows).Select(_ => new double[town.Places.Length])];
        AddRushHours(loads);
        AddAccidents(loads);
        Truth = Array.ConvertAll(loads, row => Array.ConvertAll(row, Reading));
        Recorded = Array.ConvertAll(Truth, row => Array.ConvertAll(Sensors, place => row[place]));
        for (int outage = 0; outage < Outages; outage++)
        {
            int sensor = random.Next(Sensors.Length), first = random.Next(AllRows), length = random.Next(4, 48);
            foreach (double[] row in Recorded.Skip(first).Take(length))
                row[sensor] = double.NaN;
        }
    }

    /// <summary>From a Monday morning, so that the week ends as a rush hour begins.</summary>
    public static Timeline Timeline { get; } = Timeline.From(new DateTime(2025, 5, 5, 7, 0, 0), TimeSpan.FromMinutes(15));

    public SimulatedTown Town { get; }

    /// <summary>The sensors' positions among the town's places.</summary>
    public int[] Sensors { get; }

    /// <summary>By row and place, what a working sensor would read: the truth that a 95% interval is meant to cover.</summary>
    public double[][] Truth { get; }

    /// <summary>By row and sensor, what was read; NaN in an outage.</summary>
    public double[][] Recorded { get; }

    public static string TimeAt(int row) => Clock(row).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public void WriteWeek(TextWriter output)
    {
        output.Write($"time,{string.Join(',', Town.Snapshot.Keys)}\n");
        for (int row = 0; row < WeekRows; row++)
        {
            var cells = Recorded[row].Select(speed => double.IsNaN(speed) ? "" : PlainText.Number(speed, "0.0"));
            output.Write($"{TimeAt(row)},{string.Join(',', cells)}\n");
        }
    }

    private static DateTime Clock(int row) => Timeline.ClockAt(row)!.Value;

    /// <summary>A bottleneck's usual size at a time, if it takes this share of its traffic in the morning.</summary>
    private static double Demand(DateTime time, double morningShare)
    {
        double Peak(double hour, double width) => Math.Exp(-Math.Pow((time.TimeOfDay.TotalHours - hour) / width, 2));
        return time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday
            ? 0.4 * Peak(14, 4)
            : (0.3 * Peak(13, 5)) + (2 * morningShare * Peak(8, 1.2)) + (2 * (1 - morningShare) * Peak(17.5, 1.5));
    }

    private double Reading(double load) => Math.Round(
        Math.Max((SimulatedTown.FreeFlowKmh * Math.Exp(-load)) + Normal.Sample(random, 0, SimulatedTown.SensorErrorKmh), 1), 1);

    private void AddRushHours(double[][] loads)
    {
        foreach (var jam in Town.Jams)
        {
            double morningShare = 0.25 + (0.5 * random.NextDouble()), drift = 0;
            Add(loads, jam, Enumerable.Range(0, AllRows), row =>
            {
                drift = (0.93 * drift) + Normal.Sample(random, 0, 0.13);
                return Demand(Clock(row), morningShare) * Math.Exp(drift);
            });
        }
    }

    private void AddAccidents(double[][] loads)
    {
        foreach (string place in random.GetItems(Town.Places, Accidents))
        {
            int length = random.Next(5, 14), first = random.Next(AllRows - length);
            var jam = new Jam(Town.MetresFrom(place), 0.3 + (0.5 * random.NextDouble()), 500 + (500 * random.NextDouble()));
            Add(loads, jam, Enumerable.Range(first, length), row => Math.Sin(Math.PI * (row - first + 0.5) / length));
        }
    }

    private void Add(double[][] loads, Jam jam, IEnumerable<int> rows, Func<int, double> sizeAt)
    {
        double[] metres = Array.ConvertAll(Town.Places, place => jam.Metres[place]);
        int[] near = [.. Enumerable.Range(0, metres.Length).Where(place => metres[place] < 4 * jam.ReachMetres)];
        foreach (int row in rows)
        {
            double size = sizeAt(row);
            foreach (int place in near)
                loads[row][place] += jam.Load(metres[place], size);
        }
    }
}
