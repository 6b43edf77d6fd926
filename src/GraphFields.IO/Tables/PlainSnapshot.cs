using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using GraphFields.Numerics;

namespace GraphFields.IO;

/// <summary>
/// Reads a long snapshot in pieces, on every core, if it is as a program would write it. It judges nothing: at the first line
/// that would need a repair, a warning or an error, it leaves the whole file to the general reader.
/// </summary>
internal sealed class PlainSnapshot(TextTable table, TableLayout layout, VertexFinder finder)
{
    private const int PieceBytes = 1 << 17;
    private const int MaxLineBytes = 1 << 12;

    /// <summary>Does something with a piece's lines, and returns a count; −1 if the lines are not plain.</summary>
    private delegate int Visit(int piece, ReadOnlySpan<byte> lines);

    /// <summary>The readings, or null if the general reader is needed.</summary>
    public Readings? Read(int vertexCount, CancellationToken cancellation)
    {
        if (layout is not { Shape: TableShape.Snapshot, Times: [], To: < 0 } || table.IsWhole
            || table.FirstLine != 1 || table.Separator == RowReader.Blanks || table.File.Length > (long)PieceBytes << 20)
            return null;
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        if (Pieces(workers, (_, lines) => lines.Count((byte)'\n') + (lines is [.., not (byte)'\n'] ? 1 : 0)) is not { } room)
            return null;
        var starts = new long[room.Length + 1];
        for (int i = 0; i < room.Length; i++)
            starts[i + 1] = starts[i] + room[i];
        if (starts[^1] > ReadingsBuilder.MaxReadings)
            return null;

        int[] vertices = HugePages.Unset<int>((int)starts[^1]);
        double[] values = HugePages.Unset<double>(vertices.Length);
        if (Pieces(workers, (i, lines) =>
            Parse(lines, vertices.AsSpan((int)starts[i], room[i]), values.AsSpan((int)starts[i], room[i]))) is not { } counts)
            return null;

        // Gaps and empty lines leave room unused.
        int total = 0;
        for (int i = 0; i < counts.Length; total += counts[i++])
        {
            Array.Copy(vertices, starts[i], vertices, total, counts[i]);
            Array.Copy(values, starts[i], values, total, counts[i]);
        }

        Array.Resize(ref vertices, total);
        Array.Resize(ref values, total);
        return total == 0 ? null : ReadingsBuilder.OneRow(vertexCount, vertices, values);
    }

    /// <summary>Visits the lines that begin in each piece of the file; null if any are not plain.</summary>
    private int[]? Pieces(Workers workers, Visit visit)
    {
        var counts = new int[(table.File.Length + PieceBytes - 1) / PieceBytes];
        var buffers = new byte[workers.Count][];
        bool isPlain = true;
        workers.For(counts.Length, (piece, worker) =>
        {
            if (!isPlain)
                return;

            // From one byte early, which shows whether a line begins with the piece.
            int early = piece == 0 ? 0 : 1;
            byte[] buffer = buffers[worker] ??= new byte[PieceBytes + MaxLineBytes];
            var bytes = buffer.AsSpan(0, table.File.ReadAt(((long)piece * PieceBytes) - early, buffer));
            int last = Math.Min(early + PieceBytes - 1, bytes.Length);
            int end = bytes[last..].IndexOf((byte)'\n') is >= 0 and int rest ? last + rest + 1
                : bytes.Length < buffer.Length ? bytes.Length : -1;
            int start = piece == 0 && !layout.HasHeader ? 0 : bytes.IndexOf((byte)'\n') is >= 0 and int first ? first + 1 : end;
            if (end < 0 || (piece == 0 && !IsOneRow(bytes[..start])) || (counts[piece] = visit(piece, bytes[start..end])) < 0)
                isPlain = false;
        });
        return isPlain ? counts : null;
    }

    private static bool IsOneRow(ReadOnlySpan<byte> line) =>
        line.Count((byte)'"') % 2 == 0 && !line[..Math.Max(line.Length - 2, 0)].Contains((byte)'\r');

    private int Parse(ReadOnlySpan<byte> lines, Span<int> vertices, Span<double> values)
    {
        char[] text = ArrayPool<char>.Shared.Rent(lines.Length);
        int count = Ascii.ToUtf16(lines, text, out int length) == OperationStatus.Done
            ? Parse(text.AsSpan(0, length), vertices, values)
            : -1;
        ArrayPool<char>.Shared.Return(text);
        return count;
    }

    [MethodImpl(Hot.Path)]
    private int Parse(ReadOnlySpan<char> text, Span<int> vertices, Span<double> values)
    {
        int count = 0;
        var (separator, width, nodeColumn, valueColumn) = (table.Separator, table.Width, layout.Node, layout.Value);
        bool hasQuotes = text.Contains('"');
        for (int at = 0, column = 0; at < text.Length || column > 0; at++)
        {
            int length = text[Math.Min(at, text.Length)..].IndexOfAny(separator, '\n') is >= 0 and int found
                ? found
                : text.Length - at;
            var cell = text.Slice(at, length);
            bool endsLine = (at += length) == text.Length || text[at] == '\n';
            if (endsLine && cell is [.., '\r'])
                cell = cell[..^1];
            if (endsLine && column == 0 && cell.IsEmpty)
                continue;
            if (hasQuotes && cell is ['"', .. var inner, '"'])
                cell = inner;
            if (endsLine != (column == width - 1) || (hasQuotes && cell.Contains('"')) || cell is [<= ' ', ..] or [.., <= ' '])
                return -1;

            // A file that has grown since its lines were counted is not plain either.
            if (count == vertices.Length)
                return -1;
            if (column == nodeColumn && (vertices[count] = finder.Find(cell)) < 0)
                return -1;
            if (column == valueColumn && table.Numbers.Read(cell, out values[count]) != CellKind.Gap
                && !(Math.Abs(values[count]) <= ReadingsBuilder.MaxMagnitude))
                return -1;
            column = endsLine ? 0 : column + 1;
            if (endsLine && !double.IsNaN(values[count]))
                count++;
        }

        return count;
    }
}
