using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using static System.Buffers.Binary.BinaryPrimitives;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads the lines of a .shp file, as the ESRI Shapefile Technical Description lays it out.</summary>
internal static class ShapeRecords
{
    public const int HeaderSize = 100;

    private const int TypeOffset = 32, PointsOffset = 40, Null = 0, PolyLine = 3;

    public static bool HoldsLines(ReadOnlySpan<byte> header) => IsLine(ReadInt32LittleEndian(header[TypeOffset..]));

    /// <summary>The parts of each record; a null shape has none.</summary>
    public static List<MapPoint[][]> Read(InputFile file, byte[] bytes, CancellationToken cancellation)
    {
        if (bytes.Length < HeaderSize || ReadInt32BigEndian(bytes) != 9994)
            throw file.Error("this does not start as a shapefile does. It may be cut short: copy it again.");
        if (!HoldsLines(bytes))
        {
            string things = (ReadInt32LittleEndian(bytes.AsSpan(TypeOffset)) % 10) switch
            {
                1 or 8 => "points. If they are sensors, save them as a table for --sensors",
                5 => "polygons. For a graph of regions, save their neighbours as a GAL file",
                _ => "none. Export the roads as lines",
            };
            throw file.Error($"a network needs a shapefile of lines, and this one holds {things}.");
        }

        CheckAndFlatten(file, bytes);
        List<MapPoint[][]> records = [];
        try
        {
            var options = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
            using var reader = Shp.OpenRead(new MemoryStream(bytes), options);
            while (reader.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                records.Add([.. NtsLines.Of(reader.Geometry)]);
            }
        }
        catch (Exception failure) when (failure is ShapefileException or IOException or ArgumentException)
        {
            throw Damaged(file, records.Count + 1);
        }

        return records;
    }

    private static bool IsLine(int type) => type is PolyLine or 13 or 23;

    /// <summary>
    /// Checks every declared size, since the library allocates on trust. It also marks each line as a plain one, so that its
    /// heights and its optional measures, which follow the same layout, are passed over.
    /// </summary>
    private static void CheckAndFlatten(InputFile file, Span<byte> bytes)
    {
        long declared = 2L * ReadInt32BigEndian(bytes[24..]);
        if (declared < HeaderSize || declared > bytes.Length)
        {
            throw file.Error(Invariant($"the header declares {declared:N0} bytes, and the file has {bytes.Length:N0}. ")
                + "It may be cut short: copy it again.");
        }

        WriteInt32LittleEndian(bytes[TypeOffset..], PolyLine);
        var rest = bytes[HeaderSize..(int)declared];
        for (int record = 1; !rest.IsEmpty; record++)
        {
            long size = rest.Length < 12 ? 0 : 2L * ReadInt32BigEndian(rest[4..]);
            if (size < 4 || size > rest.Length - 8)
                throw Damaged(file, record);
            var content = rest.Slice(8, (int)size);
            if (ReadInt32LittleEndian(content) is not Null and var type)
            {
                if (!IsLine(type) || !HasSoundParts(content))
                    throw Damaged(file, record);

                // Clipping can leave a line of one point, which the library refuses.
                WriteInt32LittleEndian(content, ReadInt32LittleEndian(content[PointsOffset..]) < 2 ? Null : PolyLine);
            }

            rest = rest[(8 + content.Length)..];
        }
    }

    private static bool HasSoundParts(ReadOnlySpan<byte> content)
    {
        const int PartsOffset = 44;
        if (content.Length < PartsOffset)
            return false;
        long parts = ReadUInt32LittleEndian(content[36..]), points = ReadUInt32LittleEndian(content[PointsOffset..]), start = 0;
        if (PartsOffset + (4 * parts) + (16 * points) > content.Length)
            return false;
        for (int part = 0; part < parts; part++)
        {
            int next = ReadInt32LittleEndian(content[(PartsOffset + (4 * part))..]);
            if (next < start || next > (part == 0 ? 0 : points))
                return false;
            start = next;
        }

        return true;
    }

    private static GraphFieldsException Damaged(InputFile file, int record) =>
        file.Error(
            Invariant(
                $"shape {record} is damaged: it is not made of lines, or its sizes do not add up. Export the layer again."));
}
