namespace GraphFields;

/// <summary>The change of variable x ↦ offset + slope·x, from a new operator's spectrum to the units of an old one.</summary>
/// <param name="Offset">The image of 0.</param>
/// <param name="Slope">The new operator's divisor over the old one's.</param>
/// <param name="Headroom">The old λ_max less the image of the new one.</param>
internal readonly record struct Substitution(double Offset, double Slope, double Headroom);
