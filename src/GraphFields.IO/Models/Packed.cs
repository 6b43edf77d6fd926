using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GraphFields.IO;

/// <summary>An array of numbers as one JSON string: the base64 of their little-endian bytes.</summary>
internal sealed class Packed<T> : JsonConverter<T[]>
    where T : unmanaged
{
    private static int Size => Unsafe.SizeOf<T>();

    public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.String && reader.TryGetBytesFromBase64(out byte[]? bytes) && bytes.Length % Size == 0
            ? MemoryMarshal.Cast<byte, T>(LittleEndian(bytes)).ToArray()
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(LittleEndian(MemoryMarshal.AsBytes(value.AsSpan())));

    private static ReadOnlySpan<byte> LittleEndian(ReadOnlySpan<byte> bytes)
    {
        if (BitConverter.IsLittleEndian)
            return bytes;
        byte[] swapped = bytes.ToArray();
        for (int at = 0; at < swapped.Length; at += Size)
            Array.Reverse(swapped, at, Size);
        return swapped;
    }
}
