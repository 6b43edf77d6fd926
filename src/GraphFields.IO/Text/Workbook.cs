using System.IO.Compression;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Recognises an Excel workbook, and gives its sheet with the table as comma-separated text, a line for each row.
/// </summary>
internal static class Workbook
{
    public static bool Recognises(InputFile file) => Kind(file) switch
    {
        Container.Compound => true,
        Container.Zip => file.Extension is ".xlsx" or ".xlsm" || HasWorkbookPart(file),
        _ => false,
    };

    /// <param name="file">The workbook.</param>
    /// <param name="name">The sheet to read; null for the only one that has a table.</param>
    /// <param name="decimalComma">Whether the text will be read with decimal commas, so that numbers must have them too.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static InputFile ToText(InputFile file, string? name, bool decimalComma, CancellationToken cancellation)
    {
        try
        {
            if (Kind(file) == Container.Zip)
                ZipCheck.RequireWhole(file, cancellation);
            var sheets = SheetReader.Read(file, name, decimalComma, cancellation);
            return file.WithText(Choose(file, sheets, name).ToUtf8(), lineName: "row");
        }

        // A damaged workbook can make its parser throw nearly anything.
        catch (Exception failure) when (failure is not (GraphFieldsException or OperationCanceledException))
        {
            throw new GraphFieldsException(
                $"{file.Name}: this workbook cannot be read: it is damaged, cut short or protected by a password. "
                + "Save it again as xlsx or CSV.", failure);
        }
    }

    /// <summary>The refusal of a sheet too large to hold, as a stray cell far from the table can make it.</summary>
    public static GraphFieldsException TooLarge(InputFile file, string sheet, int rows, int columns) => file.Error(
        Invariant($"the sheet {InputFile.Quote(sheet)} spans {rows:N0} rows and {columns:N0} columns, ")
        + "which do not fit in memory. "
        + "Delete any stray cells, or save it as CSV.");

    private static Sheet Choose(InputFile file, List<Sheet> sheets, string? name)
    {
        static string Names(IEnumerable<Sheet> some) => ColumnNames.List(some.Select(sheet => sheet.Name));
        if (name is not null)
        {
            return ColumnNames.Find(sheets.ConvertAll(sheet => sheet.Name), name.Trim()) is >= 0 and int named
                ? sheets[named]
                : throw file.Error($"there is no sheet {InputFile.Quote(name)}. The sheets are: {Names(sheets)}.");
        }

        var filled = sheets.FindAll(sheet => !sheet.IsEmpty);
        var tables = filled.Count > 1 ? filled.FindAll(sheet => sheet.IsTable) : filled;
        if (filled.Count == 0)
            throw file.Error("no visible sheet of this workbook has any cells.");
        if (tables is not [var only])
        {
            var rivals = tables.Count > 0 ? tables : filled;
            throw file.Error(
                $"several sheets could be meant: {Names(rivals)}. Name one after the file, as in "
                + $"{InputFile.Quote($"{Path.GetFileName(file.Name)}#{rivals[0].Name}")}, or for the readings with --sheet.");
        }

        if (filled.Count > 1)
            file.Warn($"the sheet {InputFile.Quote(only.Name)} was read. These have no table: {Names(filled.Except(tables))}.");
        return only;
    }

    private static Container Kind(InputFile file)
    {
        Span<byte> start = stackalloc byte[4];
        return start[..file.ReadAt(0, start)] switch
        {
            [0xd0, 0xcf, 0x11, 0xe0] => Container.Compound,
            [0x50, 0x4b, 3, 4] => Container.Zip,
            _ => Container.Other,
        };
    }

    private static bool HasWorkbookPart(InputFile file)
    {
        try
        {
            using var zip = new ZipArchive(file.OpenBytes());
            return zip.GetEntry("xl/workbook.xml") is not null;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            return false;
        }
    }

    private enum Container
    {
        Other,
        Zip,
        Compound,
    }
}
