using System.Text;
using System.Xml;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Walks the elements of an XML file, which may have no DTD, so no entities, and no more than 64 levels.</summary>
internal sealed class XmlInput : IDisposable
{
    private const int MaxDepth = 64;

    private readonly InputFile file;
    private readonly XmlReader reader;
    private readonly CancellationToken cancellation;

    public XmlInput(InputFile file, CancellationToken cancellation)
    {
        (this.file, this.cancellation) = (file, cancellation);
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            IgnoreWhitespace = true,
            CloseInput = true,
        };

        // The parser allows nothing before the declaration, and people leave blank lines there.
        var text = file.OpenText();
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            settings.LineNumberOffset += text.Read() == '\n' ? 1 : 0;
        reader = XmlReader.Create(text, settings);
    }

    /// <summary>The element's name, without any prefix.</summary>
    public string Name => reader.LocalName;

    /// <summary>How many elements hold it.</summary>
    public int Depth => reader.Depth;

    /// <summary>One of its attributes, or null.</summary>
    public string? this[string attribute] => reader.GetAttribute(attribute)?.Trim();

    /// <summary>Moves to the start of the next element.</summary>
    public bool Read()
    {
        while (Step())
        {
            if (reader.NodeType == XmlNodeType.Element)
                return true;
        }

        return false;
    }

    /// <summary>Moves to the end of the element, and returns the text that is directly in it.</summary>
    public string Text()
    {
        var text = new StringBuilder();
        for (int depth = reader.IsEmptyElement ? -1 : Depth; depth >= 0 && Step() && Depth > depth;)
        {
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && Depth == depth + 1)
                text.Append(reader.Value);
        }

        return text.ToString().Trim();
    }

    public string Required(string attribute) =>
        this[attribute] is { Length: > 0 } value ? value : throw Error($"this <{Name}> has no {attribute}. Give it one.");

    public GraphFieldsException Error(string cause) => file.Error(((IXmlLineInfo)reader).LineNumber, cause);

    public void Dispose() => reader.Dispose();

    private bool Step()
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            if (!reader.Read())
                return false;

            // Text is parsed only when it is asked for, and that can fail too.
            _ = reader.Value;
        }
        catch (XmlException failure)
        {
            throw failure.Message.Contains("DTD", StringComparison.Ordinal)
                ? file.Error("XML with a DTD or entities of its own is not read. Remove its <!DOCTYPE ...>.")
                : file.Error(
                    Math.Max(failure.LineNumber, 1), $"this is not well-formed XML, and may be cut short. {Brief(failure)}");
        }

        return reader.NodeType != XmlNodeType.Element || Depth < MaxDepth
            ? true
            : throw Error(Invariant($"XML may be nested {MaxDepth} deep, and this is deeper. Export the network again."));
    }

    private static string Brief(XmlException failure) =>
        string.Concat(failure.Message.Take(200).Select(letter => char.IsControl(letter) ? '?' : letter));
}
