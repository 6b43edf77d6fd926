using GraphFields.Numerics;
using Entry = (int Row, int Column, double Value);

namespace GraphFields;

/// <summary>The precisions Σ x_k A_k, where the classes A_k include those of the diagonal.</summary>
/// <param name="Classes">The matrices. The first is diagonal.</param>
/// <param name="Labels">Their names and categories.</param>
/// <param name="DiagonalCount">How many of the first classes add up to a positive diagonal matrix.</param>
internal sealed record PrecisionModel(EdgeClasses Classes, (string Name, int Category)[] Labels, int DiagonalCount)
{
    public const string DiagonalName = "diagonal";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Size => Classes.Size;

    public int Count => Classes.Count;

    /// <summary>Splits the diagonal and each class of pairs by category. Empty classes are left out.</summary>
    /// <param name="categories">Each site's, from 1. A pair's is the higher of its two.</param>
    /// <param name="pairs">The classes. A pair may be listed in either order, or in both.</param>
    public static PrecisionModel ByCategory(int[] categories, IEnumerable<(string Name, IEnumerable<Entry> Entries)> pairs)
    {
        int size = categories.Length;
        var parts = pairs.Prepend((Name: DiagonalName, Entries: Enumerable.Range(0, size).Select(i => new Entry(i, i, 1))))
            .SelectMany(named => named.Entries.GroupBy(entry => Math.Max(categories[entry.Row], categories[entry.Column]))
                .OrderBy(part => part.Key).Select(part => (Label: (named.Name, part.Key), Matrix: ToMatrix(size, [.. part]))))
            .ToArray();
        return new(new(size, [.. parts.Select(part => part.Matrix)]), [.. parts.Select(part => part.Label)],
            categories.Distinct().Count());
    }

    /// <summary>A matrix's entries above the diagonal that are not zero.</summary>
    public static IEnumerable<Entry> Pairs((SparsePattern Pattern, double[] Values) matrix) =>
        from row in Enumerable.Range(0, matrix.Pattern.Size)
        from at in Enumerable.Range(matrix.Pattern.RowStarts[row], matrix.Pattern.Row(row).Length)
        where matrix.Pattern.Columns[at] > row && matrix.Values[at] != 0
        select (row, matrix.Pattern.Columns[at], matrix.Values[at]);

    /// <summary>The same pairs, around one given diagonal.</summary>
    public PrecisionModel WithDiagonal(double[] diagonal)
    {
        var kept = Classes.Matrices.Zip(Labels, (matrix, label) => (Pairs: Pairs(matrix).ToList(), Label: label))
            .Where(part => part.Pairs.Count > 0).ToArray();
        return this with
        {
            Classes = new(Size, [(SparsePatterns.Diagonal(Size), diagonal), .. kept.Select(part => ToMatrix(Size, part.Pairs))]),
            Labels = [("known diagonal", 1), .. kept.Select(part => part.Label)],
            DiagonalCount = 1,
        };
    }

    /// <summary>Each class's diagonal.</summary>
    public double[][] Diagonals() =>
        [.. Classes.Matrices.Select(matrix =>
            Array.ConvertAll(SparsePatterns.DiagonalEntries(matrix.Pattern), at => matrix.Values[at]))];

    /// <summary>tr(A_k M) for each class, given M on a pattern that holds them all.</summary>
    public double[] Traces(SparsePattern pattern, double[] values) => [.. Classes.Matrices.Select(matrix =>
    {
        double sum = 0;
        for (int row = 0; row < Size; row++)
        {
            for (int entry = matrix.Pattern.RowStarts[row],
                at = pattern.RowStarts[row]; entry < matrix.Pattern.RowStarts[row + 1]; entry++)
            {
                while (pattern.Columns[at] != matrix.Pattern.Columns[entry])
                    at++;
                sum += matrix.Values[entry] * values[at];
            }
        }

        return sum;
    })];

    private static (SparsePattern Pattern, double[] Values) ToMatrix(int size, List<Entry> entries)
    {
        var pattern = SparsePatterns.FromPairs(
            size, entries.ConvertAll(entry => entry.Row), entries.ConvertAll(entry => entry.Column));
        var values = new double[pattern.EntryCount];
        foreach (var (row, column, value) in entries)
            values[pattern.Find(row, column)] = values[pattern.Find(column, row)] = value;
        return (pattern, values);
    }
}
