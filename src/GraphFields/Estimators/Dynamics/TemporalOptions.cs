using System.ComponentModel;

namespace GraphFields;

/// <summary>How the rows of a table are related.</summary>
public enum TimeModel
{
    /// <summary>Whichever of the others best predicts readings that are set aside for the purpose.</summary>
    Automatic,

    /// <summary>Each row is a separate draw of one field.</summary>
    Independent,

    /// <summary>Each sensor has a level, a scale and a profile. Its departures follow dynamics that are functions of W.</summary>
    Stationary,

    /// <summary>As <see cref="Stationary"/>, with a coefficient for each neighbour and lag, shrunk toward that fit.</summary>
    Learned,
}

/// <summary>What a fit through time is told. Whatever is left out is chosen from the data.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record TemporalOptions
{
    /// <summary>How the rows are related.</summary>
    public TimeModel Model { get; init; }

    /// <summary>
    /// The rows in one turn of the profile. Left out, it is a day on the timeline's clock, or a week for daily rows.
    /// </summary>
    public int? Period { get; init; }

    /// <summary>
    /// What the fits over the graph are told: that of independent rows, or those that estimate the vertices without readings.
    /// The operator and the weighting apply to the dynamics too.
    /// </summary>
    public FitOptions Field { get; init; } = new();
}
