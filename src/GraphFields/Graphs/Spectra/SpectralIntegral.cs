namespace GraphFields;

/// <summary>An integral against a <see cref="SpectralMeasure"/>.</summary>
/// <param name="Value">The integral.</param>
/// <param name="StandardError">
/// The error that random probes leave in it, estimated with 7 degrees of freedom; 0 if none were used. It does not count the
/// difference between a function or a band and the polynomial that stands in for it.
/// </param>
public readonly record struct SpectralIntegral(double Value, double StandardError);
