using System.Globalization;

namespace GraphFields.Tests.Cli;

/// <summary>Simulated hourly speeds on a path of six nodes, of which the last has no sensor.</summary>
public abstract class SeriesFixture : ToolFixture
{
    protected const int RowCount = 144, Sensors = 5, Nodes = 6;
    protected const string Inputs = "--graph path:6 --data @d.csv";

    protected static string Hour(int row) =>
        new DateTime(2024, 2, 24).AddHours(row).ToString("yyyy/MM/dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>A daily wave, and departures from it that linger and that neighbours share.</summary>
    protected static double[][] Speeds()
    {
        var random = new Random(3);
        double shared = 0;
        return [.. Enumerable.Range(0, RowCount).Select(row =>
        {
            shared = (0.8 * shared) + (3 * (random.NextDouble() - 0.5));
            return Enumerable.Range(0, Sensors)
                .Select(node => Math.Round(Usual(row, node) + shared + random.NextDouble() - 0.5, 2)).ToArray();
        })];
    }

    protected static double Usual(int row, int node) => 50 + (4 * (node % 3)) + (10 * Math.Sin(2 * Math.PI * row / 24));

    /// <summary>Saves d.csv. NaN is a gap, and a row whose label is null is left out.</summary>
    protected void SaveSeries(double[][] speeds, Func<int, string?> label) => Save("d.csv", "time,0,1,2,3,4\n" + string.Concat(
        speeds.Select((row, at) => label(at) is not { } time ? ""
            : $"{time},{string.Join(',', row.Select(speed => speed.ToString(CultureInfo.InvariantCulture)))}\n")));
}
