using static System.FormattableString;

namespace GraphFields;

/// <summary>What the number that goes with each reading is.</summary>
internal enum SizeKind
{
    Exposure,
    Trials,
    KnownError,
}

/// <summary>A number that goes with each reading, and with those that are to be predicted.</summary>
internal sealed class ReadingSizes
{
    private readonly Lazy<double[]> latest;
    private readonly Lazy<double> otherwise;

    /// <param name="kind">What they are.</param>
    /// <param name="table">
    /// One row for all, or one for each. A cell that is read several times may have as many, in their order.
    /// </param>
    public ReadingSizes(SizeKind kind, Readings table)
    {
        (Kind, Table, latest, otherwise) = (kind, table, new(FindLatest), new(FindOtherwise));
        foreach (double size in table.AllValues)
        {
            if (!(size > 0) || (kind == SizeKind.Trials && !double.IsInteger(size)))
            {
                throw new GraphFieldsException(
                    Invariant($"{Plural} must be {(kind == SizeKind.Trials ? "whole numbers " : "")}above 0, and one is {size}. ")
                    + "Correct it, or leave that reading out.");
            }
        }
    }

    public SizeKind Kind { get; }

    public Readings Table { get; }

    /// <summary>What they are, to begin a sentence.</summary>
    public string Plural => PluralOf(Kind);

    public static string PluralOf(SizeKind kind) => kind switch
    {
        SizeKind.Exposure => "Exposures",
        SizeKind.Trials => "Trials",
        _ => "Known errors",
    };

    /// <summary>Whether any row has one for the vertex.</summary>
    public bool Has(int vertex) => !double.IsNaN(latest.Value[vertex]);

    /// <summary>That of a cell; else the vertex's in the last row that has one; else 1, or the median known error.</summary>
    /// <param name="row">The row, which may lie beyond the table.</param>
    /// <param name="vertex">The vertex.</param>
    /// <param name="repeat">Which of the cell's readings it is for.</param>
    public double At(int row, int vertex, int repeat = 0)
    {
        row = Table.RowCount == 1 ? 0 : row;
        var vertices = row < Table.RowCount ? Table.Vertices(row) : [];
        int first = vertices.BinarySearch(vertex);
        if (first < 0)
            return Has(vertex) ? latest.Value[vertex] : otherwise.Value;
        while (first > 0 && vertices[first - 1] == vertex)
            first--;
        return Table.Values(row)[first + repeat < vertices.Length && vertices[first + repeat] == vertex ? first + repeat : first];
    }

    private double[] FindLatest()
    {
        var sizes = new double[Table.VertexCount];
        Array.Fill(sizes, double.NaN);
        for (int at = 0; at < Table.Count; at++)
            sizes[Table.AllVertices[at]] = Table.AllValues[at];
        return sizes;
    }

    private double FindOtherwise() => Kind == SizeKind.KnownError && Table.Count > 0
        ? MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(Table.AllValues.ToArray())
        : 1;
}
