using System.CommandLine;
using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Cli;

/// <summary>Estimates every vertex and every gap.</summary>
internal sealed class FillCommand : ModelCommand
{
    public const string Usage = "fill --graph town/roads.csv --data town/speeds.csv --out filled.csv";

    private readonly Option<bool> wide;

    public FillCommand()
        : base("fill", "Fit a model, then estimate every node and every gap, with uncertainty.", Usage) =>
        wide = this.Switch("--wide", "Write the input's own layout with its gaps filled.");

    public override void Execute(ParseResult line, Session session)
    {
        if (line.GetValue(wide) && Output.WantsJson(line))
            throw new UsageException("--wide writes a table and --json an object. Leave out one of the two.");
        var job = Begin(line, session);
        var (field, data) = (job.Field(), job.Inputs.Data!);
        var predictions = Enumerable.Range(0, data.Readings.RowCount)
            .Select(row => job.Posterior(field, row).Predictions(session.Cancellation));
        if (data.Readings.RowCount == 1 && !line.GetValue(wide))
        {
            session.Status("Estimating");
            predictions = [.. predictions];
        }

        job.Destination.Write(writer =>
        {
            if (line.GetValue(wide))
                WriteFilled(writer, job, field);
            else if (Output.WantsJson(line))
                JsonOutput.Write(writer, session, json => AddEstimates(json, field, data, predictions));
            else
                ResultTables.WriteEstimates(writer, data, predictions);
        });
    }

    private static void WriteFilled(TextWriter writer, Job job, GraphField<string> field)
    {
        var data = job.Inputs.Data!;
        Dictionary<int, Vector<double>> means = [];
        double Estimate(int row, int vertex)
        {
            if (!means.TryGetValue(row, out var atVertices))
            {
                // Only a long table comes back to a row.
                if (data.Format != "long")
                    means.Clear();
                atVertices = means[row] = job.Posterior(field, row).Means();
            }

            return atVertices[vertex];
        }

        data.WriteFilled(writer, Estimate, job.Session.Cancellation);
    }

    private static void AddEstimates(
        JsonOutput json, GraphField<string> field, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions)
    {
        json.Text("model", ModelReport.Describe(field));
        var cells = predictions.SelectMany(
            (atVertices, row) => data.Graph.Vertices.Zip(data.Observed(row), atVertices).Select(cell => (row, cell)));
        json.Objects("estimates", cells, item =>
        {
            var (node, observed, prediction) = item.cell;
            json.Text("node", node);
            if (data.Times is not null)
                json.Text("time", data.Times[item.row]);
            json.Number("observed", observed);
            json.Number("mean", prediction.Mean);
            json.Number("sd", prediction.StandardDeviation);
            json.Number("lower", prediction.Lower);
            json.Number("upper", prediction.Upper);
            json.Number("field_sd", prediction.FieldStandardDeviation);
        });
    }
}
