namespace GraphFields;

/// <summary>A dataset that has been searched for wild readings and wrong sensors.</summary>
public sealed class ScreenedData<TVertex>
    where TVertex : notnull
{
    private readonly Lazy<IReadOnlyList<string>> warnings;

    /// <summary>Data in which nothing was looked for.</summary>
    internal ScreenedData(Dataset<TVertex> data)
        : this(data, [], areSetAside: false, () => [])
    {
    }

    internal ScreenedData(
        Dataset<TVertex> kept, WildReading<TVertex>[] wild, bool areSetAside, Func<IReadOnlyList<string>> describe) =>
        (Kept, WildReadings, SetAside, warnings) = (kept, wild.AsReadOnly(), areSetAside ? wild.AsReadOnly() : [], new(describe));

    /// <summary>The data that a model works on. A reading that is set aside is a gap in them.</summary>
    public Dataset<TVertex> Kept { get; }

    /// <summary>The readings that are not believed, in the order of their rows, whether they are kept or not.</summary>
    public IReadOnlyList<WildReading<TVertex>> WildReadings { get; }

    /// <summary>Those that <see cref="Kept"/> lacks: all the wild readings, or none.</summary>
    public IReadOnlyList<WildReading<TVertex>> SetAside { get; }

    /// <summary>At most one warning about readings, one about sensors, and one if the data do not suit the model.</summary>
    public IReadOnlyList<string> Warnings => warnings.Value;
}
