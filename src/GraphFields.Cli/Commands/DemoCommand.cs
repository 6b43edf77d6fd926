using System.CommandLine;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Runs the main job on a simulated town, and scores it against the truth that the simulation knows.</summary>
internal sealed class DemoCommand : ToolCommand
{
    private static readonly string[] FileNames = ["roads.csv", "speeds.csv", "estimates.csv", "model.json"];

    private readonly Option<string> folder;
    private readonly Option<bool> json;

    public DemoCommand()
        : base("demo", "Estimate every road's speed in a simulated town. Needs no files.", "demo --out town")
    {
        folder = this.Text("--out", "DIR", "Write the town's graph, readings, estimates and model to this folder.");
        json = this.Switch("--json", "Give one JSON object in place of the account.");
        this.Unsupported("--report");
    }

    public override void Execute(ParseResult line, Session session)
    {
        string? path = line.GetValue(folder);
        var files = path is null ? null : Prepare(path);
        var town = new SimulatedTown();
        Dictionary<string, Func<QuikGraph.TaggedEdge<string, double>, double>> columns =
            new() { ["length_m"] = road => road.Tag };
        var graph = FieldGraph.FromColumns(town.Roads, columns);
        var readings = Readings.From(graph, town.Readings);

        session.Status("Choosing a model");
        var fit = graph.Fit(readings, cancellation: session.Cancellation);
        var known = fit.Field.Given(readings, cancellation: session.Cancellation);
        session.Warn(fit.Warnings);
        if (files is not null)
        {
            files[0].Write(town.WriteRoads, session.Cancellation);
            files[1].Write(town.WriteReadings, session.Cancellation);
            var table = DataFile.Read(Path.Combine(path!, FileNames[1]), graph);
            files[2].Write(writer => ResultTables.WriteEstimates(writer, table, [known.Predictions()]), session.Cancellation);
            files[3].Write(writer => ModelFile.Write(writer, fit.Field), session.Cancellation);
        }

        session.Status(null);
        if (line.GetValue(json))
            JsonOutput.Write(session.Output, session, output => AddFacts(output, town, fit, known));
        else
            WriteAccount(session.Output, town, fit, known, path);
    }

    private static OutputFile[] Prepare(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new GraphFieldsException($"\"{path}\" cannot be made a folder. Choose another place for --out.", failure);
        }

        return Array.ConvertAll(FileNames, name => OutputFile.Prepare(Path.Combine(path, name)));
    }

    private static void AddFacts(JsonOutput output, SimulatedTown town, FieldFit<string> fit, GraphField<string> known)
    {
        output.Flag("simulated", true);
        output.Number("nodes", fit.Field.Graph.VertexCount);
        output.Number("edges", fit.Field.Graph.EdgeCount);
        output.Number("sensors", town.Readings.Count);
        output.Text("chosen", fit.Model.ToString());
        ScoreReport.AddTo(output, town.Score(known), town.Baselines());
    }

    private static void WriteAccount(
        TextWriter output, SimulatedTown town, FieldFit<string> fit, GraphField<string> known, string? path)
    {
        string kilometres = Number(town.Roads.Edges.Sum(road => road.Tag) / 1000, "0");
        output.WriteLine(
            "A simulated town at rush hour: "
            + $"{kilometres} km of road, {known.Graph.VertexCount} places, and speed sensors at {town.Readings.Count} of them.");
        output.WriteLine($"Best of {fit.Compared.Count} models: {fit.Model}.");
        output.WriteLine($"\nSpeeds in km/h at the {town.Unseen.Count} places without a sensor, against the simulated truth:");
        ScoreReport.Write(output, town.Score(known), town.Baselines());

        output.WriteLine("\nThe slowest, a middling and the fastest of those places, by their estimates:");
        string[] ranked = [.. town.Unseen.Keys.OrderBy(known.Mean)];
        string[] Row(string place, Prediction at) =>
            [place, Number(at.Mean, "0.0"), $"{Number(at.Lower, "0.0")} to {Number(at.Upper, "0.0")}",
                Number(town.Unseen[place], "0.0")];
        string[] shown = [ranked[0], ranked[ranked.Length / 2], ranked[^1]];
        output.WriteTable(
            [["place", "estimate", "95% interval", "truth"], .. shown.Select(place => Row(place, known.Predict(place)))]);

        output.WriteLine(path is null
            ? "\nTo keep the town's files and try the other commands on them: graphfields demo --out town"
            : $"\nWrote {string.Join(", ", FileNames)} in {path}. Try:\n  graphfields fit --graph "
                + $"{Path.Combine(path, FileNames[0])} --data {Path.Combine(path, FileNames[1])}");
    }
}
