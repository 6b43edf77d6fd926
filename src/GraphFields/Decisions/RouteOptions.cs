namespace GraphFields;

/// <summary>The unit of a field of speeds.</summary>
public enum SpeedUnit
{
    /// <summary>km/h.</summary>
    KilometresPerHour,

    /// <summary>mph.</summary>
    MilesPerHour,

    /// <summary>m/s.</summary>
    MetresPerSecond,
}

/// <summary>How a field's values become travel times.</summary>
/// <param name="Unit">The unit of the values.</param>
public sealed record RouteOptions(SpeedUnit Unit)
{
    private const double WalkingPace = 5 / 3.6;

    private readonly double? floor;

    /// <summary>The speed, in <see cref="Unit"/>, to which any lower one is raised. Unless it is set, it is 5 km/h.</summary>
    public double MinSpeed
    {
        get => floor ?? WalkingPace / MetresPerSecond;
        init => floor = value is > 0 and < double.PositiveInfinity
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "The floor must be finite and above 0.");
    }

    /// <summary>The seed of the draws.</summary>
    public int Seed { get; init; }

    internal double MetresPerSecond => Unit switch
    {
        SpeedUnit.KilometresPerHour => 1 / 3.6,
        SpeedUnit.MilesPerHour => 0.44704,
        SpeedUnit.MetresPerSecond => 1,
        _ => throw new InvalidOperationException("The unit of speed is not one of those listed."),
    };
}
