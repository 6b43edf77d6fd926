using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace GraphFields.Tests.Reference;

/// <summary>Turns a doc comment into Markdown, with links to the types that the page describes.</summary>
internal sealed partial class CommentMarkdown(IEnumerable<Type> described)
{
    private readonly Dictionary<string, Type> types = described.ToDictionary(type => DocComments.IdOf(type)[2..]);

    public static string Link(Type type) => Link(TypeNames.Of(type), type);

    /// <summary>The summary and the remarks, on one line.</summary>
    public string Prose(XElement[] comment, MemberInfo member) =>
        string.Join(' ', comment.Where(part => part.Name.LocalName is "summary" or "remarks").Select(part => Text(part, member)));

    /// <summary>A line for each of the parameters that is described, the result and each exception.</summary>
    public IEnumerable<string> Details(XElement[] comment, MemberInfo member, IEnumerable<string?> parameters) =>
    [
        .. from name in parameters
           from part in comment
           where part.Name.LocalName is "param" or "typeparam" && (string?)part.Attribute("name") == name
           select $"`{name}`: {Text(part, member)}",
        .. comment.Where(part => part.Name == "returns").Select(part => $"Returns: {Text(part, member)}"),
        .. comment.Where(part => part.Name == "exception")
            .Select(part => $"Throws {Cref((string)part.Attribute("cref")!, member)}: {Text(part, member)}"),
    ];

    /// <summary>The examples are fragments, so they are fenced as cs: CI runs the blocks that are fenced as csharp.</summary>
    public static IEnumerable<string> Examples(XElement[] comment) =>
        from code in comment.Where(part => part.Name == "example").Elements("code")
        let lines = code.Value.TrimEnd().ReplaceLineEndings("\n").Split('\n').SkipWhile(string.IsNullOrWhiteSpace).ToArray()
        let indent = lines[0].Length - lines[0].TrimStart().Length
        select $"```cs\n{string.Join('\n', lines.Select(line => line[Math.Min(indent, line.Length)..].TrimEnd()))}\n```";

    private static string Link(string text, Type type) =>
        $"[`{text}`](#{NotInAnchor().Replace(TypeNames.Of(type).ToLowerInvariant(), "").Replace(' ', '-')})";

    [GeneratedRegex(@"[^\w ]")]
    private static partial Regex NotInAnchor();

    [GeneratedRegex(@"[\\*_<\[`]")]
    private static partial Regex Markup();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    private string Text(XElement element, MemberInfo member) =>
        Spaces().Replace(string.Concat(element.Nodes().Select(node => Inline(node, member))), " ").Trim();

    private string Inline(XNode node, MemberInfo member) => node switch
    {
        XText text => Markup().Replace(text.Value, @"\$0"),
        XElement element => element.Name.LocalName switch
        {
            "c" or "code" => $"`{element.Value.Trim()}`",
            "i" or "em" => $"*{Text(element, member)}*",
            "paramref" or "typeparamref" => $"`{(string?)element.Attribute("name")}`",
            "see" when element.Attribute("cref") is { } cref => Cref(cref.Value, member),
            "see" when element.Attribute("langword") is { } word => $"`{word.Value}`",
            _ => $" {Text(element, member)} ",
        },
        _ => "",
    };

    private string Cref(string id, MemberInfo from)
    {
        string path = id[2..].Split('(')[0];
        string owner = id[0] == 'T' ? path : path[..path.LastIndexOf('.')];
        string? name = id[0] == 'T' ? null : LastName(path);
        if (!types.TryGetValue(owner, out var type))
            return $"`{LastName(owner)}{(name is null ? "" : "." + name)}`";
        return name is null or "#ctor" ? Link(type)
            : type == (from as Type ?? from.DeclaringType) ? $"`{name}`"
            : Link($"{TypeNames.Bare(type)}.{name}", type);

        static string LastName(string dotted) => dotted.Split('.')[^1].Split('`')[0];
    }
}
