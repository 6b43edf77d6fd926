using System.CommandLine;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The flags that put the graph on a map, and sensors on the graph.</summary>
internal sealed class NetworkFlags(Command command)
{
    private readonly Option<string> nodes = command.Text(
        "--nodes", "F", "Coordinates for an edge list: id,lon,lat or id,x,y, a TNTP node file, or a DIMACS .co file.");
    private readonly Option<string> sensors = command.Text(
        "--sensors", "F", "Sensors to snap to the nearest road: id,lat,lon or id,x,y, or GeoJSON points.");
    private readonly Option<string> maxSnap = command.Text(
        "--max-snap", "METRES",
        $"Leave out sensors further than this from a road; {Number(SensorFile.DefaultMaxDistance)} by default.");
    private readonly Option<string> on = command.Text(
        "--on", "nodes|edges", "Where the field lives. With edges, readings are keyed by link id, by from,to, or by sensor.");

    public IEnumerable<string> Paths(ParseResult line) => new[] { line.GetValue(nodes), line.GetValue(sensors) }.OfType<string>();

    public void RefuseWithoutGraph(ParseResult line)
    {
        if (Array.Find<Option>([nodes, sensors, maxSnap, on], line.Has) is { } idle)
            throw new UsageException($"{idle.Name} needs --graph, which is not given.");
    }

    public Inputs Read(ParseResult line, Session session, string source, string? weightColumn)
    {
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
        return weightColumn is null || graph.Graph.EdgeColumns.Contains(weightColumn)
            ? new(graph, null) { Sensors = snapped }
            : throw new GraphFieldsException(
                $"{source}: there is no column \"{weightColumn}\" to take weights from. Its numeric edge columns are: "
                + $"{string.Join(", ", graph.Graph.EdgeColumns.DefaultIfEmpty("none"))}.");
    }
}
