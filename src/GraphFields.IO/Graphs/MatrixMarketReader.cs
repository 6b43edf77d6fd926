using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads an adjacency matrix as in Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design". A zero is
/// no edge, even where it is listed.
/// </summary>
internal static class MatrixMarketReader
{
    public static bool Recognises(InputFile file) => file.Extension == ".mtx" || Banner(file) is not null;

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        if (Banner(file) is not [_, "matrix", ("coordinate" or "array") and var layout, var field, var symmetry, ..])
            throw file.Error(
                "a Matrix Market file starts with a line such as %%MatrixMarket matrix coordinate real general. Add it.");
        if (field is not ("real" or "double" or "integer" or "unsigned-integer" or "pattern")
            || symmetry is not ("general" or "symmetric")
            || (field, layout) is ("pattern", "array"))
        {
            throw file.Error(
                "an adjacency matrix is real, integer or a pattern, and general or symmetric; "
                + $"this one is {InputFile.Quote($"{layout} {field} {symmetry}")}. Save its weights as a real matrix.");
        }

        using var lines = new WordLines(file, "%", cancellation);
        bool isArray = layout == "array", isSymmetric = symmetry == "symmetric";
        if (!lines.Read() || lines.Count != (isArray ? 2 : 3))
            throw lines.Error(
                $"the comments must be followed by the numbers of rows{(isArray ? " and columns" : ", columns and entries")}.");
        int side = DeclaredSizes.Nodes(lines, 0);
        if (lines.Whole(1) != side)
        {
            throw lines.Error(Invariant($"an adjacency matrix must be square, and this one has {side} rows ")
                + $"and {InputFile.Quote(lines[1])} columns. Give a bipartite graph as an edge list.");
        }

        var (arcs, weights) = (new ArcList(), new ArcWeights(file, weightColumn));
        long declared = !isArray ? DeclaredSizes.Links(lines, 2) : isSymmetric ? side * (side + 1L) / 2 : (long)side * side;
        long found = isArray
            ? ReadArray(lines, side, isSymmetric, arcs, weights)
            : ReadCoordinates(lines, side, arcs, field == "pattern" ? null : weights);
        DeclaredSizes.CheckLinks(file, declared, found, "entries");
        DeclaredSizes.CheckNodes(file, side, found);
        FieldGraph<string> graph = new(arcs.Build(side, weights.Columns), new IdsFromOne(side));
        return new ArcNetwork(file, graph, arcs).ToFile("Matrix Market");
    }

    // Some collections write the banner with one percent sign.
    private static string[]? Banner(InputFile file) =>
        file.Start.AsSpan().TrimStart() is ['%', ..] start
            && start.TrimStart("% ").StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase)
            ? [.. WordLines.FirstLines(file).First().SkipWhile(word => word.Trim('%').Length == 0)
                .Select(word => word.ToLowerInvariant())]
            : null;

    private static long ReadCoordinates(WordLines lines, int side, ArcList arcs, ArcWeights? weights)
    {
        long found = 0;
        for (; lines.Read(); found++)
        {
            if (weights is null ? lines.Count < 2 : lines.Count != 3)
                throw lines.Error(
                    $"an entry is a row{(weights is null ? " and a column" : ", a column and a value")}, parted by spaces. "
                    + "Correct the line.");
            var (row, column) = (lines.Node(0, side), lines.Node(1, side));
            if (weights is not null && ArcWeights.Number(lines, 2) == 0)
                continue;
            arcs.Add(row, column);
            weights?.Add(lines, 2, isLoop: row == column);
        }

        return found;
    }

    /// <summary>Entries run down each column in turn, from the diagonal if the matrix is symmetric.</summary>
    private static long ReadArray(WordLines lines, int side, bool isSymmetric, ArcList arcs, ArcWeights weights)
    {
        long found = 0;
        for (int row = 0, column = 0; lines.Read(); found++)
        {
            if (lines.Count != 1 || column == side)
                throw lines.Error(
                    Invariant($"an array has one entry on each line, and no more than fill its {side} columns. ")
                    + "Correct the file.");
            if (ArcWeights.Number(lines, 0) != 0)
            {
                arcs.Add(row, column);
                weights.Add(lines, 0, isLoop: row == column);
            }

            if (++row == side)
                (row, column) = (isSymmetric ? column + 1 : 0, column + 1);
        }

        return found;
    }
}
