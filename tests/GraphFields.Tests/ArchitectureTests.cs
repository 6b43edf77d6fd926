using System.Text.RegularExpressions;
using Mono.Cecil;

namespace GraphFields.Tests;

/// <summary>Reads the compiled library, and finds each type's folder from the source.</summary>
public sealed partial class ArchitectureTests : IDisposable
{
    /// <summary>A folder may use only those before it. The empty name is the project's own folder.</summary>
    private static readonly string[] Layers =
    [
        "", "Numerics", "Graphs", "Densities", "Observations", "Means", "Planning", "Fields", "Geostatistics", "Neighbourhoods",
        "Estimators", "Modelling", "Decisions", "Compatibility",
    ];

    private readonly ModuleDefinition library = ModuleDefinition.ReadModule(typeof(FieldGraph).Assembly.Location);
    private readonly Dictionary<string, string> folders = FoldersOfTypes();

    private IEnumerable<TypeDefinition> Types =>
        library.GetTypes().Where(type => Outermost(type).Namespace.StartsWith("GraphFields", StringComparison.Ordinal));

    [Fact]
    public void AFolderUsesOnlyThoseAboveIt()
    {
        var uses = (from type in Types
                    from used in UsedBy(type).Select(Outermost)
                    where used.Scope == library && used.Namespace.StartsWith("GraphFields", StringComparison.Ordinal)
                    select (User: Outermost(type), Used: used)).Distinct().ToArray();
        Assert.All(folders.Values, folder => Assert.Contains(folder, Layers));
        Assert.Contains(uses, use => (Folder(use.User), Folder(use.Used)) == ("Estimators", "Fields"));
        Assert.Empty(uses.Where(use => Array.IndexOf(Layers, Folder(use.Used)) > Array.IndexOf(Layers, Folder(use.User)))
            .Select(use => $"{use.User} uses {use.Used}"));
    }

    [Fact]
    public void NumericsIsInternal() => Assert.DoesNotContain(Types, type => type.IsPublic && Folder(type) == "Numerics");

    [Fact]
    public void TheLibraryTouchesNoFileAndNoConsole() =>
        Assert.DoesNotContain(library.GetTypeReferences(), type =>
            type.FullName == "System.Console" || type.Namespace == "System.IO");

    [Fact]
    public void TheToolSeesOnlyWhatAnyCallerSees()
    {
        foreach (string project in (string[])["GraphFields", "GraphFields.IO"])
        {
            using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, project + ".dll"));
            var friends = module.Assembly.CustomAttributes.Where(attribute =>
                attribute.AttributeType.Name == "InternalsVisibleToAttribute");
            Assert.All(friends, friend =>
                Assert.Contains(friend.ConstructorArguments[0].Value,
                    new[] { "GraphFields.Benchmarks", "GraphFields.IO", "GraphFields.Tests" }));
        }
    }

    [Fact]
    public void NoCommandAsksWhatKindOfDataOrModelItHas()
    {
        string[] kinds =
            ["IndependentModel`1", "TemporalModel`1", "FieldFit`1", "RasterFit`1", "Raster", "Timeline", "TimeModel"];
        string[] questions = ["get_IsRaster", "get_IsTemporal", "get_Format"];
        using var tool = ModuleDefinition.ReadModule(typeof(GraphFields.Cli.Tool).Assembly.Location);
        TypeDefinition[] commands = [.. tool.GetTypes().Where(type =>
            Outermost(type).Resolve() is { Name: "Job" } or { BaseType.Name: "ModelCommand" })];

        Assert.Contains(commands, type => type.Name == "FillCommand");
        Assert.Empty(commands.SelectMany(Calls).Where(call => questions.Contains(call.Name)).Select(call => call.FullName));
        Assert.Empty(
            from type in commands
            from used in UsedBy(type)
            where kinds.Contains(used.Name)
            select $"{type} uses {used}");
    }

    [Fact]
    public void TheToolUsesNothingThatIsSuperseded()
    {
        using var tool = ModuleDefinition.ReadModule(typeof(GraphFields.Cli.Tool).Assembly.Location);
        string[] used = [.. tool.GetTypeReferences().Where(type => type.Scope.Name == "GraphFields").Select(Folder)];

        Assert.Contains("Modelling", used);
        Assert.DoesNotContain("Compatibility", used);
    }

    [Fact]
    public void WhatIsSupersededIsHiddenButNotObsolete() =>
        Assert.All(Types.Where(type => type.IsPublic && Folder(type) == "Compatibility"), type =>
        {
            string[] marks = [.. type.CustomAttributes.Select(attribute => attribute.AttributeType.Name)];
            Assert.Contains("EditorBrowsableAttribute", marks);
            Assert.DoesNotContain("ObsoleteAttribute", marks);
        });

    public void Dispose() => library.Dispose();

    private static Dictionary<string, string> FoldersOfTypes()
    {
        string root = Path.Combine(RealData.RepositoryRoot, "src", "GraphFields");
        return (from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
                let steps = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)
                where steps[0] is not ("obj" or "bin")
                from match in Declaration().Matches(File.ReadAllText(file))
                select (match.Groups[1].Value, steps.Length == 1 ? "" : steps[0])).Distinct().ToDictionary();
    }

    private static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is null ? type : Outermost(type.DeclaringType);

    private static IEnumerable<MethodReference> Calls(TypeDefinition type) => type.Methods.Where(method => method.HasBody)
        .SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand).OfType<MethodReference>();

    private static IEnumerable<TypeReference> UsedBy(TypeDefinition type) =>
        ((object?[])[type.BaseType, .. type.Interfaces.Select(i => i.InterfaceType), .. type.Fields, .. type.Methods])
        .Concat(type.Methods.Where(method => method.HasBody).SelectMany(method =>
            method.Body.Instructions.Select(instruction => instruction.Operand)
                .Concat(method.Body.Variables.Select(variable => variable.VariableType))))
        .SelectMany(Named);

    private static IEnumerable<TypeReference> Named(object? item) => item switch
    {
        GenericParameter => [],
        GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Named),
        TypeSpecification wrapper => Named(wrapper.ElementType),
        TypeReference type => [type],
        FieldReference field => Named(field.DeclaringType).Concat(Named(field.FieldType)),
        MethodReference method =>
            method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).Append(method.DeclaringType)
            .Concat((method as GenericInstanceMethod)?.GenericArguments ?? []).SelectMany(Named),
        _ => [],
    };

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|struct|interface|enum|record(?: struct)?|delegate \S+) (\w+)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private string Folder(TypeReference type) => folders[type.Name.Split('`')[0]];
}
