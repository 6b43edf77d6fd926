namespace GraphFields.IO;

/// <summary>Finds the files that belong with another.</summary>
internal static class Companions
{
    /// <summary>A file's own name without its extension, or any <c>.gz</c> after that.</summary>
    public static string Stem(InputFile file) => Path.GetFileNameWithoutExtension(WithoutGz(file.Name));

    /// <summary>The file in the same folder that has the first of these names, in any letter case, gzipped or not.</summary>
    public static string? Find(InputFile file, params string[] names)
    {
        string folder = Path.GetDirectoryName(file.Name) ?? "";
        string[] present;
        try
        {
            present = [.. Directory.EnumerateFiles(folder.Length == 0 ? "." : folder).Select(path => Path.GetFileName(path))
                .Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            present = [.. names.Where(name => File.Exists(Path.Combine(folder, name)))];
        }

        return names
            .Select(name => Array.Find(present, other => other == name)
                ?? Array.Find(present, other => WithoutGz(other).Equals(name, StringComparison.OrdinalIgnoreCase)))
            .OfType<string>().Select(name => Path.Combine(folder, name)).FirstOrDefault();
    }

    private static string WithoutGz(string name) => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
}
