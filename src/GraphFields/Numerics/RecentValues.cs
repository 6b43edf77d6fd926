namespace GraphFields.Numerics;

/// <summary>Remembers the values last asked for. Threads that want the same key share one computation.</summary>
internal sealed class RecentValues<TKey, TValue>(int capacity)
    where TKey : IEquatable<TKey>
    where TValue : class
{
    private readonly List<(TKey Key, Once<TValue> Value)> entries = [];

    public TValue Get(TKey key, Func<TKey, TValue> create)
    {
        Once<TValue> slot;
        lock (entries)
        {
            int found = entries.FindLastIndex(entry => entry.Key.Equals(key));
            slot = found >= 0 ? entries[found].Value : new();
            if (found >= 0 || entries.Count == capacity)
                entries.RemoveAt(Math.Max(found, 0));
            entries.Add((key, slot));
        }

        return slot.Get(() => create(key));
    }
}
