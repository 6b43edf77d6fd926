using System.CommandLine;
using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Cli;

/// <summary>Draws from a model, or from its posterior given the readings.</summary>
internal sealed class SimulateCommand : ModelCommand
{
    private readonly Option<string> seed, replicates, steps;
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
        steps = this.Text("--steps", "H", "Also draw this many rows after the last of a series.");
        fieldOnly = this.Switch("--field", "Draw the field itself, without the noise of a reading.");
        Output.Formats = [RasterOutput.Extension];
    }

    public override void Execute(ParseResult line, Session session)
    {
        int firstSeed = line.Whole(seed, least: int.MinValue)!.Value, count = line.Whole(replicates, least: 1) ?? 1;
        int ahead = line.Whole(steps, least: 1) ?? 0;
        var job = Begin(line, session, ahead > 0 ? TimeUse.Required : TimeUse.IfAsked);
        bool isGrid = job.Destination.Extension == RasterOutput.Extension;
        if (isGrid && (count > 1 || Output.WantsJson(line)))
            throw new UsageException("An .asc file holds one grid. Leave out --replicates and --json, or name another file.");
        var table = job.Arranged?.Table;
        if (table is null && (ahead > 0 || job.Options.AsksForTime))
            throw new UsageException("Draws through time need the times and the readings to go on from. Give them with --data.");
        if (ahead > 0)
            ForecastCommand.RequireLabel(table!, ahead);
        session.Warn(table?.Warnings ?? []);

        var model = job.Model();
        var known = model.Given(job.Arranged?.Data ?? Dataset.Empty(model.Graph));
        int rows = known.RowCount + ahead;
        if ((double)rows * count * model.Graph.VertexCount > 2e9)
        {
            throw new GraphFieldsException(
                "That is more than 2 billion values, the most that a table may hold. Use fewer --replicates.");
        }

        session.Status("Drawing");
        session.Warn(table is null ? [] : known.Warnings(0, rows, session.Cancellation));
        var draws = known.Simulate(rows, count, firstSeed, withNoise: !line.GetValue(fieldOnly), session.Cancellation);
        string Time(int row) => row < known.RowCount ? table!.Times![row] : table!.TimeAt(row);
        Func<int, string>? times = (table?.Times, count) switch
        {
            (null, 1) => null,
            (null, _) => draw => $"{draw}",
            (_, 1) => Time,
            _ => draw => $"{Time(draw / count)} #{draw % count}",
        };
        job.Destination.Write(writer =>
        {
            job.Destination.Status("Drawing");
            if (isGrid)
                RasterOutput.WriteValues(writer, job.Inputs, draws.Single().ToArray());
            else if (Output.WantsJson(line))
                JsonOutput.Write(writer, session, json => AddDraws(json, model, draws, times));
            else
                ResultTables.WriteValues(writer, model.Graph, draws, times, model.Covariates);
        });
    }

    private static void AddDraws(
        JsonOutput json, Model<string> model, IEnumerable<Vector<double>> draws, Func<int, string>? times)
    {
        json.Text("model", ModelReport.Of(model).Specification);
        json.Objects("draws",
            draws.SelectMany((values, draw) => model.Graph.Vertices.Zip(values, (node, value) => (draw, node, value))), cell =>
        {
            if (times is not null)
                json.Text("time", times(cell.draw));
            json.Text("node", cell.node);
            json.Number("value", cell.value);
        });
    }
}
