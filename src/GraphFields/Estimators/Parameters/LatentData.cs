namespace GraphFields;

/// <summary>Readings of a <see cref="LatentFamily"/>, arranged for many runs of Laplace's method.</summary>
internal sealed class LatentData
{
    /// <summary>A standardised term's coefficient has a normal prior, with this many units of the field as its scale.</summary>
    private const double PriorDeviation = 5;

    private readonly double[][] offsets;
    private readonly double[][][] terms;

    /// <param name="rows">The rows that have readings.</param>
    /// <param name="links">The readings' links, whose least-squares mean is the centre of the coefficients' prior.</param>
    /// <param name="unit">The field's unit.</param>
    public LatentData(LatentRow[] rows, FitData links, double unit)
    {
        (Rows, Design, Unit) = (rows, links.Design, unit);
        offsets = Array.ConvertAll(rows, row => Array.ConvertAll(row.Vertices, Design.Fitted));
        terms = Array.ConvertAll(rows, row => Enumerable.Range(0, Design.Count)
            .Select(term => Array.ConvertAll(row.Vertices, vertex => Design.Column(term)[vertex])).ToArray());

        // An orthonormal term's mean square is one over the number of readings.
        PriorPrecision = 1 / (links.Readings.Count * Math.Pow(PriorDeviation * unit, 2));
    }

    public LatentRow[] Rows { get; }

    public MeanDesign Design { get; }

    /// <summary>The field's unit.</summary>
    public double Unit { get; }

    /// <summary>That of each orthonormal term's coefficient.</summary>
    public double PriorPrecision { get; }

    /// <summary>The rows at their prior mean.</summary>
    public LaplaceRow[] Start(LatentFamily family) =>
        [.. Rows.Select((row, i) => new LaplaceRow(row, family, offsets[i], terms[i]))];
}
