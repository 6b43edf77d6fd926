namespace GraphFields.IO;

/// <summary>The nodes and edges of a GraphML file, with their data by name. Graphs within nodes are laid flat.</summary>
internal sealed class GraphMlDocument
{
    private readonly Dictionary<string, string> keys = [];
    private readonly List<(string Domain, string Name, string Value)> defaults = [];

    public Dictionary<string, string> GraphData { get; } = [];

    public OrderedDictionary<string, Dictionary<string, string>> Nodes { get; } = [];

    public List<(string Source, string Target, bool IsDirected, Dictionary<string, string> Data)> Edges { get; } = [];

    public static GraphMlDocument Read(InputFile file, CancellationToken cancellation)
    {
        using var xml = new XmlInput(file, cancellation);
        if (!xml.Read() || xml.Name != "graphml")
            throw xml.Error($"a GraphML file is a <graphml> element, and this one is a {InputFile.Quote(xml.Name)}.");
        var document = new GraphMlDocument();
        Stack<Scope> open = new([new(document.GraphData, IsDirected: false)]);
        int graphs = 0, hyperedges = 0;
        while (xml.Read())
        {
            while (open.Count > xml.Depth)
                open.Pop();
            if (xml is { Name: "graph", Depth: 1 } && ++graphs > 1)
            {
                xml.Text();
                continue;
            }

            hyperedges += xml.Name == "hyperedge" ? 1 : 0;
            open.Push(document.Enter(xml, open.Peek()));
        }

        if (graphs > 1)
            file.Warn("it holds several graphs, and the first was read.");
        if (hyperedges > 0)
            file.Warn("its hyperedges were left out.");
        return document;
    }

    private Scope Enter(XmlInput xml, Scope outer)
    {
        switch (xml.Name)
        {
            case "key":
                string name = keys[xml.Required("id")] = xml["attr.name"] ?? xml.Required("id");
                return new(null, false, (xml["for"] ?? "all", name));
            case "default" when outer.Key is var (domain, key):
                defaults.Add((domain, key, xml.Text()));
                break;
            case "graph":
                return new(xml.Depth == 1 ? GraphData : null, xml["edgedefault"] == "directed");
            case "node":
                Nodes.TryAdd(xml.Required("id"), Defaults("node"));
                return outer with { Data = Nodes[xml.Required("id")] };
            case "edge":
                var data = Defaults("edge");
                if (xml["id"] is { } id)
                    data[LinkNames.FeatureId] = id;
                bool isDirected = xml["directed"] is { } directed ? directed is "true" or "1" : outer.IsDirected;
                Edges.Add((xml.Required("source"), xml.Required("target"), isDirected, data));
                return outer with { Data = data };
            case "data":
                string attribute = keys.GetValueOrDefault(xml.Required("key"), xml.Required("key"));
                if (xml.Text() is { Length: > 0 } text)
                    outer.Data?[attribute] = text;
                break;
        }

        return outer with { Data = null };
    }

    private Dictionary<string, string> Defaults(string domain) =>
        defaults.Where(entry => entry.Domain == domain || entry.Domain == "all").DistinctBy(entry => entry.Name)
            .ToDictionary(entry => entry.Name, entry => entry.Value);

    /// <summary>An open element: where its data go, whether its edges are directed, and the key that it declares.</summary>
    private sealed record Scope(Dictionary<string, string>? Data, bool IsDirected, (string Domain, string Name)? Key = null);
}
