using GraphFields.IO;
using MathNet.Numerics.Statistics;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Says how far the sensors were from their roads, or how they were joined without any.</summary>
internal static class SensorReport
{
    public static string Summary(SensorFile file)
    {
        var snapped = Snapped(file);
        var furthest = snapped.MaxBy(sensor => sensor.Distance)!;
        int vertices = snapped.DistinctBy(sensor => sensor.Vertex).Count();
        return $"sensors: {snapped.Length} of {file.Sensors.Count} snapped, "
            + $"to {Count(vertices, file.Graph.Segments is null ? "node" : "segment")}; "
            + $"median distance {Metres(Median(file))} m, "
            + $"greatest {Metres(furthest.Distance)} m (\"{furthest.Id}\")";
    }

    public static string Joined(GraphFile file) =>
        $"graph: {Count(file.Graph.VertexCount, "point")} and {Count(file.Graph.EdgeCount, "edge")}, from the {file.Format}";

    /// <summary>Writes every sensor, the furthest first.</summary>
    public static void WriteTable(TextWriter output, SensorFile file) => output.WriteTable(
        [
            ["sensor", file.Graph.Segments is null ? "node" : "segment", "remark", "metres from road"],
            .. file.Sensors.OrderByDescending(sensor => (sensor.Vertex is null, sensor.Distance))
                .Select(sensor => (string[])[sensor.Id, sensor.Vertex ?? "-", Remark(sensor), Metres(sensor.Distance)]),
        ],
        textColumns: 3);

    public static void Add(JsonOutput json, SensorFile file) => json.Object("sensors", () =>
    {
        json.Number("count", file.Sensors.Count);
        json.Number("snapped", Snapped(file).Length);
        json.Number("medianDistance", Median(file));
        json.Number("maxDistance", Snapped(file).Max(sensor => sensor.Distance));
        json.Objects("each", file.Sensors, sensor =>
        {
            json.Text("id", sensor.Id);
            json.Text("node", sensor.Vertex);
            json.Number("distance", sensor.Distance);
            json.Flag("swapped", sensor.IsSwapped);
        });
    });

    private static SnappedSensor[] Snapped(SensorFile file) => [.. file.Sensors.Where(sensor => sensor.Vertex is not null)];

    private static double Median(SensorFile file) => Snapped(file).Select(sensor => sensor.Distance).Median();

    private static string Metres(double distance) => Number(distance, "0.0");

    private static string Remark(SnappedSensor sensor) => sensor switch
    {
        { Position: null } => "no coordinates",
        { Vertex: null } => "too far",
        { IsSwapped: true } => "swapped",
        _ => "",
    };
}
