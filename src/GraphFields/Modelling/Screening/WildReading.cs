namespace GraphFields;

/// <summary>Why a reading is not believed.</summary>
public enum WildCause
{
    /// <summary>It lies far beyond all the others, and neither its neighbours nor its covariates bear it out.</summary>
    Extreme,

    /// <summary>It is a usual code for a gap, such as −9999, and lies apart from the other readings.</summary>
    GapCode,

    /// <summary>Its sensor reads on another scale than the rest for a long time, as with flows among speeds.</summary>
    WrongSensor,

    /// <summary>Its sensor drops to exactly 0 again and again, as it may every night, while the rest carry on.</summary>
    FalseZero,
}

/// <summary>A reading that is not believed.</summary>
/// <param name="Row">Its row.</param>
/// <param name="Vertex">Its vertex.</param>
/// <param name="Value">What was read.</param>
/// <param name="Cause">Why it is not believed.</param>
public readonly record struct WildReading<TVertex>(int Row, TVertex Vertex, double Value, WildCause Cause)
    where TVertex : notnull;
