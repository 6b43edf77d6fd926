namespace GraphFields.Benchmarks;

/// <summary>A scratch folder with the published tool in it, and the way to the data.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("graphfields-benchmark-");
    private readonly string data = Environment.GetEnvironmentVariable("GRAPHFIELDS_DATA") ?? "../shared/data";

    /// <summary>The tool, which is published on first use.</summary>
    public string Tool => field ??= Publish();

    public static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public string Data(string name) => File.Exists(Path.Combine(data, name))
        ? Path.Combine(data, name)
        : throw new FileNotFoundException($"{Path.Combine(data, name)} is missing. Set GRAPHFIELDS_DATA to the data folder.");

    /// <summary>A program that times a peer.</summary>
    public static string Peer(string name) => Path.Combine("tests/GraphFields.Benchmarks/Peers", name);

    public void Dispose() => scratch.Delete(recursive: true);

    private string Publish()
    {
        new Command(["dotnet", "publish", "src/GraphFields.Cli", "-c", "Release", "-o", Scratch("tool")]).Run();
        Console.WriteLine(new Command([Scratch("tool/graphfields"), "--version"]).Run().Output.Trim());
        return Scratch("tool/graphfields");
    }
}
