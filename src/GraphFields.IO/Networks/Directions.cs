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
    private const double DrawnTwiceShare = 0.1;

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

    /// <summary>
    /// Gives roads their directions. Where a road is listed both ways, each listing is one way of it; and without marks, that
    /// shows the other roads to be one-way.
    /// </summary>
    /// <param name="roads">The roads, as their file orders their ends.</param>
    /// <param name="marks">A direction for each, or null.</param>
    /// <param name="areDrawn">
    /// Whether they are lines on a map, which may be drawn either way. Then a way back must be as long, unlike a crescent, and
    /// a few lines that were drawn twice prove nothing.
    /// </param>
    /// <param name="warn">Is told if only a minority of the roads made the rest one-way.</param>
    public static Road[] Settle(IReadOnlyList<Road> roads, IReadOnlyList<Direction>? marks, bool areDrawn, Action<string> warn)
    {
        Road[] marked = [.. roads.Select((road, i) => Mark(road, marks?[i] ?? Direction.Both))];
        var lengths = marked.GroupBy(road => (road.Source, road.Target), road => road.Length)
            .ToDictionary(pair => pair.Key, pair => pair.Order().ToArray());
        bool[] twins = Array.ConvertAll(marked, road => road.Source != road.Target
            && lengths.TryGetValue((road.Target, road.Source), out double[]? back) && (!areDrawn || Holds(back, road.Length)));
        int both = twins.Count(true);
        bool isDirected = marks is null && both > (areDrawn ? DrawnTwiceShare * roads.Count : 0);
        if (isDirected && 2 * both <= roads.Count)
        {
            warn(FormattableString.Invariant($"{both} of the {roads.Count} roads are listed in both directions, ")
                + "so the others were taken as one-way. If they are not, add a column oneway with yes or no.");
        }

        return [.. marked.Select((road, i) => isDirected || twins[i] ? road with { IsOneWay = true } : road)];
    }

    public static Road Mark(Road road, Direction direction) =>
        direction == Direction.Both ? road : (direction == Direction.Backward ? Turn(road) : road) with { IsOneWay = true };

    private static Road Turn(Road road) =>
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
