using System.ComponentModel;
using GraphFields.IO;

namespace GraphFields.Tests.Reference;

public sealed class ApiReferenceTests
{
    private const string Variable = "GRAPHFIELDS_WRITE_API";
    private const string Command = $"{Variable}=1 dotnet test tests/GraphFields.Tests --filter ApiReferenceTests";

    private const string Opening = $"""
        # API reference

        The public types of the packages GraphFields and GraphFields.IO, whose namespaces have the same names.
        [The library](library.md) shows how they fit together. This page is generated from the doc comments, by
        `{Command}`.


        """;

    private static readonly Type[] PublicTypes =
        [.. typeof(FieldGraph).Assembly.GetExportedTypes(), .. typeof(GraphFile).Assembly.GetExportedTypes()];

    [Fact]
    public void ThePageIsUpToDate()
    {
        var folders = ApiReference.Folders(Path.Combine(RealData.RepositoryRoot, "src"), ["GraphFields", "GraphFields.IO"]);
        string page = Opening + new ApiReference(PublicTypes).Write(folders);
        string path = Path.Combine(RealData.RepositoryRoot, "docs", "api.md");
        if (Environment.GetEnvironmentVariable(Variable) == "1")
            File.WriteAllText(path, page);
        Assert.True(File.Exists(path) && File.ReadAllText(path) == page, $"docs/api.md is stale. Regenerate it: {Command}");
    }

    [Fact]
    public void EveryMemberFindsItsComment()
    {
        var comments = new DocComments(PublicTypes.Select(type => type.Assembly).Distinct());
        var uncommented = PublicTypes.SelectMany(type => ApiReference.MembersOf(type).Prepend(type))
            .Where(member => !comments.Of(member).Any(part => part.Name == "summary")).Select(DocComments.IdOf);

        // The compiler supplies constructors without parameters, and no comment for them.
        Assert.All(uncommented, id => Assert.EndsWith(".#ctor", id));
    }

    [Fact]
    public void ASampleIsWrittenAsItWasDeclared() => Assert.Equal(
        """
        | package and folder | types |
        |---|---|
        | Samples | [`Gauge`](#gauge) |

        ## Samples

        ### Gauge

        `sealed record Gauge`

        Reads a\*b at its `Name`.

        - `Gauge(string? Name)`
        - `string? Name { get; init; }`<br>
          What it is called.
        - `static (int Row, T[]? Items) Find<T>(IList<string?> ids, FieldEngine engine = FieldEngine.Dense)`<br>
          Looks for `ids`, as `FieldGraph.Path` does.
          - `ids`: The ids.
          - `engine`: The engine.
          - Throws `FormatException`: One is empty.
        - `static int? Seek(params ReadOnlySpan<string> ids)`<br>
          Looks for `ids`, as `FieldGraph.Path` does.
          - `ids`: The ids.
          - Throws `FormatException`: One is empty.

        ## Superseded API

        These still work, but editors no longer offer them.

        - In [`Gauge`](#gauge): `Former`
        - `OldGauge`

        """,
        new ApiReference([typeof(Gauge), typeof(OldGauge)]).Write(_ => "Samples"));
}

/// <summary>Reads a*b at its <see cref="Name"/>.</summary>
/// <param name="Name">What it is called.</param>
internal sealed record Gauge(string? Name)
{
    /// <summary>Is not described.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int Former { get; init; }

    /// <summary>Looks for <paramref name="ids"/>, as <see cref="FieldGraph.Path"/> does.</summary>
    /// <param name="ids">The ids.</param>
    /// <param name="engine">The engine.</param>
    /// <exception cref="FormatException">One is empty.</exception>
    public static (int Row, T[]? Items) Find<T>(IList<string?> ids, FieldEngine engine = FieldEngine.Dense) =>
        (ids.Count + (int)engine, null);

    /// <inheritdoc cref="Find"/>
    public static int? Seek(params ReadOnlySpan<string> ids) => ids.Length;
}

/// <summary>Is not described.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
internal sealed record OldGauge(int Value);
