using System.ComponentModel;
using System.Reflection;
using System.Text.RegularExpressions;

namespace GraphFields.Tests.Reference;

/// <summary>Lays out the page that describes the public types of some assemblies.</summary>
internal sealed partial class ApiReference
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private readonly Type[] types;
    private readonly DocComments comments;
    private readonly CommentMarkdown markdown;

    public ApiReference(IEnumerable<Type> publicTypes)
    {
        types = [.. publicTypes.Where(type => !type.FullName!.Contains('<')).OrderBy(TypeNames.Of, StringComparer.Ordinal)];
        comments = new(types.Select(type => type.Assembly).Distinct());
        markdown = new(types.Where(type => !IsSuperseded(type)));
    }

    /// <summary>The members that somebody wrote, and that a caller sees: constructors, then values, then methods.</summary>
    public static IEnumerable<MemberInfo> MembersOf(Type type) => type.IsSubclassOf(typeof(Delegate)) ? [] : type
        .GetMembers(Declared)
        .Where(member => !Signatures.Has(member.CustomAttributes, "CompilerGenerated") && member switch
        {
            MethodInfo { IsSpecialName: true } method =>
                method.IsPublic && method.Name.StartsWith("op_", StringComparison.Ordinal),
            MethodBase method => Signatures.IsVisible(method),
            PropertyInfo property => property.GetAccessors(nonPublic: true).Any(Signatures.IsVisible),
            FieldInfo field => field is { IsPublic: true, IsSpecialName: false },
            EventInfo raised => Signatures.IsVisible(raised.AddMethod),
            _ => false,
        })
        .OrderBy(member => member switch { ConstructorInfo => 0, MethodInfo => 2, _ => 1 })
        .ThenBy(member => type.IsEnum ? member.MetadataToken : 0)
        .ThenBy(member => member.Name, StringComparer.Ordinal)
        .ThenBy(member => DocComments.ParametersOf(member).Length)
        .ThenBy(Signatures.Of, StringComparer.Ordinal);

    /// <summary>Finds the heading of each type of a project: the project's name, and the folder that declares the type.</summary>
    public static Func<Type, string> Folders(string sources, IEnumerable<string> projects)
    {
        var headings = (from project in projects
                        let root = Path.Combine(sources, project)
                        from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
                        let steps = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)
                        where steps[0] is not ("obj" or "bin")
                        from match in Declaration().Matches(File.ReadAllText(file))
                        select (Name: match.Groups[1].Value, Heading: steps.Length == 1 ? project : $"{project}: {steps[0]}"))
            .ToLookup(found => found.Name, found => found.Heading);
        string HeadingOf(Type type) => type.DeclaringType is { } outer
            ? HeadingOf(outer)
            : headings[TypeNames.Bare(type) + (type.IsGenericType ? "<" : "")].Order(StringComparer.Ordinal).First();
        return HeadingOf;
    }

    /// <summary>The index, the types under their headings, and what is superseded.</summary>
    public string Write(Func<Type, string> headingOf)
    {
        var groups = types.Where(type => !IsSuperseded(type)).GroupBy(headingOf)
            .OrderBy(group => group.Key.Split(':')[0], StringComparer.Ordinal)
            .ThenBy(group => group.Key, StringComparer.Ordinal).ToArray();
        string index = "| package and folder | types |\n|---|---|\n" + string.Join(
            '\n', groups.Select(group => $"| {group.Key} | {string.Join(", ", group.Select(CommentMarkdown.Link))} |"));
        string[] blocks = [index, .. groups.SelectMany(group => group.SelectMany(Section).Prepend($"## {group.Key}")), .. Old()];
        return string.Join("\n\n", blocks.Where(block => block.Length > 0)) + "\n";
    }

    private static bool IsSuperseded(MemberInfo member) =>
        member.GetCustomAttribute<EditorBrowsableAttribute>(inherit: false)?.State == EditorBrowsableState.Never
        || (member.DeclaringType is { } outer && IsSuperseded(outer));

    [GeneratedRegex(@"^public (?:\w+ )*?(?:class|struct|interface|enum|record(?: struct| class)?|delegate \S+) (\w+<?)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private IEnumerable<string> Section(Type type)
    {
        var comment = comments.Of(type);
        var details = markdown.Details(comment, type, type.GetGenericArguments().Select(generic => generic.Name));
        return
        [
            "### " + TypeNames.Of(type).Replace("<", "\\<", StringComparison.Ordinal),
            $"`{Signatures.Of(type)}`",
            markdown.Prose(comment, type),
            .. details,
            .. CommentMarkdown.Examples(comment),
            string.Join('\n', MembersOf(type).Where(member => !IsSuperseded(member)).SelectMany(Entry)),
        ];
    }

    private IEnumerable<string> Entry(MemberInfo member)
    {
        var (comment, type) = (comments.Of(member), member.DeclaringType!);
        var generics = (member as MethodInfo)?.GetGenericArguments() ?? [];
        var parameters = generics.Select(generic => generic.Name)
            .Concat(DocComments.ParametersOf(member).Select(parameter => parameter.Name!));
        string prose = markdown.Prose(comment, member);

        // A primary constructor repeats its type's comment, and a record's properties repeat its parameters.
        if (member is ConstructorInfo && prose == markdown.Prose(comments.Of(type), type))
            (prose, parameters) = ("", parameters.Where(name => type.GetProperty(name) is null));
        yield return $"- `{Signatures.Of(member)}`{(prose.Length == 0 ? "" : "<br>\n  " + prose)}";
        foreach (string detail in markdown.Details(comment, member, parameters))
            yield return "  - " + detail;
        foreach (string example in CommentMarkdown.Examples(comment))
            yield return "  " + example.Replace("\n", "\n  ", StringComparison.Ordinal);
    }

    private string[] Old()
    {
        string NameOf(MemberInfo member) => member is ConstructorInfo ? TypeNames.Bare(member.DeclaringType!) : member.Name;
        string[] lines =
        [
            .. from type in types
               let names = MembersOf(type).Where(IsSuperseded).Select(member => $"`{NameOf(member)}`").Distinct().ToArray()
               where IsSuperseded(type) || names.Length > 0
               select IsSuperseded(type)
                   ? $"- `{TypeNames.Of(type)}`"
                   : $"- In {CommentMarkdown.Link(type)}: {string.Join(", ", names)}",
        ];
        return lines.Length == 0
            ? []
            : ["## Superseded API", "These still work, but editors no longer offer them.", string.Join('\n', lines)];
    }
}
