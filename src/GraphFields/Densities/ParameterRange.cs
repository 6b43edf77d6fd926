using static System.FormattableString;

namespace GraphFields;

/// <summary>A parameter of a caller's own family, and the open interval that a fit keeps it in.</summary>
public sealed class ParameterRange
{
    /// <summary>Describes a parameter.</summary>
    /// <param name="name">Its name in a fit.</param>
    /// <param name="start">
    /// Where the search starts, strictly between the ends. Where an end is infinite, it also sets the scale.
    /// </param>
    /// <param name="lower">The lower end.</param>
    /// <param name="upper">The upper end.</param>
    public ParameterRange(
        string name, double start, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (Name, Start, Lower, Upper) = (name, start, lower, upper);
        if (Fault(start) is { } fault)
            throw new ArgumentOutOfRangeException(nameof(start), fault);
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>Where the search starts.</summary>
    public double Start { get; }

    /// <summary>The lower end, which is never reached.</summary>
    public double Lower { get; }

    /// <summary>The upper end, which is never reached.</summary>
    public double Upper { get; }

    internal Coordinate Coordinate => new([Name], -16, 16, 0, -2, 2);

    /// <summary>The value at a coordinate; 0 gives the start.</summary>
    internal double Value(double t) => (double.IsFinite(Lower), double.IsFinite(Upper)) switch
    {
        (true, true) => Lower + ((Upper - Lower) / (1 + ((Upper - Start) / (Start - Lower) * Math.Exp(-t)))),
        (true, false) => Lower + ((Start - Lower) * Math.Exp(t)),
        (false, true) => Upper - ((Upper - Start) * Math.Exp(-t)),
        _ => Start + (Math.Max(1, Math.Abs(Start)) * Math.Sinh(t)),
    };

    internal string? Fault(double value) =>
        value > Lower && value < Upper
            ? null
            : Invariant($"{Name} must lie strictly between {Lower} and {Upper}, and it is {value}.");
}
