using System.Text.Json.Nodes;

namespace GraphFields.Cli;

/// <summary>All that a report shows. The page's scripts draw it from one JSON object, which is gathered here.</summary>
/// <param name="title">The heading.</param>
/// <param name="subtitle">The line below it.</param>
internal sealed class ReportPage(string title, string subtitle)
{
    private readonly JsonArray figures = [], cards = [];
    private readonly List<string> notices = [];
    private JsonObject? map;

    /// <summary>Adds a number to the row at the top.</summary>
    public void Figure(string value, string label) => figures.Add(new JsonObject { ["value"] = value, ["label"] = label });

    /// <summary>Says, above the map, what the page leaves out or makes up.</summary>
    public void Notice(string text) => notices.Add(text);

    public void Add(Card card) => cards.Add(card.ToJson());

    public void Show(MapFrames frames)
    {
        map = frames.ToJson();
        notices.InsertRange(0, frames.Notices);
    }

    public void Write(TextWriter output, IEnumerable<string> warnings) => PageTemplate.Write(output, new()
    {
        ["title"] = title,
        ["subtitle"] = subtitle,
        ["figures"] = figures,
        ["notices"] = PageData.Texts(notices),
        ["warnings"] = PageData.Texts(warnings),
        ["map"] = map,
        ["cards"] = cards,
    });
}
