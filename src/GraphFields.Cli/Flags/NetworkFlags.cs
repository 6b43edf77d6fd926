using System.CommandLine;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The flags that put the graph on a map and sensors on the graph, or make a graph of the sensors.</summary>
internal sealed class NetworkFlags(Command command)
{
    private readonly Option<string> nodes = command.Text(
        "--nodes", "F", "Coordinates for an edge list: id,lon,lat or id,x,y, a TNTP node file, or a DIMACS .co file.");
    private readonly Option<string> sensors = command.Text(
        "--sensors", "F",
        "Sensors to snap to the nearest road, or without --graph to join to their neighbours: id,lat,lon or id,x,y, "
        + "or GeoJSON points.");
    private readonly Option<string> neighbours = command.Text(
        "--neighbours", "K", "Without --graph, join each sensor to its K nearest; by default 2 to 8, by their number.");
    private readonly Option<string> maxSnap = command.Text(
        "--max-snap", "METRES",
        $"Leave out sensors further than this from a road; {Number(SensorFile.DefaultMaxDistance)} by default.");
    private readonly Option<string> on = command.Text(
        "--on", "nodes|edges", "Where the field lives. With edges, readings are keyed by link id, by from,to, or by sensor.");

    public IEnumerable<string> Paths(ParseResult line) => new[] { line.GetValue(nodes), line.GetValue(sensors) }.OfType<string>();

    public bool HasSensors(ParseResult line) => line.Has(sensors);

    public void RefuseWithoutGraph(ParseResult line)
    {
        if (Array.Find<Option>([nodes, maxSnap, on], line.Has) is { } idle)
            throw new UsageException($"{idle.Name} needs --graph, which is not given.");
        if (line.Has(neighbours) && !line.Has(sensors))
            throw new UsageException("--neighbours says how to join --sensors, which is not given.");
        if (command is RouteCommand && line.Has(sensors))
            throw new UsageException("A route needs roads, and straight lines between sensors are none. Give them with --graph.");
    }

    /// <summary>Makes the graph of sensors that have no network.</summary>
    public Inputs JoinSensors(ParseResult line, Session session, string? weightColumn)
    {
        int? count = line.Whole(neighbours, least: 1);
        string path = line.GetValue(sensors)!;
        session.Status("Joining the sensors");
        var graph = GraphFile.FromPoints(path, count, session.Cancellation);
        session.Warn(graph.Warnings);
        session.Say(SensorReport.Joined(graph));
        RequireColumn(graph, path, weightColumn);
        return new(graph, null);
    }

    public Inputs Read(ParseResult line, Session session, string source, string? weightColumn)
    {
        if (line.Has(neighbours))
            throw new UsageException("--neighbours makes a graph of --sensors, and --graph gives one. Leave out one of the two.");
        bool onEdges = line.Choice(on) == "edges";
        double? reach = line.GetValue(maxSnap) is not { } text ? null
            : !line.Has(sensors) ? throw new UsageException("--max-snap says how to read --sensors, which is not given.")
            : Flag.Number(text) is > 0 and double metres ? metres
            : throw new UsageException($"--max-snap takes a number of metres above 0, not \"{text}\".");

        // These flags may give the graph a length that its file lacks, or has under another name.
        bool mayGainColumn = weightColumn == "length" && (onEdges || Paths(line).Any());
        session.Status("Reading the graph");
        var graph = GraphFile.Read(source, mayGainColumn ? null : weightColumn, session.Cancellation);
        if (line.GetValue(nodes) is { } nodePath)
            graph = graph.WithNodes(nodePath, session.Cancellation);
        if (onEdges)
            graph = graph.OnEdges();
        var snapped = line.GetValue(sensors) is { } path ? SensorFile.Read(path, graph, reach, session.Cancellation) : null;
        graph = snapped?.Graph ?? graph;
        session.Warn(graph.Warnings);
        if (snapped is not null)
            session.Say(SensorReport.Summary(snapped));
        RequireColumn(graph, source, weightColumn);
        return new(graph, null) { Sensors = snapped };
    }

    private static void RequireColumn(GraphFile graph, string source, string? weightColumn)
    {
        if (weightColumn is not null && !graph.Graph.EdgeColumns.Contains(weightColumn))
        {
            throw new GraphFieldsException(
                $"{source}: there is no column \"{weightColumn}\" to take weights from. Its numeric edge columns are: "
                + $"{string.Join(", ", graph.Graph.EdgeColumns.DefaultIfEmpty("none"))}.");
        }
    }
}
