namespace GraphFields.Numerics;

/// <summary>A value made on first use. Unlike <see cref="Lazy{T}"/>, a failure or a cancellation is not remembered.</summary>
internal sealed class Once<T>
    where T : class
{
    private readonly Lock gate = new();
    private volatile T? value;

    /// <summary>The value if it has been made, else null.</summary>
    public T? Current => value;

    public T Get(Func<T> create)
    {
        if (value is { } made)
            return made;
        lock (gate)
            return value ??= create();
    }
}
