namespace GraphFields;

/// <summary>The fastest way between two nodes.</summary>
public sealed class Route
{
    internal Route(RouteStop[] stops, double flooredShare) => (Stops, FlooredShare) = (Array.AsReadOnly(stops), flooredShare);

    /// <summary>The nodes in order, with the time to each. The first is the start, and the last gives the whole trip.</summary>
    public IReadOnlyList<RouteStop> Stops { get; }

    /// <summary>The share of the draws in which some speed on the route was raised to the floor.</summary>
    public double FlooredShare { get; }
}

/// <summary>A node on a route, with the distance and the time from the start.</summary>
public sealed class RouteStop
{
    internal RouteStop(string node, Road? road) => (Node, Road) = (node, road);

    /// <summary>The node.</summary>
    public string Node { get; }

    /// <summary>The road that leads here, which may be driven from its target to its source; null at the start.</summary>
    public Road? Road { get; }

    /// <summary>The metres from the start.</summary>
    public double Metres { get; internal init; }

    /// <summary>The seconds from the start, at the estimated speeds.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The median of the seconds over the draws. Uncertain speeds tend to put it above <see cref="Seconds"/>.</summary>
    public double Median { get; internal init; }

    /// <summary>The lower end of the central 95% interval for the seconds.</summary>
    public double Lower { get; internal init; }

    /// <summary>The upper end of the central 95% interval for the seconds.</summary>
    public double Upper { get; internal init; }
}
