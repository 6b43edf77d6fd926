using System.CommandLine;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Finds the fastest path between two nodes, and its travel time with an interval.</summary>
internal sealed class RouteCommand : ModelCommand
{
    /// <summary>Beyond this share of floored draws, the floor reaches into the 95% interval.</summary>
    private const double UpperTail = 0.025;

    private readonly Option<string> from, to, unit, floor, seed;
    private readonly AtFlag at;

    public RouteCommand()
        : base("route", "Find the fastest route on the estimated speeds, and its travel time with an interval.",
            "route --graph town/roads.csv --data town/speeds.csv --from A5 --to C8 --speed-unit km/h",
            outDescription: "Write each node of the route to this file, as CSV.")
    {
        from = this.Text("--from", "ID", "The node or sensor to start at.", required: true);
        to = this.Text("--to", "ID", "The node or sensor to reach.", required: true);
        unit = this.Text("--speed-unit", "km/h|mph|m/s", "The unit of the readings.", required: true);
        floor = this.Text("--min-speed", "V", "Raise lower speeds to this, in the unit of the readings; 5 km/h by default.");
        at = new(this, "The row whose speeds are used; the table's last by default.");
        seed = this.Text("--seed", "S", "The seed of the draws; 0 by default.");
    }

    public override void Execute(ParseResult line, Session session)
    {
        var (options, unitName) = Settings(line);
        var job = Begin(line, session, TimeUse.IfAsked);
        var (graph, data) = (job.Inputs.GraphFile, job.Rows.Table);
        session.Warn([.. data.Warnings, .. graph.NetworkWarnings]);
        if (graph.Network.Roads.All(road => double.IsNaN(road.Length)))
        {
            throw new GraphFieldsException(
                "A route needs the roads' lengths, and the graph has none. Give it a column named length (in metres), "
                + "length_km or length_mi, or place every node with --nodes.");
        }

        var (start, end) = (graph.FindNode(line.GetValue(from)!.Trim()), graph.FindNode(line.GetValue(to)!.Trim()));
        int row = at.Row(line, data) ?? data.Readings.RowCount - 1;
        var model = job.Model();
        session.Status("Finding the route");
        var speeds = model.Given(job.Rows.Data);
        session.Warn(speeds.Warnings(row, 1, session.Cancellation));
        var route = graph.Segments is null
            ? speeds.FastestRoute(graph.Network, start, end, options, row, session.Cancellation)
            : speeds.FastestRoute(graph.Network.Segments, start, end, options, row, session.Cancellation);
        if (route.FlooredShare > UpperTail)
        {
            session.Warn([
                $"In {Percent(route.FlooredShare)} of the draws a speed on the route was raised to the floor of "
                + $"{Number(options.MinSpeed, "G3")} {unitName}, so the interval depends on it. --min-speed sets it."]);
        }

        var report = new RouteReport(route, data.Times?[row], options.MinSpeed, unitName);
        job.Destination.Write(writer =>
        {
            if (Output.WantsJson(line))
                JsonOutput.Write(writer, session, json => report.Add(json, model));
            else if (job.Destination.IsFile)
                ResultTables.WriteRoute(writer, graph.Network, route);
            else
                report.Write(writer);
        });
        if (job.Destination.IsFile)
            session.Say(report.Summary);
    }

    private (RouteOptions Options, string UnitName) Settings(ParseResult line)
    {
        var (kind, name) = line.GetValue(unit)!.Trim().ToLowerInvariant() switch
        {
            "km/h" or "kmh" or "kph" or "kmph" => (SpeedUnit.KilometresPerHour, "km/h"),
            "mph" or "mi/h" => (SpeedUnit.MilesPerHour, "mph"),
            "m/s" or "mps" => (SpeedUnit.MetresPerSecond, "m/s"),
            var other => throw new UsageException($"--speed-unit {other} is unknown. Use km/h or mph or m/s."),
        };
        var options = new RouteOptions(kind) { Seed = line.Whole(seed, least: int.MinValue) ?? 0 };
        return line.GetValue(floor) is not { } text ? (options, name)
            : Flag.Number(text) is >= 1e-6 and double speed ? (options with { MinSpeed = speed }, name)
            : throw new UsageException($"--min-speed takes a number above 0, at least 1e-6, not \"{text}\".");
    }
}
