using System.Text.Json.Nodes;

namespace GraphFields.Cli;

/// <summary>A box below the map, with any of a chart, a table and some text.</summary>
/// <param name="Title">Its heading.</param>
internal sealed record Card(string Title)
{
    /// <summary>The finding, in a sentence.</summary>
    public string? Lead { get; init; }

    /// <summary>The data of a chart, whose <c>kind</c> names the function of diagnostics.js that draws it.</summary>
    public JsonObject? Chart { get; init; }

    /// <summary>A table's header, then its rows.</summary>
    public IEnumerable<string[]> Table { get; init; } = [];

    /// <summary>Paragraphs in small print.</summary>
    public IEnumerable<string> Notes { get; init; } = [];

    /// <summary>Paragraphs that few readers need, folded away.</summary>
    public IEnumerable<string> Details { get; init; } = [];

    public JsonObject ToJson() => new()
    {
        ["title"] = Title,
        ["lead"] = Lead,
        ["chart"] = Chart,
        ["table"] = new JsonArray([.. Table.Select(PageData.Texts)]),
        ["notes"] = PageData.Texts(Notes),
        ["details"] = PageData.Texts(Details),
    };
}
