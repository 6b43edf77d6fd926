namespace GraphFields.IO;

/// <summary>Reads OpenStreetMap's binary format. The fields' numbers are those of its osmformat.proto.</summary>
internal static class OsmPbf
{
    // Of a block, and of its table of strings.
    private const int StringTable = 1, Groups = 2, Granularity = 17, LatitudeOffset = 19, LongitudeOffset = 20, Strings = 1;

    // Of a group.
    private const int PlainNodes = 1, DenseNodes = 2, GroupWays = 3;

    // Of nodes and ways.
    private const int Id = 1, Keys = 2, Values = 3, Latitude = 8, Longitude = 9, References = 8,
        WayLatitudes = 9, WayLongitudes = 10;

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        var blocks = PbfBlocks.Read(file, cancellation);
        List<(long Id, MapPoint Place)> onWays = [];
        try
        {
            var ways = blocks.SelectMany(block => Ways(block, onWays));
            return OsmNetwork.Build(file, ways, blocks.SelectMany(Nodes).Concat(onWays), weightColumn, cancellation);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw file.Error("this PBF file is cut short or damaged. Copy or download it again.");
        }
    }

    /// <param name="block">The block.</param>
    /// <param name="onWays">Takes the places of nodes that the roads carry themselves, as osmium can make them.</param>
    private static IEnumerable<OsmWay> Ways(ProtoMessage block, List<(long Id, MapPoint Place)> onWays)
    {
        string[] strings =
            [.. block.Messages(StringTable).SelectMany(table => table.Bytes(Strings)).Select(text => text.ToStringUtf8())];
        string Text(long index) => index >= 0 && index < strings.Length ? strings[index] : throw new InvalidDataException();

        var grid = new Grid(block);
        foreach (var message in block.Messages(Groups).SelectMany(group => group.Messages(GroupWays)))
        {
            Dictionary<string, string> tags = [];
            foreach (var (key, value) in message.Numbers(Keys).Zip(message.Numbers(Values)))
                tags[Text(key)] = Text(value);
            if (!tags.ContainsKey("highway"))
                continue;
            var way = new OsmWay(message.Number(Id), message.Sums(References), tags);

            // A node that was missing has a place off the map.
            onWays.AddRange(way.Nodes.Zip(message.Sums(WayLongitudes).Zip(message.Sums(WayLatitudes), grid.Place))
                .Where(node => MapDistance.FitsDegrees(node.Second)));
            yield return way;
        }
    }

    private static IEnumerable<(long Id, MapPoint Place)> Nodes(ProtoMessage block)
    {
        var grid = new Grid(block);
        foreach (var group in block.Messages(Groups))
        {
            foreach (var node in group.Messages(PlainNodes))
            {
                long Signed(int field) => ProtoMessage.Signed(node.Number(field));
                yield return (Signed(Id), grid.Place(Signed(Longitude), Signed(Latitude)));
            }

            foreach (var dense in group.Messages(DenseNodes))
            {
                long[] ids = dense.Sums(Id), xs = dense.Sums(Longitude), ys = dense.Sums(Latitude);
                if (xs.Length != ids.Length || ys.Length != ids.Length)
                    throw new InvalidDataException();
                for (int i = 0; i < ids.Length; i++)
                    yield return (ids[i], grid.Place(xs[i], ys[i]));
            }
        }
    }

    /// <summary>A block's coordinates are steps on a grid, which is given in billionths of a degree.</summary>
    private sealed class Grid(ProtoMessage block)
    {
        private readonly double step = block.Number(Granularity, otherwise: 100);
        private readonly double west = block.Number(LongitudeOffset), south = block.Number(LatitudeOffset);

        public MapPoint Place(long x, long y) => new((west + (step * x)) / 1e9, (south + (step * y)) / 1e9);
    }
}
