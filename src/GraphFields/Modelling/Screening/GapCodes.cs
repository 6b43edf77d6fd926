namespace GraphFields;

/// <summary>
/// Finds the numbers that files use for a gap, where they lie apart from the readings. A code may fill most of a raster, and
/// its neighbours are codes too, so it needs rules of its own.
/// </summary>
internal static class GapCodes
{
    /// <summary>A code that is repeated this often needs to be only this share of the range away from the rest.</summary>
    private const int Repeated = 3;
    private const double RepeatedGap = 0.25;

    /// <summary>Beyond this size any value is a filler, such as the least single-precision number.</summary>
    private const double Filler = 1e15;

    /// <summary>A raster's 0 is a code this many ranges from the rest, as it is among temperatures in kelvins.</summary>
    private const double ZeroGap = 2;

    /// <summary>Readings that all lie below this may be labels or scores, of which −1 is one.</summary>
    private const double LeastTop = 3;

    /// <summary>
    /// Whole numbers that run on below 0 have about as many at −1 as at 0, 1 or 2: not this many times fewer. Nor do they have
    /// more than this many there without a −2.
    /// </summary>
    private const int Wall = 20, MostAtEnd = 15;

    /// <summary>No file has more codes than this, so values that go on looking like them are something else.</summary>
    private const int MostCodes = 4;

    public static void Mark(ScreenSheet sheet, ReadingRange? known, bool isRaster)
    {
        foreach (var side in (ReadOnlySpan<Side>)[Side.Low, Side.High])
        {
            for (int found = 0; found < MostCodes && Outermost(sheet.Values, side) is var end; found++)
            {
                if (end.Count == 0 || !IsCode(sheet.Values, end.Value, end.Count, known, isRaster))
                    break;
                for (int place = 0; place < sheet.Values.Length; place++)
                {
                    if (sheet.Values[place] == end.Value)
                        sheet.Mark(place, WildCause.GapCode);
                }
            }
        }
    }

    private static (double Value, int Count) Outermost(double[] values, Side side)
    {
        var (top, count) = (double.NegativeInfinity, 0);
        foreach (double value in values)
        {
            if ((int)side * value >= top)
                (top, count) = ((int)side * value, (int)side * value == top ? count + 1 : 1);
        }

        return ((int)side * top, count);
    }

    private static bool IsCode(double[] values, double code, int count, ReadingRange? known, bool isRaster)
    {
        if (count < Repeated && !LooksLikeCode(code))
            return false;
        var (least, greatest) = (known?.Lowest ?? double.PositiveInfinity, known?.Highest ?? double.NegativeInfinity);
        int others = 0;
        foreach (double value in values)
        {
            others += value == code || double.IsNaN(value) ? 0 : 1;
            if ((value < least || value > greatest) && value != code && !LooksLikeCode(value))
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        double range = greatest - least, gap = Math.Max(least - code, code - greatest);
        if (!(range > 0 && gap > 0) || (known is null && others < Repeated))
            return false;
        if (code == 0)
            return isRaster && gap > ZeroGap * range;
        if (!LooksLikeCode(code))
            return gap > Tail.AbsurdRanges * Math.Max(range, Math.Abs(greatest));
        if (code == -1)
            return least >= 0 && greatest >= LeastTop && !RunsOnBelowZero(values, count);
        double needed = code > 0 ? Math.Max(range, greatest) : least >= 0 ? 0 : range;
        return gap > needed * (count >= Repeated && Math.Abs(code) >= 999 ? RepeatedGap : 1);
    }

    private static bool RunsOnBelowZero(double[] values, int atMinusOne)
    {
        var (zeros, ones, small) = (0.0, 0.0, 0);
        foreach (double value in values)
        {
            if (value >= 0 && !double.IsInteger(value))
                return false;
            zeros += value == 0 ? 1 : 0;
            ones += value == 1 ? 1 : 0;
            small += value is >= 0 and <= 2 ? 1 : 0;
        }

        // The step from 1 to 0, taken again, says how many to expect at −1. A lone one is no evidence either way, but
        // losing it costs little, and keeping it would rule out every family of counts.
        double expected = zeros * zeros / Math.Max(ones, 1);
        return atMinusOne > 1 && atMinusOne <= Math.Min(2 * expected, MostAtEnd) && small < Wall * atMinusOne;
    }

    /// <summary>−1, a row of nines, the end of a type of integers, or a filler.</summary>
    private static bool LooksLikeCode(double value)
    {
        double size = Math.Abs(value), whole = Math.Floor(size);
        bool isNines = whole >= 99 && double.IsInteger(Math.Round(Math.Log10(whole + 1), 14))
            && Math.Round(size - whole, 3) is 0 or 0.9 or 0.99 or 0.999;
        return isNines || size >= Filler || value is -1 or -9 or 255 or 65535 or uint.MaxValue
            || size is 32767 or 32768 or int.MaxValue or -(double)int.MinValue;
    }
}
