using System.CommandLine;
using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Cli;

/// <summary>Draws from a model, or from its posterior given each row of the readings.</summary>
internal sealed class SimulateCommand : ModelCommand
{
    /// <summary>Spaces the rows' seeds far apart, so that the runs with seeds 1 and 2 share no draws.</summary>
    private const int RowSeedStep = unchecked((int)0x9E3779B1);

    private readonly Option<string> seed, replicates;
    private readonly Option<bool> fieldOnly;

    public SimulateCommand()
        : base(
            "simulate",
            "Draw readings from a model; with --data, from its posterior.",
            "simulate --graph lattice:30x30 --density car --set theta=0.95 --seed 1 --out draw.csv",
            needsData: false)
    {
        seed = this.Text("--seed", "S", "Fixes the draws.", required: true);
        replicates = this.Text("--replicates", "R", "The number of draws; 1 by default.");
        fieldOnly = this.Switch("--field", "Draw the field itself, without the noise of a reading.");
        Output.Formats = [RasterOutput.Extension];
    }

    public override void Execute(ParseResult line, Session session)
    {
        int firstSeed = line.Whole(seed, least: int.MinValue)!.Value, count = line.Whole(replicates, least: 1) ?? 1;
        var job = Begin(line, session, new(TimeNeed.Never, "simulate", "Draw from a model with --time independent."));
        bool isGrid = job.Destination.Extension == RasterOutput.Extension;
        if (isGrid && (count > 1 || Output.WantsJson(line)))
            throw new UsageException("An .asc file holds one grid. Leave out --replicates and --json, or name another file.");
        var (field, data) = (job.Field().Independent!, job.Inputs.Data);
        int rows = data?.Readings.RowCount ?? 1;
        if ((double)rows * count * field.Graph.VertexCount > 2e9)
        {
            throw new GraphFieldsException(
                "That is more than 2 billion values, the most that a table may hold. Use fewer --replicates.");
        }

        var draws = Enumerable.Range(0, rows).SelectMany(row => (data is null ? field : job.Posterior(field, row))
            .Samples(
                unchecked(firstSeed + (row * RowSeedStep)), count, withNoise: !line.GetValue(fieldOnly), session.Cancellation));
        Func<int, string>? times = (data?.Times, count) switch
        {
            (null, 1) => null,
            (null, _) => draw => $"{draw}",
            (var labels, 1) => draw => labels[draw],
            (var labels, _) => draw => $"{labels[draw / count]} #{draw % count}",
        };
        job.Destination.Write(writer =>
        {
            job.Destination.Status("Drawing");
            if (isGrid)
                RasterOutput.Require(job.Inputs).Write(writer, draws.Single().ToArray());
            else if (Output.WantsJson(line))
                JsonOutput.Write(writer, session, json => AddDraws(json, field, draws, times));
            else
                ResultTables.WriteValues(writer, field.Graph, draws, times, field.Trend.Covariates);
        });
    }

    private static void AddDraws(
        JsonOutput json, GraphField<string> field, IEnumerable<Vector<double>> draws, Func<int, string>? times)
    {
        json.Text("model", ModelReport.Describe(field));
        json.Objects("draws",
            draws.SelectMany((values, draw) => field.Graph.Vertices.Zip(values, (node, value) => (draw, node, value))), cell =>
        {
            if (times is not null)
                json.Text("time", times(cell.draw));
            json.Text("node", cell.node);
            json.Number("value", cell.value);
        });
    }
}
