namespace GraphFields;

/// <summary>What the baselines multiply a rate by: a count's exposure or trials, and 1 for any other reading.</summary>
internal readonly struct Exposures(ReadingSizes? given)
{
    private readonly ReadingSizes? sizes = given?.Kind == SizeKind.KnownError ? null : given;

    public bool AreGiven => sizes is not null;

    public double At(int row, int vertex, int repeat) => sizes?.At(row, vertex, repeat) ?? 1;

    /// <summary>Each reading with its size.</summary>
    public IEnumerable<SizedReading> Of(Readings readings)
    {
        for (int row = 0; row < readings.RowCount; row++)
        {
            for (int i = 0, repeat = 0; i < readings.Vertices(row).Length; i++)
            {
                int vertex = readings.Vertices(row)[i];
                repeat = i > 0 && readings.Vertices(row)[i - 1] == vertex ? repeat + 1 : 0;
                yield return new(row, vertex, readings.Values(row)[i], At(row, vertex, repeat));
            }
        }
    }

    public double Total(Readings readings) => AreGiven ? Of(readings).Sum(reading => reading.Size) : readings.Count;

    /// <summary>Each reading over its size.</summary>
    public Readings Rates(Readings readings)
    {
        if (!AreGiven)
            return readings;
        var rates = new ReadingsBuilder();
        foreach (var (row, vertex, value, size) in Of(readings))
            rates.Add(row, vertex, value / size);
        return rates.Build(readings.VertexCount, readings.RowCount);
    }
}

/// <summary>A reading with its exposure or trials, or 1.</summary>
internal readonly record struct SizedReading(int Row, int Vertex, double Value, double Size);
