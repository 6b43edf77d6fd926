using System.Runtime.CompilerServices;
using System.Text;

namespace GraphFields.IO;

/// <summary>Finds a graph's vertices by id without making strings, and suggests the nearest for an id that it lacks.</summary>
internal sealed class VertexFinder
{
    private const int MaxCompared = 200_000;
    private const int MaxLength = 100;

    private readonly VertexIndex<string> index;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>>? lookup;
    private readonly Lazy<Dictionary<string, int>> looselyAccented;

    public VertexFinder(FieldGraph<string> graph)
    {
        index = graph.Index;
        if (index is ListedVertices<string> listed && listed.Positions.TryGetAlternateLookup<ReadOnlySpan<char>>(out var spans))
            lookup = spans;
        looselyAccented = new(() =>
            Ids.Where(id => Accents.AreLoose(id)).DistinctBy(id => Accents.Join(id))
                .ToDictionary(id => Accents.Join(id), index.Find));
        HasAliases = Ids.Count > index.Count;
    }

    public VertexIndex<string> Index => index;

    /// <summary>Every id that leads to a vertex.</summary>
    public IReadOnlyCollection<string> Ids => index is ListedVertices<string> listed ? listed.Positions.Keys : index;

    /// <summary>Whether some vertices have several ids, as a line graph's do, and those that sensors share.</summary>
    public bool HasAliases { get; }

    /// <summary>The vertex's position, or −1.</summary>
    [MethodImpl(Hot.Path)]
    public int Find(ReadOnlySpan<char> id)
    {
        if (index is NumberedIds numbered)
            return numbered.Find(id);
        if (lookup is { } spans)
            return spans.TryGetValue(id, out int position) ? position : FindByLetters(id);
        return index.Find(id.ToString());
    }

    public bool Contains(string id) => Find(id) >= 0;

    /// <summary>
    /// The id that the fewest edits lead to. A number too large for a numbered graph is nearest to its last vertex.
    /// </summary>
    public string Nearest(string id)
    {
        string plain = id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id;
        foreach (string guess in (string[])[plain, plain.TrimStart('0'), plain.Replace('O', '0').Replace('l', '1')])
        {
            if (Contains(guess))
                return guess;
        }

        if (index is NumberedIds && id is [not '0', ..] && id.All(char.IsAsciiDigit))
            return index[^1];
        var (nearest, fewest) = (index[0], int.MaxValue);
        foreach (string candidate in Ids.Take(MaxCompared))
        {
            if (Math.Abs(candidate.Length - id.Length) < fewest && Edits(id, candidate) is int edits && edits < fewest)
                (nearest, fewest) = (candidate, edits);
        }

        return nearest;
    }

    // An accent may be stored with its letter or after it, and the two look the same.
    private int FindByLetters(ReadOnlySpan<char> id)
    {
        if (Ascii.IsValid(id))
            return -1;
        string joined = Accents.Join(id);
        return index.Find(joined) is >= 0 and int vertex ? vertex : looselyAccented.Value.GetValueOrDefault(joined, -1);
    }

    // Levenshtein's distance, blind to case.
    private static int Edits(ReadOnlySpan<char> first, ReadOnlySpan<char> second)
    {
        first = first[..Math.Min(first.Length, MaxLength)];
        second = second[..Math.Min(second.Length, MaxLength)];
        Span<int> costs = stackalloc int[second.Length + 1];
        for (int j = 0; j < costs.Length; j++)
            costs[j] = j;
        foreach (char letter in first)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j < costs.Length; j++)
            {
                int replaced = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(second[j - 1]) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replaced, 1 + Math.Min(diagonal, costs[j - 1]));
            }
        }

        return costs[^1];
    }
}
