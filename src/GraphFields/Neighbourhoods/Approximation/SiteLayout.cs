using static System.FormattableString;

namespace GraphFields;

/// <summary>Where the vertices lie, which gives them neighbourhoods and boundary categories.</summary>
internal abstract class SiteLayout
{
    public abstract int Count { get; }

    /// <summary>Each vertex's place in the plane.</summary>
    public abstract MapPoint[] Places();

    /// <summary>Recognises a part of a grid, and takes any other sites for scattered.</summary>
    public static SiteLayout Of(IReadOnlyList<MapPoint> sites)
    {
        MapPoint[] places = PlaneSites.Checked(sites);
        HashSet<MapPoint> seen = [];
        if (Array.FindIndex(places, place => !seen.Add(place)) is var twice and >= 0)
        {
            throw new GraphFieldsException(
                Invariant($"Sites must be distinct, and ({places[twice].X}, {places[twice].Y}) occurs twice. Leave one out."));
        }

        return GridLayout.Recognise(places) ?? (SiteLayout)new ScatteredLayout(places);
    }

    /// <summary>The graph that joins nearest neighbours.</summary>
    public Topology Neighbours()
    {
        var builder = new TopologyBuilder([]);
        foreach (var (first, second) in NearestPairs())
            builder.Add(first, second);
        return builder.Build(Count, directed: false);
    }

    public abstract PrecisionModel Model(int radius, bool isotropic, int categories);

    /// <summary>Each pair once.</summary>
    protected abstract IEnumerable<(int First, int Second)> NearestPairs();
}
