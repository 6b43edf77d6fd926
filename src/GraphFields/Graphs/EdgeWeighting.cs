using System.Globalization;

namespace GraphFields;

/// <summary>
/// How edges get their weights: all alike, or from one of the graph's columns raised to a power. The power applies to each
/// original edge before parallel edges are added.
/// </summary>
public sealed record EdgeWeighting
{
    private EdgeWeighting(string? column, double power) => (Column, Power) = (column, power);

    /// <summary>Every edge weighs 1, and parallel edges count once.</summary>
    public static EdgeWeighting None { get; } = new(null, 0);

    /// <summary>The column that is used, or null for <see cref="None"/>.</summary>
    public string? Column { get; }

    /// <summary>The power that the column is raised to.</summary>
    public double Power { get; }

    /// <summary>Weights from a column. Under a negative power, a zero counts as the column's smallest positive value.</summary>
    public static EdgeWeighting From(string column, double power = 1)
    {
        ArgumentException.ThrowIfNullOrEmpty(column);
        if (!double.IsFinite(power))
            throw new ArgumentOutOfRangeException(nameof(power), power, "The power of the edge weights must be finite.");
        return new(column, power);
    }

    /// <summary>
    /// Reads <c>none</c>, <c>COLUMN</c>, <c>1/COLUMN</c> or <c>COLUMN^P</c>, as <see cref="ToString"/> writes them.
    /// </summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static EdgeWeighting Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string column = text.Trim();
        if (column.Equals("none", StringComparison.OrdinalIgnoreCase))
            return None;

        double power = 1;
        if (column.StartsWith("1/", StringComparison.Ordinal))
            (column, power) = (column[2..], -1);
        int caret = column.LastIndexOf('^');
        if (caret >= 0)
        {
            bool isNumber = double.TryParse(
                column.AsSpan(caret + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out double exponent);
            (column, power) = (column[..caret], isNumber ? power * exponent : double.NaN);
        }

        return string.IsNullOrWhiteSpace(column) || !double.IsFinite(power)
            ? throw new FormatException(
                $"\"{text}\" is not an edge weighting. Write none, COLUMN, 1/COLUMN or COLUMN^P, with P a number.")
            : new(column.Trim(), power);
    }

    /// <summary>For display: a fitted power has more digits than it deserves.</summary>
    internal EdgeWeighting Rounded() => new(Column, Math.Round(Power, 3));

    /// <summary>The weighting as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => (Column, Power) switch
    {
        (null, _) => "none",
        (_, 1) => Column,
        (_, -1) => "1/" + Column,
        _ => string.Create(CultureInfo.InvariantCulture, $"{Column}^{Power}"),
    };
}
