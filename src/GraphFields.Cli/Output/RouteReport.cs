using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>A route for people, in minutes and kilometres, and as JSON, in seconds and metres.</summary>
/// <param name="Route">The route.</param>
/// <param name="Time">The time of the row whose speeds it has; null for a snapshot.</param>
/// <param name="Floor">The least speed.</param>
/// <param name="Unit">The unit of the speeds.</param>
internal sealed record RouteReport(Route Route, string? Time, double Floor, string Unit)
{
    public string Summary =>
        $"route: {Route.Stops[0].Node} to {End.Node}{(Time is null ? "" : $" at {Time}")}, "
        + $"{Kilometres(End.Metres)} km on {Count(Route.Stops.Count - 1, "road")}\n"
        + $"travel time: {Minutes(End.Seconds)} min at the estimated speeds; median {Minutes(End.Median)}, "
        + $"95% interval {Minutes(End.Lower)} to {Minutes(End.Upper)}\n"
        + $"speed floor: {Number(Floor, "G3")} {Unit}";

    private RouteStop End => Route.Stops[^1];

    public void Write(TextWriter output)
    {
        output.Write(Summary + "\n\n");
        output.WriteTable(
        [
            ["node", "km", "minutes", "median", "lower", "upper"],
            .. Route.Stops.Select(stop => (string[])
            [
                stop.Node, Kilometres(stop.Metres), Minutes(stop.Seconds), Minutes(stop.Median), Minutes(stop.Lower),
                Minutes(stop.Upper),
            ]),
        ]);
    }

    public void Add(JsonOutput json, Model<string> model)
    {
        json.Text("model", ModelReport.Of(model).Specification);
        json.Text("from", Route.Stops[0].Node);
        json.Text("to", End.Node);
        json.Text("time", Time);
        Add(json, End);
        json.Text("speedUnit", Unit);
        json.Number("minSpeed", Floor);
        json.Number("flooredShare", Route.FlooredShare);
        json.Texts("path", Route.Stops.Select(stop => stop.Node));
        json.Objects("stops", Route.Stops, stop =>
        {
            json.Text("node", stop.Node);
            json.Text("road", stop.Road?.Id);
            Add(json, stop);
        });
    }

    private static void Add(JsonOutput json, RouteStop stop)
    {
        json.Number("metres", stop.Metres);
        json.Number("seconds", stop.Seconds);
        json.Number("median", stop.Median);
        json.Number("lower", stop.Lower);
        json.Number("upper", stop.Upper);
    }

    private static string Kilometres(double metres) => Number(metres / 1000, "0.00");

    private static string Minutes(double seconds) => Number(seconds / 60, "0.00");
}
