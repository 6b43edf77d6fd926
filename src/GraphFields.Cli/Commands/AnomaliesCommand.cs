using System.CommandLine;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Ranks the readings and the stuck sensors that the network contradicts.</summary>
internal sealed class AnomaliesCommand : ModelCommand
{
    private const double DefaultThreshold = 5;
    private const int ShownUnasked = 20;

    private readonly Option<string> top, threshold;

    public AnomaliesCommand()
        : base("anomalies", "Rank the readings and the stuck sensors that the network contradicts.",
            "anomalies --graph town/roads.csv --data town/traffic.csv --top 10",
            outDescription: "Write them to this file, as CSV.")
    {
        top = this.Text("--top", "N", $"Keep the N strongest. Left out, the table shows {ShownUnasked}, and CSV and JSON all.");
        threshold = this.Text(
            "--threshold", "S", $"The least score, on the scale of standard deviations; {Number(DefaultThreshold)} by default.");
    }

    public override void Execute(ParseResult line, Session session)
    {
        int? limit = line.Whole(top, least: 1);
        double least = line.GetValue(threshold) is not { } text ? DefaultThreshold
            : Flag.Number(text) is > 0 and double score ? score
            : throw new UsageException($"--threshold takes a number above 0, not \"{text}\".");
        var job = Begin(line, session, TimeUse.Preferred);
        var data = job.Rows.Table;
        session.Warn(data.Warnings);
        var model = job.Model();
        session.Status("Comparing each reading with the others");
        var found = model.Anomalies(job.Rows.Data, least, session.Cancellation);
        var kept = found.Take(limit ?? found.Count);
        job.Destination.Write(writer =>
        {
            if (Output.WantsJson(line))
            {
                JsonOutput.Write(writer, session, json =>
                {
                    json.Text("model", ModelReport.Of(model).Specification);
                    json.Number("threshold", least);
                    json.Number("count", found.Count);
                    json.Objects("anomalies", kept, anomaly => Add(json, data, anomaly));
                });
            }
            else if (job.Destination.IsFile)
            {
                ResultTables.WriteAnomalies(writer, data, kept);
            }
            else
            {
                WriteTable(writer, data, found, limit ?? ShownUnasked, least);
            }
        });
    }

    private static void Add(JsonOutput json, DataFile data, Anomaly<string> anomaly)
    {
        json.Text("kind", Name(anomaly.Kind));
        json.Text("node", anomaly.Vertex);
        json.Text("firstTime", data.Times?[anomaly.FirstRow]);
        json.Text("lastTime", data.Times?[anomaly.LastRow]);
        json.Number("observed", anomaly.Observed);
        json.Number("expected", anomaly.Expected);
        json.Number("score", anomaly.Score);
    }

    private static void WriteTable(
        TextWriter output, DataFile data, IReadOnlyList<Anomaly<string>> found, int shown, double least)
    {
        if (found.Count == 0)
        {
            output.WriteLine($"Nothing has a score of {Number(least)} or more. A lower --threshold lists weaker cases.");
            return;
        }

        output.WriteTable(
            [
                ["kind", "node", "first time", "last time", "observed", "expected", "score"],
                .. found.Take(shown).Select(anomaly => (string[])
                [
                    Name(anomaly.Kind), anomaly.Vertex, data.Times?[anomaly.FirstRow] ?? "-", data.Times?[anomaly.LastRow] ?? "-",
                    Number(anomaly.Observed), Number(anomaly.Expected, "G4"), Number(anomaly.Score, "0.0"),
                ]),
            ],
            textColumns: 4);
        if (found.Count > shown)
            output.WriteLine($"{found.Count - shown} more with a score of {Number(least)} or above; --top shows them.");
    }
}
