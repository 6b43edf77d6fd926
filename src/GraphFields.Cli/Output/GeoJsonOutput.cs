using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Prepares <c>--out F.geojson</c>.</summary>
internal static class GeoJsonOutput
{
    private const long ManyFeatures = 1_000_000;

    /// <summary>Checks the coordinates before the long work; null if the result is not GeoJSON.</summary>
    public static GeoJsonMap? Prepare(Job job, int times, EstimateColumns columns)
    {
        if (job.Destination.Extension != ".geojson")
            return null;
        var file = job.Inputs.GraphFile;
        var map = GeoJsonMap.From(file).WithColumns(columns);
        job.Session.Warn(map.Warnings);
        long features = (long)times * (file.Segments?.Count ?? (file.Graph.VertexCount + file.Network.Roads.Count));
        if (features > ManyFeatures && times > 1)
        {
            job.Session.Warn([
                $"GeoJSON repeats the network at each time, which makes {PlainText.Count(features, "feature")}. "
                + "A CSV file, joined to the network in the GIS, is far smaller."]);
        }

        return map;
    }
}
