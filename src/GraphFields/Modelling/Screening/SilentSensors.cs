namespace GraphFields;

/// <summary>Finds sensors that read 0 or next to it while the others carry on. The readings must not be negative.</summary>
internal static class SilentSensors
{
    /// <summary>In fewer rows, a jam could last throughout.</summary>
    private const int LeastRows = 20;

    /// <summary>A count that is expected to be smaller may well be 0.</summary>
    private const double LeastCount = 20;

    /// <summary>
    /// A sensor is dead if its highest reading is this many times below every other's, and at most this share are.
    /// </summary>
    private const double DeadRatio = 10, MostDead = 0.1;

    /// <summary>Where more than this share of all the readings are 0, a sensor may have nothing else by chance.</summary>
    private const double CommonZeros = 1.0 / 3;

    /// <summary>Zeros are a habit if they come in this many runs of this mean length. One run may be a real closure.</summary>
    private const int LeastRuns = 2, LeastRunLength = 3;

    /// <summary>
    /// Traffic that really stops passes through small readings, below this share of what is expected. False zeros outnumber those
    /// by this much.
    /// </summary>
    private const double Small = 0.25, ZerosForEachSmall = 5;

    /// <summary>Marks the sensors that never come near the others: dead ones, or occupancies among speeds.</summary>
    public static void MarkDead(ScreenSheet sheet)
    {
        if (sheet.ReadRows < LeastRows || sheet.Values.AsSpan().Count(0) > CommonZeros * sheet.Values.Length)
            return;
        List<(double Top, int Vertex)> tops = [];
        foreach (int vertex in sheet.Sensors)
        {
            if (sheet.ValuesOf(vertex) is { Length: >= LeastRows } own)
                tops.Add((Highest(own), vertex));
        }

        tops.Sort((one, other) => one.Top.CompareTo(other.Top));
        for (int dead = Math.Min((int)Math.Ceiling(MostDead * tops.Count), tops.Count - 3); dead > 0; dead--)
        {
            // Where the others' tops differ as much among themselves, a quiet road is no surprise.
            double least = tops[dead].Top, ratio = Math.Max(DeadRatio, Math.Pow(tops[tops.Count / 2].Top / least, 2));
            if (least < LeastCount || tops[dead - 1].Top * ratio >= least || tops[tops.Count / 2].Top > DeadRatio * least)
                continue;
            foreach (var (_, vertex) in tops[..dead])
                MarkWhere(sheet, vertex, value => value >= 0, WildCause.WrongSensor);
            return;
        }
    }

    /// <summary>Marks the zeros of the sensors that drop to 0 and come back, again and again.</summary>
    public static void MarkFalseZeros(ScreenSheet sheet)
    {
        if (sheet.ReadRows < LeastRows || !sheet.Values.AsSpan().Contains(0))
            return;
        int[] suspects = Array.FindAll(sheet.Sensors, vertex => HasRunsOfZeros(sheet.ValuesOf(vertex)));
        if (suspects.Length == 0)
            return;
        var levels = new double[sheet.Graph.VertexCount];
        foreach (int vertex in sheet.Sensors)
            levels[vertex] = Median(sheet.ValuesOf(vertex).ToArray().Where(value => value > 0));
        double[] activity = [.. Enumerable.Range(0, sheet.Readings.RowCount).Select(row => Activity(sheet, row, levels))];
        double least = Array.TrueForAll(sheet.Values, value => double.IsNaN(value) || double.IsInteger(value)) ? LeastCount : 0;
        foreach (int vertex in suspects)
        {
            var (zeros, unexpected, small) = (0, 0, 0);
            foreach (int place in sheet.PlacesOf(vertex))
            {
                double value = sheet.Values[place], expected = levels[vertex] * activity[sheet.RowOf(place)];
                zeros += value == 0 ? 1 : 0;
                unexpected += value == 0 && expected > least ? 1 : 0;
                small += value > 0 && value < Small * expected ? 1 : 0;
            }

            if (2 * unexpected > zeros && unexpected > ZerosForEachSmall * small)
                MarkWhere(sheet, vertex, value => value == 0, WildCause.FalseZero);
        }
    }

    /// <summary>
    /// How a row's readings compare with their sensors' levels. It is 0 unless three quarters of them carry on.
    /// </summary>
    private static double Activity(ScreenSheet sheet, int row, double[] levels)
    {
        var (first, count) = sheet.Row(row).GetOffsetAndLength(sheet.Values.Length);
        var ratios = Enumerable.Range(first, count).Select(place => sheet.Values[place] / levels[sheet.VertexOf(place)]);
        return ScreenSheet.Quantile([.. ratios.Where(double.IsFinite).Order()], 0.25);
    }

    private static bool HasRunsOfZeros(ReadOnlySpan<double> own)
    {
        int runs = 0;
        for (int i = 0; i < own.Length; i++)
            runs += own[i] == 0 && (i == 0 || own[i - 1] != 0) ? 1 : 0;
        return runs >= LeastRuns && own.Count(0) >= LeastRunLength * runs;
    }

    private static double Highest(ReadOnlySpan<double> values)
    {
        double highest = 0;
        foreach (double value in values)
            highest = Math.Max(highest, value);
        return highest;
    }

    private static double Median(IEnumerable<double> values) => ScreenSheet.Quantile([.. values.Order()], 0.5);

    private static void MarkWhere(ScreenSheet sheet, int vertex, Predicate<double> isMarked, WildCause cause)
    {
        foreach (int place in sheet.PlacesOf(vertex))
        {
            if (isMarked(sheet.Values[place]))
                sheet.Mark(place, cause);
        }
    }
}
