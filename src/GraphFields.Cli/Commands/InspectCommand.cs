using System.CommandLine;
using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Shows what was read, and what was repaired.</summary>
internal sealed class InspectCommand : ToolCommand
{
    private readonly InputFlags input;
    private readonly Option<string> weights;
    private readonly OutputFlags output;

    public InspectCommand()
        : base("inspect", "Show what was read, and what was repaired.", "inspect --graph town/roads.csv --data town/speeds.csv")
    {
        input = new(this, needsData: false);
        weights = this.Text("--weights", "W", "Check that the edges can be weighted so: COLUMN, 1/COLUMN or COLUMN^P.");
        output = new(this);
    }

    public override void Execute(ParseResult line, Session session)
    {
        string? column = ModelFlags.Weighting(line.GetValue(weights))?.Column;
        var destination = output.Prepare(line, session, input.Paths(line));
        var read = input.Read(line, session, column);
        session.Warn(read.Data?.Warnings ?? []);
        Fact[] graph = GraphFacts(read);
        Fact[] data = read.Data is null ? [] : DataFacts(read.Data);
        destination.Write(writer =>
        {
            if (!output.WantsJson(line))
            {
                writer.WriteTable(
                    [.. graph.Select(Row), .. data.Length == 0 ? [] : (string[][])[[""]], .. data.Select(Row)], textColumns: 2);
                if (read.Sensors is not null)
                {
                    writer.WriteLine();
                    SensorReport.WriteTable(writer, read.Sensors);
                }

                return;
            }

            JsonOutput.Write(writer, session, json =>
            {
                Array.ForEach(graph, fact => Add(json, fact));
                if (data.Length > 0)
                    json.Object("data", () => Array.ForEach(data, fact => Add(json, fact)));
                if (read.Sensors is not null)
                    SensorReport.Add(json, read.Sensors);
            });
        });
    }

    private static Fact[] GraphFacts(Inputs read) =>
    [
        new("format", "graph", read.GraphFile.Format),
        new("on", "field on", read.GraphFile.Segments is null ? "nodes" : "edges"),
        new("nodes", "nodes", read.Graph.VertexCount),
        new("edges", "edges", read.Graph.EdgeCount),
        new("components", "components", read.Graph.ComponentCount),
        new("isolated", "isolated nodes", read.Graph.IsolatedCount),
        new("edgeColumns", "edge columns", read.Graph.EdgeColumns),
        new("selfLoops", "self loops dropped", read.Graph.Repairs.SelfLoops),
        new("parallelEdges", "parallel edges merged", read.Graph.Repairs.ParallelEdges),
        new("twoWayPairs", "two-way pairs merged", read.Graph.Repairs.TwoWayPairs),
        .. read.GraphFile.IsMeasured ? RoadFacts(read.GraphFile.Network) : [],
    ];

    private static Fact[] RoadFacts(RoadNetwork network) =>
    [
        new("roads", "roads", network.Roads.Count),
        new("oneWayRoads", "one-way roads", network.Roads.Count(road => road.IsOneWay)),
        new("totalLength", "their length in metres", Math.Round(network.Roads.Sum(road => road.Length))),
        new("coordinates", "coordinates", network.Positions.Count == 0 ? null : network.InDegrees ? "degrees" : "planar"),
        new("placedNodes", "nodes with coordinates", network.Positions.Count),
    ];

    private static Fact[] DataFacts(DataFile data)
    {
        var readings = data.Readings;
        var lastRow = new int[readings.VertexCount];
        double least = double.PositiveInfinity, greatest = double.NegativeInfinity;
        int repeats = 0;
        for (int row = 0; row < readings.RowCount; row++)
        {
            foreach (int vertex in readings.Vertices(row))
                (repeats, lastRow[vertex]) = (repeats + (lastRow[vertex] == row + 1 ? 1 : 0), row + 1);
            foreach (double value in readings.Values(row))
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        int sensors = lastRow.Count(row => row > 0);
        return
        [
            new("format", "data", data.Format),
            new("valueColumn", "value column", data.ValueColumn),
            new("covariates", "covariates", data.Covariates.Names),
            new("rows", "rows", readings.RowCount),
            new("firstTime", "first time", data.Times?[0]),
            new("lastTime", "last time", data.Times?[^1]),
            new("sensors", "nodes with readings", sensors),
            new("readings", "readings", readings.Count),
            new("repeats", "repeated readings", repeats),
            new("gaps", "gaps at those nodes", ((double)sensors * readings.RowCount) - readings.Count + repeats),
            new("minimum", "least reading", least),
            new("maximum", "greatest reading", greatest),
            .. data.Raster is { } raster ? RasterFacts(raster, readings.VertexCount - sensors) : [],
        ];
    }

    private static Fact[] RasterFacts(Raster raster, int empty) =>
    [
        new("gridRows", "rows of cells", raster.Rows),
        new("gridColumns", "columns of cells", raster.Columns),
        new("emptyCells", "cells with no reading", empty),
        new("west", "west edge", raster.IsGeoreferenced ? raster.West : null),
        new("south", "south edge", raster.IsGeoreferenced ? raster.South : null),
        new("cellWidth", "cell width", raster.IsGeoreferenced ? raster.CellWidth : null),
        new("cellHeight", "cell height", raster.IsGeoreferenced ? raster.CellHeight : null),
    ];

    private static string[] Row(Fact fact) => [fact.Label, fact.Value switch
    {
        IReadOnlyList<string> { Count: > 0 } names => string.Join(", ", names),
        string text => text,
        int count => Number(count, "0"),
        double number => Number(number, "G12"),
        _ => "-",
    }];

    private static void Add(JsonOutput json, Fact fact)
    {
        if (fact.Value is IReadOnlyList<string> names)
            json.Texts(fact.Key, names);
        else if (fact.Value is string text)
            json.Text(fact.Key, text);
        else
            json.Number(fact.Key, fact.Value as int? ?? fact.Value as double?);
    }

    private sealed record Fact(string Key, string Label, object? Value);
}
