using System.Text.Json.Nodes;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>
/// The values on a map, a frame for each time. It takes rows as they are made, and keeps as many as the page holds.
/// </summary>
internal sealed class MapFrames
{
    /// <summary>The page's 20 MB, less room for its code, its charts and its text.</summary>
    private const long Room = 19_000_000;

    private const int LongestTime = 60, FrameBytes = 500 + (6 * LongestTime);

    private readonly Sketch sketch;
    private readonly byte[] isSensor;
    private readonly int[] sensors;
    private readonly SortedDictionary<int, JsonObject> frames = [];
    private (int Rows, int Stride) plan = (1, 1);

    public MapFrames(Sketch sketch, Readings readings)
    {
        var isRead = new byte[readings.VertexCount];
        for (int row = 0; row < readings.RowCount; row++)
        {
            foreach (int vertex in readings.Vertices(row))
                isRead[vertex] = 1;
        }

        (this.sketch, SensorCount) = (sketch, isRead.AsSpan().Count((byte)1));
        isSensor = Array.ConvertAll(sketch.Vertices, vertex => isRead[vertex]);
        sensors = Array.FindAll(sketch.Vertices, vertex => isRead[vertex] == 1);

        // Each vertex has a flag and an error once, and a mean, a deviation and two bounds in each frame. Base64 adds a third.
        long frame = FrameBytes + (((8L * isSensor.Length) + (2L * sensors.Length)) * 4 / 3);
        Capacity = (int)Math.Max((Room - sketch.Bytes - (4L * isSensor.Length)) / frame, 1);
    }

    public int SensorCount { get; }

    /// <summary>The most frames that the page holds.</summary>
    public int Capacity { get; }

    /// <summary>The first row that is a forecast, if any is.</summary>
    public int? FirstForecast { get; set; }

    /// <summary>If the estimates are of hidden readings, their root mean squared error at each vertex.</summary>
    public double[]? Errors { get; set; }

    /// <summary>The unit of the values, if it is known.</summary>
    public string? Unit { get; set; }

    public IEnumerable<string> Notices => plan.Stride == 1 ? sketch.Notices : sketch.Notices.Append(
        $"To stay quick and under 20 MB, the page shows one time in {plan.Stride}: "
        + $"{frames.Count} of {Count(plan.Rows, "time")}.");

    /// <summary>Says how many rows will come, and gives those that will be kept: evenly spaced, up to the last.</summary>
    public int[] Plan(int rows, int most = int.MaxValue)
    {
        plan = (rows, ((rows - 1) / Math.Min(most, Capacity)) + 1);
        return [.. Enumerable.Range(0, rows).Where(Keeps)];
    }

    public void Add(int row, string? time, IReadOnlyList<Prediction>? predictions, double[]? observed)
    {
        if (!Keeps(row))
            return;
        JsonObject? Packed(Func<Prediction, double> value) => predictions is null
            ? null
            : PageData.Quantised(Array.ConvertAll(sketch.Vertices, vertex => value(predictions[vertex])));
        frames[row] = new()
        {
            ["time"] = PageData.Shortened(time ?? "", LongestTime),
            ["mean"] = Packed(prediction => prediction.Mean),
            ["sd"] = Packed(prediction => prediction.StandardDeviation),
            ["lower"] = Packed(prediction => prediction.Lower),
            ["upper"] = Packed(prediction => prediction.Upper),
            ["read"] = observed is null ? null : PageData.Quantised(Array.ConvertAll(sensors, vertex => observed[vertex])),
        };
    }

    /// <summary>Adds one of a table's own rows.</summary>
    public void Add(DataFile data, int row, IReadOnlyList<Prediction>? predictions)
    {
        if (Keeps(row))
            Add(row, data.Times?[row], predictions, data.Observed(row));
    }

    public JsonObject ToJson() => new()
    {
        ["sketch"] = sketch.Json,
        ["isSensor"] = PageData.Bytes(isSensor),
        ["frames"] = new JsonArray([.. frames.Values]),
        ["firstForecast"] = FirstForecast is null ? null : frames.Keys.Count(row => row < FirstForecast),
        ["errors"] = Errors is null ? null : PageData.Quantised(Array.ConvertAll(sketch.Vertices, vertex => Errors[vertex])),
        ["unit"] = Unit,
    };

    private bool Keeps(int row) => (plan.Rows - 1 - row) % plan.Stride == 0;
}
