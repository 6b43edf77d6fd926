using System.ComponentModel;

namespace GraphFields;

/// <summary>Superseded by <see cref="Faults"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AnomalyDetection
{
    /// <inheritdoc cref="Faults.Anomalies"/>
    public static IReadOnlyList<Anomaly<TVertex>> Anomalies<TVertex>(
        this TemporalField<TVertex> field, Readings readings, Timeline timeline, double threshold = 5,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        return field.Inner.Anomalies(field.Data(readings, timeline), threshold, cancellation);
    }
}
