using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that name the graph and the readings.</summary>
internal sealed class InputFlags(Command command, bool needsData)
{
    private readonly Option<string> graph = command.Text(
        "--graph", "G",
        "An edge list, matrix, shapefile, or OSM, GeoJSON, GraphML, TNTP, DIMACS, Matrix Market, GAL or GWT file, "
        + "gzipped or not; or lattice:RxC, torus:RxC, path:N, rhombus:N.");

    private readonly NetworkFlags network = new(command);

    private readonly Option<string> data = command.Text(
        "--data", "D", "Readings: node,value or time,node,value, a column for each node, or a raster.", required: needsData);

    private readonly TableFlags table = new(command);

    /// <summary>Whether a graph is given, or sensors to make one from.</summary>
    public bool HasGraph(ParseResult line) => line.Has(graph) || network.HasSensors(line);

    public bool HasData(ParseResult line) => line.Has(data);

    public IEnumerable<string> Paths(ParseResult line) =>
        new[] { line.GetValue(graph), line.GetValue(data) }.OfType<string>().Concat(network.Paths(line));

    /// <summary>The flag, if it is given, that describes a model of one row.</summary>
    public string? RowFlag(ParseResult line) => table.RowFlag(line);

    /// <summary>For a command whose method has no place for exposures, trials or known errors, and would ignore them.</summary>
    public void RefuseSizes(ParseResult line)
    {
        if (table.SizeFlag(line) is { } flag)
        {
            throw new UsageException(
                $"{command.Name} takes Gaussian readings of one precision, so it cannot use {flag}. Leave it out, or use fit.");
        }
    }

    /// <summary>Reads the files. The caller reports the data's warnings, which depend on whether it is a series.</summary>
    public Inputs Read(ParseResult line, Session session, string? weightColumn = null, ModelFile? model = null)
    {
        var options = table.Options(line, HasData(line), model);
        if (!line.Has(graph))
            network.RefuseWithoutGraph(line);
        if (!HasGraph(line))
            return RasterInputs.Read(line.GetValue(data), options, session);

        var read = line.GetValue(graph) is { } source
            ? network.Read(line, session, source, weightColumn)
            : network.JoinSensors(line, session, weightColumn);
        if (line.GetValue(data) is not { } path)
            return read;

        session.Status("Reading the data");
        return read with { Data = DataFile.Read(path, read.GraphFile, options, session.Cancellation) };
    }
}

/// <summary>What a command has read.</summary>
internal sealed record Inputs(GraphFile GraphFile, DataFile? Data)
{
    public FieldGraph<string> Graph => Data?.Graph ?? GraphFile.Graph;

    /// <summary>The sensors of --sensors, which are already on the graph.</summary>
    public SensorFile? Sensors { get; init; }
}
