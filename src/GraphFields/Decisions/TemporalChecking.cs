namespace GraphFields;

/// <summary>Checks the spatial part of a field through time.</summary>
public static class TemporalChecking
{
    /// <summary>
    /// Checks the sensors' usual levels against the field that carries them to the vertices without sensors, as
    /// <see cref="FieldChecking.Check{TVertex}(GraphField{TVertex}, Readings, int, int?, CancellationToken)"/> does.
    /// </summary>
    /// <returns>Null if there is no such field: the rows are independent, or every vertex is a sensor.</returns>
    /// <exception cref="GraphFieldsException">There are too few sensors.</exception>
    public static FitCheck? CheckLevels<TVertex>(
        this TemporalField<TVertex> field, int seed = 0, int? draws = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        if (field is not { Borrowed.Levels: var levels, Series: { Others.Borrowing.Anchors: var anchors, Sensors: var sensors } })
            return null;
        var readings = new Readings(field.Graph.VertexCount, [0, sensors.Length], sensors, [.. anchors]);
        return levels.Check(readings, seed, draws, cancellation);
    }
}
