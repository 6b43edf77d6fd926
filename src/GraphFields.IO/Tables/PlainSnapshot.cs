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

    private volatile bool isPlain = true;

    /// <summary>The readings, or null if the general reader is needed.</summary>
    public Readings? Read(int vertexCount, CancellationToken cancellation)
    {
        if (layout is not { Shape: TableShape.Snapshot, Covariates: [], Times: [] } || table.IsWhole || table.FirstLine != 1
            || table.Separator == RowReader.Blanks || table.File.Length > (long)PieceBytes << 20)
            return null;
        var pieces = new Piece[(table.File.Length + PieceBytes - 1) / PieceBytes];
        var workers = new Workers(Environment.ProcessorCount, cancellation);
        workers.For(pieces.Length, piece =>
        {
            if (isPlain && (pieces[piece] = Read((long)piece * PieceBytes)!) is null)
                isPlain = false;
        });
        return isPlain ? Join(pieces, vertexCount, workers) : null;
    }

    private static Readings? Join(Piece[] pieces, int vertexCount, Workers workers)
    {
        var starts = new long[pieces.Length + 1];
        for (int i = 0; i < pieces.Length; i++)
            starts[i + 1] = starts[i] + pieces[i].Count;
        if (starts[^1] is 0 or > ReadingsBuilder.MaxReadings)
            return null;
        int[] vertices = GC.AllocateUninitializedArray<int>((int)starts[^1]);
        double[] values = GC.AllocateUninitializedArray<double>(vertices.Length);
        workers.For(pieces.Length, i =>
        {
            Array.Copy(pieces[i].Vertices, 0, vertices, starts[i], pieces[i].Count);
            Array.Copy(pieces[i].Values, 0, values, starts[i], pieces[i].Count);
        });
        return ReadingsBuilder.OneRow(vertexCount, vertices, values);
    }

    /// <summary>The lines that begin in the piece at that offset.</summary>
    private Piece? Read(long offset)
    {
        // From one byte early, which shows whether a line begins at the offset itself.
        byte[] buffer = ArrayPool<byte>.Shared.Rent(PieceBytes + MaxLineBytes);
        char[] text = ArrayPool<char>.Shared.Rent(buffer.Length);
        try
        {
            long from = Math.Max(offset - 1, 0);
            var bytes = buffer.AsSpan(0, table.File.ReadAt(from, buffer.AsSpan(0, PieceBytes + MaxLineBytes)));
            bool isLast = bytes.Length < PieceBytes + MaxLineBytes;
            int lastOwn = Math.Min((int)(offset - from) + PieceBytes - 1, bytes.Length);
            int end = bytes[lastOwn..].IndexOf((byte)'\n') is >= 0 and int rest ? lastOwn + rest + 1 : isLast ? bytes.Length : -1;
            int start = offset == 0 && !layout.HasHeader ? 0 : bytes.IndexOf((byte)'\n') is >= 0 and int first ? first + 1 : end;
            if (end < 0 || (offset == 0
                && (bytes[..start].Count((byte)'"') % 2 == 1 || bytes[..Math.Max(start - 2, 0)].Contains((byte)'\r'))))
                return null;
            return Ascii.ToUtf16(bytes[start..end], text, out int length) == OperationStatus.Done
                ? Parse(text.AsSpan(0, length))
                : null;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
            ArrayPool<char>.Shared.Return(text);
        }
    }

    [MethodImpl(Hot.Path)]
    private Piece? Parse(ReadOnlySpan<char> text)
    {
        int lines = text.Count('\n') + 1, count = 0;
        int[] vertices = GC.AllocateUninitializedArray<int>(lines);
        double[] values = GC.AllocateUninitializedArray<double>(lines);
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
                return null;

            if (column == nodeColumn && (vertices[count] = finder.Find(cell)) < 0)
                return null;
            if (column == valueColumn && table.Numbers.Read(cell, out values[count]) != CellKind.Gap
                && !(Math.Abs(values[count]) <= ReadingsBuilder.MaxMagnitude))
                return null;
            column = endsLine ? 0 : column + 1;
            if (endsLine && !double.IsNaN(values[count]))
                count++;
        }

        return new(vertices, values, count);
    }

    private sealed record Piece(int[] Vertices, double[] Values, int Count);
}
