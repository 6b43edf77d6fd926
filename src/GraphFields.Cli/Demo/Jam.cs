namespace GraphFields.Cli;

/// <summary>
/// A simulated queue. It fades with the distance by road, so the two banks of the river differ except near the bridges.
/// </summary>
/// <param name="Metres">Each place's distance by road from its source.</param>
/// <param name="Strength">The fall in log speed at its source, at its usual size.</param>
/// <param name="ReachMetres">The distance at which that has faded by a factor e, at its usual size.</param>
internal sealed record Jam(IReadOnlyDictionary<string, double> Metres, double Strength, double ReachMetres)
{
    /// <summary>The fall in log speed at a distance. A jam spreads as it grows; its usual size is 1.</summary>
    public double Load(double metres, double size)
    {
        double reaches = metres / (ReachMetres * (0.6 + (0.4 * size)));
        return reaches > 6 ? 0 : size * Strength * Math.Exp(-reaches * reaches);
    }
}
