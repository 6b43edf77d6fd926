namespace GraphFields.IO;

/// <summary>Which way a road may be driven, relative to the order of its ends in its file.</summary>
internal enum Direction : byte
{
    Both,
    Forward,
    Backward,
}

/// <summary>Reads the marks of one-way roads, and decides directions where there are none.</summary>
internal static class Directions
{
    /// <summary>The directions in a column, in the spellings of OpenStreetMap, Geofabrik, ArcGIS and programmers.</summary>
    public static Direction[] Parse(string column, IReadOnlyList<string> cells, Action<string> warn)
    {
        // Beside B for both, F and T are the ends that traffic comes from, rather than false and true.
        bool namesEnds = cells.Any(cell => cell is "B" or "b");
        string? unknown = null;
        Direction[] directions = [.. cells.Select(cell => Parse(cell, namesEnds) ?? Unknown(cell))];
        if (unknown is not null)
            warn($"{column} {InputFile.Quote(unknown)} was not understood, and was taken as two-way. Write yes, no or -1.");
        return directions;

        Direction Unknown(string cell)
        {
            unknown ??= cell;
            return Direction.Both;
        }
    }

    /// <summary>Gives roads the directions that they are marked with.</summary>
    /// <param name="roads">The roads, as their file orders their ends.</param>
    /// <param name="marks">A direction for each.</param>
    /// <param name="hasTwin">Whether a road is listed in the other direction too: then each of the two is one way of it.</param>
    public static Road[] Apply(IReadOnlyList<Road> roads, IReadOnlyList<Direction> marks, IReadOnlyList<bool> hasTwin) =>
        [.. roads.Select((road, i) =>
            marks[i] == Direction.Backward ? Turn(road) with { IsOneWay = true }
            : marks[i] == Direction.Forward || hasTwin[i] ? road with { IsOneWay = true }
            : road)];

    /// <summary>For each road, whether another runs between its ends the other way.</summary>
    /// <param name="roads">The roads.</param>
    /// <param name="sameLength">Whether the other must be as long, which tells a way back from a crescent beside it.</param>
    public static bool[] Twins(IReadOnlyList<Road> roads, bool sameLength)
    {
        var lengths = roads.GroupBy(road => (road.Source, road.Target), road => road.Length)
            .ToDictionary(pair => pair.Key, pair => pair.Order().ToArray());
        return [.. roads.Select(road => road.Source != road.Target
            && lengths.TryGetValue((road.Target, road.Source), out double[]? back) && (!sameLength || Holds(back, road.Length)))];
    }

    public static Road Turn(Road road) =>
        road with { Source = road.Target, Target = road.Source, Shape = [.. road.Shape.Reverse()] };

    private static bool Holds(double[] ascending, double length)
    {
        int at = Array.BinarySearch(ascending, length * (1 - 1e-6));
        return at >= 0 || (~at < ascending.Length && ascending[~at] <= length * (1 + 1e-6));
    }

    private static Direction? Parse(string cell, bool namesEnds) => cell.ToUpperInvariant() switch
    {
        "F" => namesEnds ? Direction.Forward : Direction.Both,
        "T" => namesEnds ? Direction.Backward : Direction.Forward,
        "YES" or "Y" or "TRUE" or "1" or "1.0" or "FT" or "FORWARD" => Direction.Forward,
        "-1" or "-1.0" or "TF" or "REVERSE" or "BACKWARD" => Direction.Backward,
        "NO" or "N" or "FALSE" or "0" or "0.0" or "B" or "BOTH" or "TW" or "REVERSIBLE" or "ALTERNATING" => Direction.Both,
        _ => NumberReader.IsGap(cell) ? Direction.Both : null,
    };
}
