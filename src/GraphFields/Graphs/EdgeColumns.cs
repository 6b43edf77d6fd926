using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// The numbers that the edges came with, kept for each original arc: a power of a length must be taken before parallel arcs are
/// added. All are finite and at least zero.
/// </summary>
/// <param name="names">The columns' names.</param>
/// <param name="values">For each column, a value for each arc.</param>
/// <param name="entries">For each arc, the pattern's entry (source, target).</param>
/// <param name="mirrors">For each arc, the entry (target, source).</param>
/// <param name="twoWay">For each arc, whether one runs the other way too, so that it counts half.</param>
internal sealed class EdgeColumns(IReadOnlyList<string> names, double[][] values, int[] entries, int[] mirrors, bool[] twoWay)
{
    public static EdgeColumns Empty { get; } = new([], [], [], [], []);

    public IReadOnlyList<string> Names => names;

    public ReadOnlySpan<double> Values(string column)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == column)
                return values[i];
        }

        string known = names.Count == 0 ? "It has no numeric edge columns." : $"It has: {string.Join(", ", names)}.";
        throw new GraphFieldsException($"The graph has no edge column \"{column}\" to take weights from. {known}");
    }

    public double[] Weights(EdgeWeighting weighting, int entryCount)
    {
        var column = Values(weighting.Column!);
        double floor = weighting.Power < 0 ? SmallestPositive(column, weighting) : 0;
        var weights = new double[entryCount];
        for (int arc = 0; arc < column.Length; arc++)
        {
            double weight = Math.Pow(Math.Max(column[arc], floor), weighting.Power) * (twoWay[arc] ? 0.5 : 1);
            weights[mirrors[arc]] = weights[entries[arc]] += weight;
            if (weights[entries[arc]] > 1e290)
                throw new GraphFieldsException(
                    Invariant($"The weighting {weighting} overflows at the value {column[arc]}. ")
                    + "Rescale the column, or use a power nearer 0.");
        }

        return weights;
    }

    /// <summary>What the user should know about a weighting, or null.</summary>
    public string? Warning(EdgeWeighting weighting)
    {
        if (weighting.Column is null || weighting.Power >= 0)
            return null;
        var column = Values(weighting.Column);
        int zeros = column.Count(0.0);
        return zeros == 0
            ? null
            : Invariant($"{weighting.Column} is zero on {zeros} of the edges. ")
                + Invariant($"It was raised to the smallest positive value, {SmallestPositive(column, weighting):G6}.");
    }

    /// <summary>
    /// The original arcs; those of an undirected graph all run one way. Each array of values is valid until the next.
    /// </summary>
    public IEnumerable<(int Source, int Target, double[] Values)> Arcs(SparsePattern pattern)
    {
        var row = new double[names.Count];
        for (int arc = 0; arc < entries.Length; arc++)
        {
            for (int i = 0; i < row.Length; i++)
                row[i] = values[i][arc];
            yield return (pattern.Columns[mirrors[arc]], pattern.Columns[entries[arc]], row);
        }
    }

    private static double SmallestPositive(ReadOnlySpan<double> column, EdgeWeighting weighting)
    {
        double smallest = double.PositiveInfinity;
        foreach (double value in column)
        {
            if (value > 0 && value < smallest)
                smallest = value;
        }

        return double.IsFinite(smallest) || column.IsEmpty
            ? smallest
            : throw new GraphFieldsException(
                $"The weighting {weighting} divides by zero: {weighting.Column} is zero on every edge. Use another weighting.");
    }
}
