namespace GraphFields.IO;

/// <summary>The ids "1"…"n", which take no memory.</summary>
internal sealed class IdsFromOne(int count) : VertexIndex<string>
{
    private readonly NumberedIds fromZero = new(count + 1);

    public override int Count => count;

    public override string this[int index] =>
        index >= 0 ? fromZero[index + 1] : throw new ArgumentOutOfRangeException(nameof(index));

    public override int Find(string vertex) => Math.Max(fromZero.Find(vertex) - 1, -1);
}
