using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>Evenly spaced positions along one side of a raster. A negative step runs from north to south.</summary>
internal readonly record struct CellAxis(double First, double Step, double Count)
{
    /// <summary>How far a coordinate may be from its cell's centre, in cells, since files round them.</summary>
    private const double Slack = 0.1;

    /// <summary>Whole numbers from any origin. A side that they do not span is counted from 0 or 1, if they show which.</summary>
    [MethodImpl(Hot.Path)]
    public static CellAxis OfIndices(ReadOnlySpan<double> indices, int? side)
    {
        double least = indices[0], greatest = least;
        foreach (double index in indices)
            (least, greatest) = (Math.Min(least, index), Math.Max(greatest, index));
        return least == 0 && greatest < side ? new(0, 1, side.Value)
            : least >= 1 && greatest == side ? new(1, 1, greatest)
            : new(least, 1, greatest - least + 1);
    }

    /// <summary>The axis that the coordinates lie on, ascending; null if they are not evenly spaced.</summary>
    public static CellAxis? OfCoordinates(IEnumerable<double> coordinates)
    {
        double[] sorted = [.. coordinates.Distinct().Order()];
        double span = sorted[^1] - sorted[0];
        if (span == 0)
            return new(sorted[0], 1, 1);
        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (low, high) => high - low).Where(gap => gap > 1e-9 * span)];
        double least = gaps.Min(), typical = gaps.Where(gap => gap < 1.5 * least).Average();
        double steps = gaps.Sum(gap => Math.Round(gap / typical));
        var axis = new CellAxis(sorted[0], span / steps, steps + 1);
        return sorted.All(at => Math.Abs(at - axis.At(axis.IndexOf(at))) <= Slack * axis.Step) ? axis : null;
    }

    public CellAxis Reversed() => new(First + ((Count - 1) * Step), -Step, Count);

    public int IndexOf(double position) => (int)Math.Round((position - First) / Step);

    /// <summary>Every position, rounded as the file rounds it where the file has it.</summary>
    public double[] Positions(IEnumerable<double> listed)
    {
        double[] positions = [.. Enumerable.Range(0, (int)Count).Select(At)];
        foreach (double position in listed)
            positions[IndexOf(position)] = position;
        return positions;
    }

    private double At(int index) => First + (index * Step);
}
