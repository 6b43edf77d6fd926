using System.Globalization;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads GAL contiguity files. The header is <c>n</c>, or GeoDa's <c>0 n layer key</c>. Then each vertex has a line
/// <c>id count</c> and a line of its neighbours, which for an island is empty or absent.
/// </summary>
internal static class GalReader
{
    public static bool Recognises(InputFile file)
    {
        if (file.Extension == ".gal")
            return true;
        string[][] lines = [.. file.Start.Split(['\r', '\n'], 4, StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))];
        return lines is [[_] or ["0", _, _, _, ..], [_, var count], ..] && Declared(lines[0]) >= 0 && Whole(count) >= 0;
    }

    public static GraphFile Read(InputFile file, CancellationToken cancellation)
    {
        long declared;
        var ids = new IdList();
        using (var rows = new RowReader(file, RowReader.Blanks, 1, cancellation))
        {
            declared = rows.Read() ? Declared(rows.ToArray()) : throw file.Error("the file is empty.");
            if (declared <= 0)
                throw rows.Error("a GAL file starts with its number of vertices, or with \"0 number layer key\".");
            if (declared > Topology.MaxVertices)
            {
                throw rows.Error(Invariant(
                    $"the header declares {declared:N0} vertices, and a graph may have at most {Topology.MaxVertices:N0}."));
            }

            // Neighbours are named before their own records, whose order is the vertices' order, so the ids take a
            // pass of their own.
            while (rows.Read())
            {
                int before = ids.Count;
                if (ids.Add(rows[0]) < before && rows.Count == 2)
                    throw rows.Error($"{InputFile.Quote(rows[0])} has a second record here. A vertex may have only one.");
                MoveToNeighbours(rows);
            }
        }

        if (ids.Count != declared)
        {
            throw file.Error(
                Invariant($"the header declares {declared} vertices, and the file has {ids.Count}. ")
                + "It may be cut short, or its header wrong.");
        }
        return new(ids.Name(ReadArcs(file, ids, cancellation)), "GAL", file.Warnings);
    }

    private static Topology ReadArcs(InputFile file, IdList ids, CancellationToken cancellation)
    {
        var builder = new TopologyBuilder([]);
        using var rows = new RowReader(file, RowReader.Blanks, 1, cancellation);
        rows.Read();
        for (int vertex = 0; rows.Read(); vertex++)
        {
            for (int i = 0, count = MoveToNeighbours(rows); i < count; i++)
            {
                int neighbour = ids.Find(rows[i]);
                builder.Add(
                    vertex, neighbour >= 0
                        ? neighbour
                        : throw rows.Error($"the neighbour {InputFile.Quote(rows[i])} has no record of its own."));
            }
        }

        return builder.Build(ids.Count, directed: true);
    }

    private static int MoveToNeighbours(RowReader rows)
    {
        long count = rows.Count == 2 ? Whole(rows[1]) : -1;
        if (count < 0)
            throw rows.Error("a record must start with a line of two entries: an id, and its number of neighbours.");
        if (count == 0)
            return 0;
        string id = InputFile.Quote(rows[0]);
        int listed = rows.Read() ? rows.Count : 0;
        return listed == count
            ? listed
            : throw rows.Error(Invariant($"{id} should have {count} neighbours, and this line lists {listed}."));
    }

    private static long Declared(string[] header) => header switch
    {
        [var count] => Whole(count),
        ["0", var count, ..] => Whole(count),
        _ => -1,
    };

    private static long Whole(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : -1;
}
