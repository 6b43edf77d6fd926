using System.IO.Compression;
using System.Security;
using System.Text;
using static System.FormattableString;

namespace GraphFields.Tests.IO;

/// <summary>Builds workbooks as ECMA-376 and MS-XLS describe them.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string[] Formats = ["yyyy-mm-dd h:mm", "dd/mm/yyyy", "h:mm AM/PM", "[h]:mm:ss", "00000", "0.0%"];

    /// <summary>A workbook of one sheet, spelled as for <see cref="Sheet"/>.</summary>
    public static byte[] Xlsx(string cells) => Xlsx(("Sheet1", Sheet(cells)));

    /// <summary>A workbook of some sheets' XML. A name that starts with a point is hidden.</summary>
    public static byte[] Xlsx(params (string Name, string Xml)[] sheets)
    {
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(0, sheets.Length).Select(part));
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry($"xl/{name}", CompressionLevel.NoCompression).Open());
                part.Write(xml);
            }

            string names = Each(i => Invariant($"<sheet name=\"{sheets[i].Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"")
                + (sheets[i].Name[0] == '.' ? " state=\"hidden\"/>" : "/>"));
            Add("workbook.xml", $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>{names}</sheets></workbook>");
            string links = Each(i =>
                Invariant($"<Relationship Id=\"r{i}\" Type=\"{Relations}/worksheet\" Target=\"s{i}.xml\"/>"));
            Add(
                "_rels/workbook.xml.rels",
                $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{links}</Relationships>");
            string codes = string.Concat(
                Formats.Select((code, i) => Invariant($"<numFmt numFmtId=\"{164 + i}\" formatCode=\"{code}\"/>")));
            string styles = string.Concat(
                Formats.Select((_, i) => Invariant($"<xf numFmtId=\"{164 + i}\" applyNumberFormat=\"1\"/>")));
            Add("styles.xml",
                $"<styleSheet {Main}><numFmts>{codes}</numFmts><cellXfs><xf numFmtId=\"0\"/>{styles}</cellXfs></styleSheet>");
            foreach (var (i, sheet) in sheets.Index())
                Add(Invariant($"s{i}.xml"), sheet.Xml);
        }

        return bytes.ToArray();
    }

    /// <summary>
    /// A sheet from lines of cells between bars. A cell is a number, with @ and the place of a format from 1 if it has one; a
    /// formula, = and its saved number; an error such as #DIV/0!; or text, after an apostrophe if it could be any of those.
    /// </summary>
    public static string Sheet(string cells, string? merged = null)
    {
        var rows = cells.Split('\n').Select((line, row) => line.Length == 0 ? "" : Invariant($"<row r=\"{row + 1}\">")
            + string.Concat(line.Split('|').Select((cell, column) => Cell(Invariant($"{(char)('A' + column)}{row + 1}"), cell)))
            + "</row>");
        string merges = merged is null ? "" : $"<mergeCells><mergeCell ref=\"{merged}\"/></mergeCells>";
        return $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData>{merges}</worksheet>";
    }

    /// <summary>A binary workbook of text and numbers, in a compound file.</summary>
    public static byte[] Xls(params object[][] rows)
    {
        const int SectorSize = 512, StreamSectors = 8, End = -2;
        var file = new byte[SectorSize * (3 + StreamSectors)];
        using var writer = new BinaryWriter(new MemoryStream(file));
        void At(int offset, params object[] values)
        {
            writer.Seek(offset, SeekOrigin.Begin);
            writer.Write(Bytes(values));
        }

        void Record(short kind, params object[] values) => writer.Write(Bytes(kind, (short)Bytes(values).Length, Bytes(values)));

        // The header, one sector that chains the others, the directory, and then the stream.
        file.AsSpan(76, (2 * SectorSize) - 76).Fill(0xff);
        At(0, Convert.FromHexString("D0CF11E0A1B11AE1"), new byte[16], (short)0x3e, (short)3, (short)-2, (short)9, (short)6);
        At(44, 1, 1, 0, 4096, End, 0, End, 0, 0);
        At(SectorSize, [-3, End, .. Enumerable.Range(3, StreamSectors - 1).Cast<object>(), End]);
        At(2 * SectorSize, "Root Entry", new byte[44], (short)22, new byte[] { 5, 1 }, -1, -1, 1, new byte[36], End);
        At((2 * SectorSize) + 128, "Workbook", new byte[48], (short)18, new byte[] { 2, 1 }, -1, -1, -1, new byte[36], 2, 4096);
        At(3 * SectorSize);
        Record(0x809, (short)0x600, (short)5, new byte[12]);
        Record(0x85, 38, (short)0, new byte[] { 1, 1 }, "S");
        Record(0xa);
        Record(0x809, (short)0x600, (short)0x10, new byte[12]);
        foreach (var (row, cells) in rows.Index())
        {
            foreach (var (column, cell) in cells.Index())
            {
                object[] value = cell is string text ? [(short)text.Length, new byte[] { 1 }, text] : [cell];
                Record((short)(cell is string ? 0x204 : 0x203), [(short)row, (short)column, (short)0, .. value]);
            }
        }

        Record(0xa);
        return file;
    }

    private static byte[] Bytes(params object[] values) => [.. values.SelectMany(value => value switch
    {
        short number => BitConverter.GetBytes(number),
        int number => BitConverter.GetBytes(number),
        double number => BitConverter.GetBytes(number),
        string text => Encoding.Unicode.GetBytes(text),
        _ => (byte[])value,
    })];

    private static string Cell(string place, string cell) => cell switch
    {
        "" => "",
        ['=', .. var saved] => $"<c r=\"{place}\"><f>1+1</f><v>{saved}</v></c>",
        ['#', ..] => $"<c r=\"{place}\" t=\"e\"><f>1/0</f><v>{cell}</v></c>",
        [.. var number, '@', var style] => $"<c r=\"{place}\" s=\"{style}\"><v>{number}</v></c>",
        [(>= '0' and <= '9') or '-', ..] => $"<c r=\"{place}\"><v>{cell}</v></c>",
        _ => $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(cell.TrimStart('\''))}</t></is></c>",
    };
}
