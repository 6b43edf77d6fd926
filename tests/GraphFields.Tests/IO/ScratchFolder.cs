using System.Text;

namespace GraphFields.Tests.IO;

/// <summary>A folder of one test's own, removed when the test ends.</summary>
public abstract class ScratchFolder : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("graphfields-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Checks that there is just one warning, which holds some words; or none, if they are null.</summary>
    protected static void AssertWarning(string? words, IReadOnlyList<string> warnings)
    {
        if (words is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(words, Assert.Single(warnings));
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    protected string[] FileNames() =>
        [.. Directory.GetFileSystemEntries(Folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
}

internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix links, devices or signals." : null;
}
