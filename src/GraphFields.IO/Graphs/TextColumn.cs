namespace GraphFields.IO;

/// <summary>A column of an edge list that only its roads need, kept without making a string of any cell.</summary>
internal sealed class TextColumn(string name, int position)
{
    private readonly List<char> letters = [];
    private readonly List<int> ends = [];

    public string Name => name;

    public int Position => position;

    public bool IsBlank => letters.Count == 0;

    /// <summary>The column of the links' ids, or null.</summary>
    public static TextColumn? OfIds(EdgeListLayout layout) =>
        Named(layout, LinkNames.Ids(Others(layout))) ?? (layout.Label < 0 ? null : new(layout.Names[layout.Label], layout.Label));

    /// <summary>The column that marks one-way links, or null.</summary>
    public static TextColumn? OfOneWay(EdgeListLayout layout) => Named(layout, Others(layout).Where(LinkNames.IsOneWay));

    public void Add(ReadOnlySpan<char> cell)
    {
        letters.AddRange(cell);
        ends.Add(letters.Count);
    }

    public string[] Cells()
    {
        string all = new([.. letters]);
        return [.. ends.Select((end, i) => all[(i == 0 ? 0 : ends[i - 1])..end])];
    }

    private static IEnumerable<string> Others(EdgeListLayout layout) =>
        layout.Names.Where((_, i) => i != layout.From && i != layout.To);

    private static TextColumn? Named(EdgeListLayout layout, IEnumerable<string> names) =>
        names.FirstOrDefault() is { } found ? new(found, Array.IndexOf(layout.Names, found)) : null;
}
