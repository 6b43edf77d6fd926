using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads the entries of a real Matrix Market file, in either of its formats, as numbers of any sign.</summary>
internal static class MarketEntries
{
    public const string Banner = "%%MatrixMarket";

    /// <summary>The entries by column, in the order of the graph's vertices.</summary>
    public static double[] Read(InputFile file, FieldGraph<string> graph, CancellationToken cancellation)
    {
        using var text = file.OpenText();
        if (Words(text.ReadLine()!.ToLowerInvariant()) is not
            [_, "matrix", ("coordinate" or "array") and var format, "real" or "integer",
                ("general" or "symmetric") and var symmetry])
        {
            throw file.Error(1, "it must hold a matrix that is coordinate or array, real or integer, and general or symmetric.");
        }

        long line = 1;
        double[]? Next(int count)
        {
            for (string? row; (row = text.ReadLine()) is not null;)
            {
                cancellation.ThrowIfCancellationRequested();
                line++;
                if (Words(row) is [] or [['%', ..], ..])
                    continue;
                double[] numbers = Array.ConvertAll(Words(row), word =>
                    double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                        ? value
                        : double.NaN);
                return numbers.Length == count && Array.TrueForAll(numbers, double.IsFinite) ? numbers
                    : throw file.Error(line,
                        Invariant($"it must hold {count} finite {(count == 1 ? "number" : "numbers")}, ")
                        + Invariant($"not {InputFile.Quote(row)}."));
            }

            return null;
        }

        var (size, isArray, isSymmetric) = (graph.VertexCount, format == "array", symmetry == "symmetric");
        double[] Required(int count) =>
            Next(count) ?? throw file.Error(line, "the file ends before its last entry. Write it again.");
        double[] shape = Required(isArray ? 2 : 3);
        if (shape[0] != size || shape[1] != size)
            throw file.Error(
                line, Invariant($"the graph's {size} nodes need a {size}×{size} matrix, not {shape[0]}×{shape[1]}."));

        int[] vertices = RowOrder.Vertices(file, null, size, graph);
        var entries = new double[size * size];
        void Add(int row, int column, double value)
        {
            entries[vertices[row] + (vertices[column] * size)] += value;
            if (isSymmetric && row != column)
                entries[vertices[column] + (vertices[row] * size)] += value;
        }

        int Position(double number) => number >= 1 && number <= size && double.IsInteger(number) ? (int)number - 1
            : throw file.Error(line, Invariant($"rows and columns are numbered from 1 to {size}, and here is {number}."));
        for (int column = 0; column < size && isArray; column++)
        {
            for (int row = isSymmetric ? column : 0; row < size; row++)
                Add(row, column, Required(1)[0]);
        }

        for (long read = 0; !isArray && read < shape[2]; read++)
        {
            double[] entry = Required(3);
            Add(Position(entry[0]), Position(entry[1]), entry[2]);
        }

        return Next(isArray ? 1 : 3) is null ? entries : throw file.Error(line, "there are more entries than the file declares.");
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
}
