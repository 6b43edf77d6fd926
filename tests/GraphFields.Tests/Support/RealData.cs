namespace GraphFields.Tests;

/// <summary>Finds the public data sets, which are not part of the repository.</summary>
internal static class RealData
{
    public static string RepositoryRoot { get; } = FindRoot();

    private static string Folder { get; } = System.IO.Path.GetFullPath(
        Environment.GetEnvironmentVariable("GRAPHFIELDS_DATA") ?? "../shared/data", RepositoryRoot);

    /// <summary>Why a real-data test is skipped; null where it must run, as it always must under CI.</summary>
    public static string? SkipReason { get; } =
        Directory.Exists(Folder) || Environment.GetEnvironmentVariable("CI") == "true"
            ? null
            : "The real data sets are absent. Set GRAPHFIELDS_DATA to their folder.";

    public static string Path(string relative) => System.IO.Path.Combine(Folder, relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(System.IO.Path.Combine(folder.FullName, "GraphFields.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        return folder.FullName;
    }
}

internal sealed class RealDataFactAttribute : FactAttribute
{
    public RealDataFactAttribute() => Skip = RealData.SkipReason;
}

internal sealed class RealDataTheoryAttribute : TheoryAttribute
{
    public RealDataTheoryAttribute() => Skip = RealData.SkipReason;
}
