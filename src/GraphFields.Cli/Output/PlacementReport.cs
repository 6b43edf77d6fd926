using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>The places for new sensors, for people and as JSON.</summary>
/// <param name="Graph">The graph, which may say where they are.</param>
/// <param name="Sites">The places, in the order in which they were chosen.</param>
/// <param name="Present">How many vertices have sensors already.</param>
internal sealed record PlacementReport(GraphFile Graph, IReadOnlyList<SensorSite<string>> Sites, int Present)
{
    private double Total => Sites is [var first, ..] ? first.Gain + first.Remaining : 0;

    private string[] Axes =>
        !Graph.IsMeasured || Graph.Network.Positions.Count == 0 ? [] : Graph.Network.InDegrees ? ["lon", "lat"] : ["x", "y"];

    public void Write(TextWriter output)
    {
        output.Write($"total variance with the {Count(Present, "present sensor")}: {Number(Total)}\n\n");
        output.WriteTable(
            [
                ["rank", Graph.Segments is null ? "node" : "segment", "gain", "remaining", "cut so far", .. Axes],
                .. Sites.Select((site, i) => (string[])
                [
                    Number(i + 1), site.Vertex, Number(site.Gain), Number(site.Remaining), Percent(1 - (site.Remaining / Total)),
                    .. Coordinates(site).Select(axis => Number(axis.Value, Graph.Network.InDegrees ? "0.000000" : "0.###")),
                ]),
            ],
            textColumns: 2);
    }

    public void Add(JsonOutput json, Model<string> model)
    {
        json.Text("model", ModelReport.Of(model).Specification);
        json.Number("presentSensors", Present);
        json.Number("totalVariance", Total);
        json.Objects("sites", Sites, site =>
        {
            json.Text("node", site.Vertex);
            json.Number("gain", site.Gain);
            json.Number("remaining", site.Remaining);
            foreach (var (name, value) in Coordinates(site))
                json.Number(name, value);
        });
    }

    private IEnumerable<(string Name, double? Value)> Coordinates(SensorSite<string> site)
    {
        var place = Graph.PositionOf(site.Vertex);
        return Axes.Zip([place?.X, place?.Y]);
    }
}
