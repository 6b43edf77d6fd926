namespace GraphFields.IO;

/// <summary>Numbers ids in the order in which they first appear, making a string only of a new one.</summary>
internal sealed class IdList
{
    private readonly List<string> ids = [];
    private readonly Dictionary<string, int> positions = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> lookup;

    public IdList() => lookup = positions.GetAlternateLookup<ReadOnlySpan<char>>();

    public int Count => ids.Count;

    public IReadOnlyList<string> Ids => ids;

    /// <summary>The id's position, which is the next one if the id is new.</summary>
    public int Add(ReadOnlySpan<char> id)
    {
        if (lookup.TryGetValue(id, out int position))
            return position;
        ids.Add(id.ToString());
        return positions[ids[^1]] = ids.Count - 1;
    }

    public int Find(ReadOnlySpan<char> id) => lookup.TryGetValue(id, out int position) ? position : -1;

    public FieldGraph<string> Name(Topology topology) => new(topology, new ListedVertices<string>(ids, positions));
}
