using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace GraphFields.Cli;

/// <summary>Writes one JSON object, passing it on in pieces so that a long one is never held whole.</summary>
internal sealed class JsonOutput(TextWriter output, ArrayBufferWriter<byte> buffer, Utf8JsonWriter writer)
{
    public static void Write(TextWriter output, Session session, Action<JsonOutput> members)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(
            buffer, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        var json = new JsonOutput(output, buffer, writer);
        json.Object(null, () =>
        {
            members(json);
            json.Texts("warnings", session.Warnings);
        });
        json.Flush();
        output.Write('\n');
    }

    public void Text(string name, string? value) => writer.WriteString(name, value);

    public void Flag(string name, bool value) => writer.WriteBoolean(name, value);

    /// <summary>A number, or null where there is none.</summary>
    public void Number(string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
            writer.WriteNumber(name, number);
        else
            writer.WriteNull(name);
    }

    public void Texts(string name, IEnumerable<string> values)
    {
        writer.WriteStartArray(name);
        foreach (string value in values)
            writer.WriteStringValue(value);
        writer.WriteEndArray();
    }

    public void Object(string? name, Action members)
    {
        if (name is not null)
            writer.WritePropertyName(name);
        writer.WriteStartObject();
        members();
        writer.WriteEndObject();
    }

    public void Objects<T>(string name, IEnumerable<T> items, Action<T> members)
    {
        writer.WriteStartArray(name);
        foreach (var item in items)
        {
            Object(null, () => members(item));
            if (buffer.WrittenCount + writer.BytesPending > 1 << 15)
                Flush();
        }

        writer.WriteEndArray();
    }

    private void Flush()
    {
        writer.Flush();
        output.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
        buffer.ResetWrittenCount();
    }
}
