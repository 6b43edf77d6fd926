using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Ranks the places where new sensors would cut the network's variance most.</summary>
internal sealed class PlaceCommand : ModelCommand
{
    private readonly Option<string> count, seed;
    private readonly AtFlag at;

    public PlaceCommand()
        : base("place", "Choose the nodes where new sensors would cut the network's variance most.",
            "place --graph town/roads.csv --data town/speeds.csv --count 5",
            needsData: false, outDescription: "Write the places to this file, as CSV.")
    {
        count = this.Text("--count", "K", "How many sensors to add.", required: true);
        at = new(this, "Count only this row's readings as the present sensors, not those of every row.");
        seed = this.Text("--seed", "S", "The seed of the search on a large graph; 0 by default.");
    }

    public override void Execute(ParseResult line, Session session)
    {
        var (wanted, probeSeed) = (line.Whole(count, least: 1)!.Value, line.Whole(seed, least: int.MinValue) ?? 0);
        var job = Begin(line, session, TimeUse.IfAsked, new("place", "Use, or fit a model with, --time independent."));
        session.Warn(job.Inputs.Data?.Warnings ?? []);
        string[] present = Present(job.Inputs, at.Row(line, job.Inputs.Data));
        if (present.Length == job.Inputs.Graph.VertexCount)
        {
            throw new GraphFieldsException(
                "Every node has readings, so there is no place for a new sensor. Give a graph that has the other roads too"
                + (job.Inputs.Data?.Readings.RowCount > 1 ? ", or count only one row's readings with --at." : "."));
        }

        var model = job.Model();
        session.Status("Placing the sensors");
        var (sites, warnings) = model.PlaceSensors(present, wanted, probeSeed, session.Cancellation);
        session.Warn(warnings);
        var report = new PlacementReport(job.Inputs.GraphFile, sites, present.Length);
        job.Destination.Write(writer =>
        {
            if (Output.WantsJson(line))
                JsonOutput.Write(writer, session, json => report.Add(json, model));
            else if (job.Destination.IsFile)
                ResultTables.WritePlacement(writer, job.Inputs.GraphFile, sites);
            else
                report.Write(writer);
        });
    }

    /// <summary>The nodes that are read in a row, or in any; without a table, those of --sensors.</summary>
    private static string[] Present(Inputs inputs, int? only)
    {
        if (inputs.Data?.Readings is not { } readings)
            return [.. inputs.Sensors?.Sensors.Select(sensor => sensor.Vertex).OfType<string>().Distinct() ?? []];
        HashSet<int> read = [];
        foreach (int row in only is int one ? [one] : Enumerable.Range(0, readings.RowCount))
        {
            foreach (int vertex in readings.Vertices(row))
                read.Add(vertex);
        }

        return [.. read.Select(vertex => inputs.Graph.Vertices[vertex])];
    }
}
