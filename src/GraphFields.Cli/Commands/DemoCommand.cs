using System.CommandLine;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Runs the main job on a simulated town, and scores it against the truth that the simulation knows.</summary>
internal sealed class DemoCommand : ToolCommand
{
    private const string ReportName = "report.html";

    private static readonly string[] FileNames =
        ["roads.csv", "speeds.csv", "traffic.csv", "model.json", "forecast.csv", "nodes.csv"];

    private readonly Option<string> folder, page;
    private readonly Option<bool> json;

    public DemoCommand()
        : base("demo", "Fill and forecast a week of traffic in a simulated town. Needs no files.", "demo --out town")
    {
        folder = this.Text("--out", "DIR", "Write the town's graph, readings, model, forecast and report to this folder.");
        json = this.Switch("--json", "Give one JSON object in place of the account.");
        page = this.Text("--report", "F.html", "Write the report here, not in the --out folder or a temporary one.");
    }

    public override void Execute(ParseResult line, Session session)
    {
        string? path = line.GetValue(folder);
        var files = path is null ? null : Prepare(path);
        var report = ReportFile.Prepare(
            line.GetValue(page) ?? Path.Combine(path ?? Directory.CreateTempSubdirectory("graphfields-").FullName, ReportName),
            session, [], path is null ? [] : FileNames.Select(name => Path.Combine(path, name)));
        session.Status("Simulating the town");
        var traffic = new SimulatedTraffic(new SimulatedTown());
        var trial = new DemoTrial(traffic, session);
        if (files is not null)
        {
            files[0].Write(traffic.Town.WriteRoads, session.Cancellation);
            files[1].Write(traffic.Town.WriteSnapshot, session.Cancellation);
            files[2].Write(traffic.WriteWeek, session.Cancellation);
            files[3].Write(writer => ModelFile.Write(writer, trial.Known.Model), session.Cancellation);
            var series = DataFile.Read(Path.Combine(path!, FileNames[2]), trial.Known.Graph).InTime(out _, session.Cancellation)!;
            var steps = Enumerable.Range(trial.Known.RowCount, DemoTrial.Steps).Select(row => trial.Known.Predictions(row));
            files[4].Write(writer => ResultTables.WriteForecast(writer, series, steps), session.Cancellation);
            files[5].Write(traffic.Town.WriteNodes, session.Cancellation);
        }

        DemoReport.Write(report, traffic, trial, session);
        if (line.GetValue(json))
            JsonOutput.Write(session.Output, session, output => AddFacts(output, traffic, trial, report));
        else
            WriteAccount(session.Output, traffic, trial, path, report);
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

    private static void AddFacts(JsonOutput output, SimulatedTraffic traffic, DemoTrial trial, ReportFile report)
    {
        output.Flag("simulated", true);
        output.Text("report", report.Name);
        output.Number("nodes", trial.Known.Graph.VertexCount);
        output.Number("edges", trial.Known.Graph.EdgeCount);
        output.Number("sensors", traffic.Sensors.Length);
        output.Number("rows", SimulatedTraffic.WeekRows);
        output.Text("chosen", trial.Known.Model.ToString());
        ScoreReport.AddTo(output, trial.Unwatched.Model, trial.Unwatched.Baselines);
        output.Object("outages", () => ScoreReport.AddTo(output, trial.Outages.Model, trial.Outages.Baselines));
        output.Object("future", () => ScoreReport.AddTo(output, trial.Future.Model, trial.Future.Baselines));
    }

    private static void WriteAccount(
        TextWriter output, SimulatedTraffic traffic, DemoTrial trial, string? path, ReportFile report)
    {
        int places = traffic.Town.Places.Length, sensors = traffic.Sensors.Length;
        string kilometres = Number(traffic.Town.Roads.Edges.Sum(road => road.Tag) / 1000, "0");
        output.WriteLine($"A simulated town: {kilometres} km of road, {places} places, and speed sensors at {sensors} of them.");
        output.WriteLine("They report every 15 minutes for a week, through rush hours, accidents and outages.");
        output.WriteLine($"Chosen: {trial.Known.Model}.");
        output.WriteLine(
            $"\nSpeeds in km/h of the {trial.Outages.Model.Count} readings lost to outages, against the simulated truth:");
        ScoreReport.Write(output, trial.Outages.Model, trial.Outages.Baselines);
        output.WriteLine($"\nAt the {places - sensors} places without a sensor:");
        ScoreReport.Write(output, trial.Unwatched.Model, trial.Unwatched.Baselines);
        output.WriteLine("\nForecasts at the sensors up to an hour ahead, in the days after that week:");
        ScoreReport.Write(output, trial.Future.Model, trial.Future.Baselines);
        WriteForecast(output, traffic, trial.Known);
        output.WriteLine($"\nOpen the map in a browser: {report.Name}");
        output.WriteLine(path is null
            ? "\nTo keep the town's files and try the other commands on them: graphfields demo --out town"
            : $"\nWrote {string.Join(", ", FileNames)} in {path}. Try:\n  graphfields anomalies --graph "
                + $"{Path.Combine(path, FileNames[0])} --data {Path.Combine(path, FileNames[2])}");
    }

    private static void WriteForecast(TextWriter output, SimulatedTraffic traffic, Posterior<string> known)
    {
        int last = known.RowCount + DemoTrial.Steps - 1;
        int place = traffic.Sensors.MinBy(sensor => known.Predict(last, traffic.Town.Places[sensor]).Mean);
        string name = traffic.Town.Places[place];
        output.WriteLine($"\nThe hour after the last reading at {name}, the sensor that is forecast to be slowest:");
        string[] Row(int row)
        {
            var at = known.Predict(row, name);
            return
            [
                SimulatedTraffic.TimeAt(row), Number(at.Mean, "0.0"), $"{Number(at.Lower, "0.0")} to {Number(at.Upper, "0.0")}",
                Number(traffic.Truth[row][place], "0.0"),
            ];
        }

        output.WriteTable(
            [["time", "forecast", "95% interval", "truth"], .. Enumerable.Range(known.RowCount, DemoTrial.Steps).Select(Row)]);
    }
}
