using System.ComponentModel;

namespace GraphFields;

/// <summary>Superseded by <see cref="Routes"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Routing
{
    /// <summary>The fastest route on a field of speeds at the network's nodes: usually one given some readings.</summary>
    public static Route FastestRoute(
        this GraphField<string> speeds, RoadNetwork network, string from, string to, RouteOptions options,
        CancellationToken cancellation = default) =>
        AsPosterior(speeds).FastestRoute(network, from, to, options, row: 0, cancellation);

    /// <summary>The fastest route on a field of speeds at the network's segments: usually one given some readings.</summary>
    public static Route FastestRoute(
        this GraphField<string> speeds, RoadSegments segments, string from, string to, RouteOptions options,
        CancellationToken cancellation = default) =>
        AsPosterior(speeds).FastestRoute(segments, from, to, options, row: 0, cancellation);

    private static Posterior<string> AsPosterior(GraphField<string> speeds) =>
        Model.From(speeds).Given(Dataset.Empty(speeds.Graph));
}
