namespace GraphFields.IO;

/// <summary>Reads points from a table. Most TNTP node files are one.</summary>
internal static class PointTable
{
    public static void Read(PointList list, bool needsIds, CancellationToken cancellation)
    {
        if (list.File.Extension != ".tntp")
            OtherFormats.Refuse(list.File, $"Give the {list.Noun}s as a table (id,lat,lon or id,x,y), or as GeoJSON points.");
        var table = new TextTable(list.File, cancellation);
        var columns = PointColumns.Recognise(table, list.Noun, needsIds);
        list.Axes = columns.Axes;
        if (columns.HasHeader)
            list.Columns = new(table.FirstRow[columns.X], table.FirstRow[columns.Y], AreIds: !columns.HasIds);
        int label = columns.HasIds ? columns.Id : columns.X;
        using var rows = table.Open(columns.HasHeader, cancellation);
        double? Coordinate(int column) => table.Numbers.Read(rows[column].TrimEnd('°'), out double value) switch
        {
            CellKind.Number => value,
            CellKind.Gap => null,
            var kind => throw rows.Error($"the coordinate {InputFile.Quote(rows[column])} {NumberReader.Fault(kind)}"
                + (kind == CellKind.Text ? " Write it in decimal degrees, or in the map's units." : "")),
        };

        while (table.Next(rows))
        {
            if (columns.HasHeader && rows[columns.X].SequenceEqual(table.FirstRow[columns.X])
                && rows[label].SequenceEqual(table.FirstRow[label]))
                continue;
            if (table.SkipsAsTotals(rows, label))
                continue;
            MapPoint? point = (Coordinate(columns.X), Coordinate(columns.Y)) is (double x, double y) ? new(x, y) : null;
            string id = columns.HasIds ? rows[columns.Id].ToString() : CoordinateColumns.IdOf(rows[columns.X], rows[columns.Y]);
            list.Add(id, point, rows.Error);
        }
    }
}
