namespace GraphFields;

/// <summary>One band of a <see cref="FitCheck"/>.</summary>
/// <param name="From">Where on the spectrum it begins.</param>
/// <param name="To">Where it ends.</param>
/// <param name="Mass">μ(band), its share of the spectral measure of the vertices that are read.</param>
/// <param name="Observed">I(band)/μ(band), where I is the periodogram of the residuals.</param>
/// <param name="Expected">The mean of that value over readings simulated from the field.</param>
/// <param name="Lower">The lower end of the envelope that holds 95% of such values, in this band alone.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record CheckedBand(
    double From, double To, double Mass, double Observed, double Expected, double Lower, double Upper)
{
    /// <summary>Whether the value is outside the envelope, as it is in one band of twenty when the field is right.</summary>
    public bool IsOutside => Observed < Lower || Observed > Upper;
}
