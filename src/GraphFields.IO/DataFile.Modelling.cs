using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.IO;

// The way from a table to a model, and back.
public sealed partial class DataFile
{
    /// <summary>
    /// The readings as the command-line tool takes them with no flags: a series if the times are at a regular step or the rows
    /// are numbered, a raster if the file is one, and otherwise independent rows.
    /// </summary>
    /// <exception cref="GraphFieldsException">The table is a series, but the row named is ambiguous or wrong.</exception>
    public Dataset<string> ToDataset(CancellationToken cancellation = default) => Arrange(cancellation: cancellation).Data;

    /// <summary>The readings in the rows that some work with some options needs.</summary>
    /// <exception cref="GraphFieldsException">
    /// A series is needed and the table is none, or a row's time is ambiguous or wrong.
    /// </exception>
    public ArrangedTable Arrange(
        ModelOptions? options = null, TimeUse use = TimeUse.IfSeries, CancellationToken cancellation = default) =>
        ArrangedTable.Of(this, options ?? new(), use, cancellation);

    /// <summary>Whether the rows have dates or times at a regular step.</summary>
    public bool HasClock(CancellationToken cancellation = default)
    {
        try
        {
            return InTime(out _, cancellation)?.Timeline?.Step is not null;
        }
        catch (GraphFieldsException)
        {
            // Times that are ambiguous as a series still serve as labels.
            return false;
        }
    }

    /// <summary>Writes the table again in its own layout, with the means of a posterior of its rows in the gaps.</summary>
    /// <remarks>A reading that the posterior set aside is a gap.</remarks>
    public void WriteMeans(TextWriter output, Posterior<string> known, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(known);
        int[]? positions = Graph.Order.PositionsIn(known.Graph);
        Dictionary<int, Vector<double>> means = [];
        double Mean(int row, int vertex)
        {
            if (!means.TryGetValue(row, out var atVertices))
            {
                // Only a long table comes back to a row.
                if (source?.Layout.Shape != TableShape.Long)
                    means.Clear();
                atVertices = means[row] = known.Means(row, cancellation);
            }

            return atVertices[positions?[vertex] ?? vertex];
        }

        var setAside = known.Screened.SetAside.Select(wild => (wild.Row, Graph.IndexOf(wild.Vertex), wild.Value)).ToHashSet();
        Fill(output, new(Mean, setAside), cancellation);
    }

    /// <summary>
    /// The file and line at which a snapshot has a reading. Few are asked for, so the file is read again for each.
    /// </summary>
    internal string? LineOf(string node, double value)
    {
        if (source?.Layout.Shape != TableShape.Snapshot)
            return null;
        int vertex = Graph.Index.Find(node);
        try
        {
            using var rows = source.Table.Open(source.Layout.HasHeader, CancellationToken.None);
            while (source.Table.Next(rows))
            {
                if (source.Finder.Find(source.Nodes.Id(rows)) == vertex
                    && source.Values.Reading(rows, source.Layout.Value) == value)
                    return $"{source.Table.File.Name}, {source.Table.File.Place(rows.Line)}";
            }

            return null;
        }
        catch (GraphFieldsException)
        {
            // The file is gone or has changed, and the node still names the reading.
            return null;
        }
    }

    private void Fill(TextWriter output, GapFiller filler, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(output);
        if (source is null)
            raster!.WriteFilled(output, filler, cancellation);
        else
            new FilledTableWriter(source, series, Readings.RowCount, output, filler).Write(cancellation);
    }

    /// <summary>A dataset of these readings, with their <see cref="Sizes"/> as what they were read as.</summary>
    internal Dataset<string> WithSizes(Dataset<string> data) => sizes?.Kind switch
    {
        null => data,
        SizeKind.Exposure => data.WithExposures(sizes.Table),
        SizeKind.Trials => data.WithTrials(sizes.Table),
        _ => data.WithKnownErrors(sizes.Table),
    };
}
