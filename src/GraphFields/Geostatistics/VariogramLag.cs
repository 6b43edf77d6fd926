namespace GraphFields;

/// <summary>One point of an empirical <see cref="Variogram"/>.</summary>
/// <param name="Distance">The mean distance of the pairs.</param>
/// <param name="Semivariance">The estimate of half the variance of a pair's difference.</param>
/// <param name="Pairs">How many pairs of sites it rests on.</param>
public readonly record struct VariogramLag(double Distance, double Semivariance, long Pairs);
