using System.Reflection;
using System.Runtime.Loader;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class NetworkLibraryTests : ScratchFolder
{
    private static readonly string[] MapLibraries = ["NetTopologySuite", "Google.Protobuf", "System.Xml", "System.Text.Json"];

    [Fact]
    public void AnEdgeListLoadsNoLibraryOfMaps()
    {
        Assert.Empty(LoadedFor(Save("edges.csv", "from,to,length\na,b,1\n")));
        Assert.Equal(["Google.Protobuf"], LoadedFor(Save("town.pbf", NetworkSamples.Pbf(isDense: true, isCompressed: true))));
    }

    private static string[] LoadedFor(string path)
    {
        var context = new Recorder();
        var type = context.LoadFromAssemblyPath(typeof(GraphFile).Assembly.Location).GetType(typeof(GraphFile).FullName!)!;
        type.GetMethod(nameof(GraphFile.Read))!.Invoke(null, [path, null, CancellationToken.None]);
        return [.. context.Names.Where(name => MapLibraries.Any(library => name.StartsWith(library, StringComparison.Ordinal)))];
    }

    /// <summary>Notes each assembly that is asked for, and leaves the loading to the default context.</summary>
    private sealed class Recorder : AssemblyLoadContext
    {
        public HashSet<string> Names { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Names.Add(assemblyName.Name!);
            return null;
        }
    }
}
