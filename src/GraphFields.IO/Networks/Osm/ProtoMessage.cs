using Google.Protobuf;

namespace GraphFields.IO;

/// <summary>
/// The fields of a Protocol Buffers message, by number. A message within it is decoded only when it is asked for.
/// </summary>
internal sealed class ProtoMessage
{
    private readonly List<(int Field, long Number, ByteString? Bytes)> fields = [];

    public ProtoMessage(ByteString bytes)
    {
        using var input = bytes.CreateCodedInput();
        while (input.ReadTag() is not 0 and uint tag)
        {
            int field = WireFormat.GetTagFieldNumber(tag);
            if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.Varint)
                fields.Add((field, input.ReadInt64(), null));
            else if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited)
                fields.Add((field, 0, input.ReadBytes()));
            else
                input.SkipLastField();
        }
    }

    /// <summary>The value of a signed field, whose lowest bit is its sign.</summary>
    public static long Signed(long coded) => (coded >>> 1) ^ -(coded & 1);

    public long Number(int field, long otherwise = 0) => Numbers(field) is [.., long last] ? last : otherwise;

    public IEnumerable<ByteString> Bytes(int field) =>
        fields.Where(entry => entry.Field == field).Select(entry => entry.Bytes).OfType<ByteString>();

    public IEnumerable<ProtoMessage> Messages(int field) => Bytes(field).Select(bytes => new ProtoMessage(bytes));

    /// <summary>A repeated number, packed or not.</summary>
    public List<long> Numbers(int field)
    {
        List<long> numbers = [];
        foreach (var (_, number, bytes) in fields.Where(entry => entry.Field == field))
        {
            using var packed = bytes?.CreateCodedInput();
            if (packed is null)
                numbers.Add(number);
            while (packed is { IsAtEnd: false })
                numbers.Add(packed.ReadInt64());
        }

        return numbers;
    }

    /// <summary>A repeated signed number that is stored as the differences from one value to the next.</summary>
    public long[] Sums(int field)
    {
        long[] values = [.. Numbers(field)];
        for (int i = 0; i < values.Length; i++)
            values[i] = (i == 0 ? 0 : values[i - 1]) + Signed(values[i]);
        return values;
    }
}
