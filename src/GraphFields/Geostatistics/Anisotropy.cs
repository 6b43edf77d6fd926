using static System.FormattableString;

namespace GraphFields;

/// <summary>The distance in a plane that is shrunk by a ratio along one direction.</summary>
internal sealed record Anisotropy
{
    private readonly double sine, cosine;

    public Anisotropy(double ratio, double angle)
    {
        if (!(ratio >= 1 && double.IsFinite(ratio)))
        {
            throw new GraphFieldsException(
                Invariant($"An anisotropy's ratio is the longest range over the shortest, so at least 1, and not {ratio}. ")
                + "To stretch the other way, turn the angle by a right angle.");
        }

        if (!double.IsFinite(angle))
            throw new GraphFieldsException(Invariant($"An anisotropy's angle must be a finite number, not {angle}."));
        (Ratio, Angle) = (ratio, angle);
        (sine, cosine) = ratio == 1 ? (0, 1) : Math.SinCos(angle);
    }

    public static Anisotropy None { get; } = new(1, 0);

    public double Ratio { get; }

    public double Angle { get; }

    /// <summary>The largest |dx| and |dy| within a distance of 1.</summary>
    public (double X, double Y) Reach => (double.Hypot(Ratio * cosine, sine), double.Hypot(Ratio * sine, cosine));

    public double Distance(double dx, double dy)
    {
        double along = ((cosine * dx) + (sine * dy)) / Ratio, across = (cosine * dy) - (sine * dx);
        return Math.Sqrt((along * along) + (across * across));
    }
}
