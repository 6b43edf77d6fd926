using System.Reflection;
using System.Xml.Linq;

namespace GraphFields.Tests.Reference;

/// <summary>Finds doc comments in the XML files that the compiler writes beside the assemblies.</summary>
internal sealed class DocComments(IEnumerable<Assembly> assemblies)
{
    private readonly ILookup<string, XElement> comments = assemblies
        .SelectMany(assembly =>
            XDocument.Load(Path.ChangeExtension(assembly.Location, ".xml"), LoadOptions.PreserveWhitespace).Descendants("member"))
        .ToLookup(member => (string)member.Attribute("name")!);

    /// <summary>The name by which the XML file, and any cref, knows a member (C# standard, annex D).</summary>
    public static string IdOf(MemberInfo member)
    {
        if (member is Type type)
            return "T:" + FullName(type);
        string name = $"{FullName(member.DeclaringType!)}.{member.Name.Replace('.', '#')}";
        if (member is MethodInfo { IsGenericMethod: true } generic)
            name += $"``{generic.GetGenericArguments().Length}";
        if (ParametersOf(member) is [_, ..] parameters)
            name += $"({string.Join(',', parameters.Select(parameter => Encode(parameter.ParameterType)))})";
        return member switch
        {
            MethodInfo { Name: "op_Implicit" or "op_Explicit" } conversion => $"M:{name}~{Encode(conversion.ReturnType)}",
            MethodBase => "M:" + name,
            PropertyInfo => "P:" + name,
            EventInfo => "E:" + name,
            _ => "F:" + name,
        };
    }

    public static ParameterInfo[] ParametersOf(MemberInfo member) =>
        (member as MethodBase)?.GetParameters() ?? (member as PropertyInfo)?.GetIndexParameters() ?? [];

    /// <summary>The parts of a member's comment, followed by those that it inherits and does not replace.</summary>
    public XElement[] Of(MemberInfo member) => Resolve(IdOf(member), member);

    private static string FullName(Type type) => type.FullName!.Replace('+', '.');

    private static string Encode(Type type) => type switch
    {
        { IsByRef: true } => Encode(type.GetElementType()!) + "@",
        { IsSZArray: true } => Encode(type.GetElementType()!) + "[]",
        { IsArray: true } =>
            $"{Encode(type.GetElementType()!)}[{string.Join(',', Enumerable.Repeat("0:", type.GetArrayRank()))}]",
        { IsGenericMethodParameter: true } => $"``{type.GenericParameterPosition}",
        { IsGenericTypeParameter: true } => $"`{type.GenericParameterPosition}",
        { IsGenericType: true } => FullName(type.GetGenericTypeDefinition()).Split('`')[0]
            + $"{{{string.Join(',', type.GetGenericArguments().Select(Encode))}}}",
        _ => FullName(type),
    };

    /// <summary>The member of a base class or an interface that this one overrides or implements.</summary>
    private static MemberInfo Parent(MemberInfo member)
    {
        var type = member.DeclaringType!;
        var interfaces = type.GetInterfaces().OrderBy(face => face.Name, StringComparer.Ordinal);
        var parent = interfaces.Prepend(type.BaseType).SelectMany(owner => owner?.GetMember(member.Name) ?? [])
            .First(other => ParametersOf(other).Select(p => p.ParameterType)
                .SequenceEqual(ParametersOf(member).Select(p => p.ParameterType)));
        return parent.DeclaringType!.IsGenericType
            ? parent.DeclaringType.GetGenericTypeDefinition().GetMemberWithSameMetadataDefinitionAs(parent)
            : parent;
    }

    private XElement[] Resolve(string id, MemberInfo member)
    {
        XElement[] own = [.. comments[id].Take(1).Elements()];
        if (Array.Find(own, part => part.Name == "inheritdoc") is not { } pointer)
            return own;
        string source = (string?)pointer.Attribute("cref") ?? IdOf(member = Parent(member));

        // The comments of other libraries are not at hand, so the reader is sent to them.
        XElement[] inherited = comments.Contains(source)
            ? Resolve(source, member)
            : [new("summary", "See ", new XElement("see", new XAttribute("cref", source)), ".")];
        return [.. own.Except([pointer]).UnionBy(
            inherited, part => (part.Name, (string?)part.Attribute("name") ?? (string?)part.Attribute("cref")))];
    }
}
