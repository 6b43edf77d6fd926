using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Finds what is wrong with a temporal model's document, as the end of a sentence. The dynamics read memory without bounds
/// checks, so nothing may be built from a document that has not passed.
/// </summary>
internal static class TemporalFaults
{
    public static string? First(TemporalDocument document)
    {
        int count = document.Sensors.Length;
        return OfHeader(document)
            ?? ModelReader.Fault(document.Outline, document.Graph)
            ?? OfLevels(document.Levels, count)
            ?? (document.Profile is { } profile ? OfShape(profile, document.StepTicks) ?? OfTables(profile, count) : null)
            ?? OfTerms("coefficients", document.Coefficients, count, 1, Autoregression.MaxOrder)
            ?? OfTerms("root", document.Root, count, 0, 0)
            ?? OfDiagonal(document.Root)
            ?? OfNumbers("fillCalibration", document.FillCalibration, Situation.FeatureCount)
            ?? OfNumbers("forecastCalibration", document.ForecastCalibration, Situation.FeatureCount)
            ?? OfUnwatched(document)
            ?? OfScale(document)
            ?? OfTails(document);
    }

    private static string? OfHeader(TemporalDocument document) => document switch
    {
        { Version: < 1 } => "its version is below 1",
        { Time: not ("stationary" or "learned") } => $"its time is {InputFile.Quote(document.Time)}, not stationary or learned",
        { Version: 1 } and ({ Scale: not null } or { Tails: not null }) => "it has a scale or tails, which version 1 does not",
        { StepTicks: <= 0 } => "its step is not positive",
        { Graph.WeightSums.Length: > 0 } => "its graph has weight sums, and no components for them",
        { Sensors: var ids } when ids.Length == 0 || ids.Length > document.Graph.NodeCount || ModelReader.HasNull(ids)
            || ids.Distinct().Count() != ids.Length => "its sensors are not nodes of its graph, each once",
        _ when ModelReader.HasNull(document.Notes) || ModelReader.HasNull(document.Warnings) => "a note or a warning is null",
        _ when !document.Validation.Keys.All(TemporalDocument.Models.ContainsKey) => "its validation names an unknown model",
        _ => null,
    };

    private static string? OfLevels(LevelsDocument levels, int count) =>
        OfNumbers("levels.means", levels.Means, count)
        ?? OfNumbers("levels.medians", levels.Medians, count)
        ?? OfSizes("levels.deviations", levels.Deviations, count)
        ?? OfSizes("levels.scales", levels.Scales, count)
        ?? OfSizes("levels.steps", levels.Steps, count);

    private static string? OfShape(ProfileDocument profile, long? stepTicks) => profile.Shape(stepTicks) switch
    {
        { Cycle.Rows: < 2 } => "profile.period is shorter than 2 rows",
        var shape when !(shape.Width >= 0 && shape.Width <= shape.Cycle.Slots) => "profile.width is not within the period",
        { Weekend: < -1 or > 6 } => "profile.weekend is not from -1 to 6",
        { OtherWeekday: not (>= 0 and <= 1) } => "profile.otherWeekday is not from 0 to 1",
        { OtherKind: not (>= 0 and <= 1) } => "profile.otherKind is not from 0 to 1",
        { Pull: not (> 0 and < double.PositiveInfinity) } => "profile.pull is not positive and finite",
        var shape when (shape.Groups, shape.Knots) != (profile.Groups, profile.Knots) =>
            Invariant($"its profile's shape needs {shape.Groups} groups of {shape.Knots} knots, ")
            + Invariant($"and it has {profile.Groups} of {profile.Knots}"),
        _ => null,
    };

    private static string? OfTables(ProfileDocument profile, int count)
    {
        long length = (long)profile.Groups * count * profile.Knots;
        return OfNumbers("profile.sums", profile.Sums, length)
            ?? OfNumbers("profile.weights", profile.Weights, length)
            ?? (Array.Exists(profile.Weights, weight => weight < 0) ? "profile.weights has a negative number" : null);
    }

    private static string? OfTerms(string name, TermsDocument terms, int count, int leastLag, int mostLag)
    {
        long total = terms.Counts.Sum(length => (long)length);
        return OfLength($"{name}.counts", terms.Counts.Length, count)
            ?? OfRange($"{name}.counts", terms.Counts, 0, terms.Sources.Length)
            ?? OfLength($"{name}.sources", terms.Sources.Length, total)
            ?? OfLength($"{name}.lags", terms.Lags.Length, total)
            ?? OfRange($"{name}.sources", terms.Sources, 0, count - 1)
            ?? OfRange($"{name}.lags", terms.Lags, leastLag, mostLag)
            ?? OfNumbers($"{name}.values", terms.Values, total);
    }

    private static string? OfDiagonal(TermsDocument root)
    {
        for (int sensor = 0, at = 0; sensor < root.Counts.Length; sensor++)
        {
            double own = 0;
            for (int end = at + root.Counts[sensor]; at < end; at++)
                own += root.Sources[at] == sensor ? root.Values[at] : 0;
            if (own == 0)
                return "root has a zero on its diagonal";
        }

        return null;
    }

    private static string? OfUnwatched(TemporalDocument document)
    {
        if (document.Unwatched is null != (document.Sensors.Length == document.Graph.NodeCount))
            return "unwatched must be null if every node is a sensor, and only then";
        return document.Unwatched is var (levels, swings, anchors, calibration)
            ? OfField("unwatched.levels", levels, document)
                ?? OfField("unwatched.swings", swings, document)
                ?? OfNumbers("unwatched.anchors", anchors, document.Sensors.Length)
                ?? OfNumbers("unwatched.calibration", calibration, Situation.FeatureCount)
            : null;
    }

    private static string? OfScale(TemporalDocument document) => document.Scale switch
    {
        null => null,
        { Family: not ("gaussian" or "lognormal" or "boxcox") and var name } =>
            $"scale.family is {InputFile.Quote(name)}, not gaussian, lognormal or boxcox",
        { Power: not (>= 0 and <= 1) } => "scale.power is not from 0 to 1",
        { Shift: not (>= 0 and < double.PositiveInfinity) } => "scale.shift is negative or not finite",
        { Family: "gaussian", Power: not 1 } or { Family: "lognormal", Power: not 0 } => "scale.power is not that of its family",
        { Family: not "gaussian" } when !document.NonNegative => "its family has no negative readings, and nonNegative is false",
        _ => null,
    };

    private static string? OfTails(TemporalDocument document)
    {
        if (document.Tails is not var (fill, forecast, unwatched))
            return null;
        if (unwatched is null != document.Unwatched is null)
            return "tails.unwatched must be null if unwatched is, and only then";
        return OfSides("tails.fill", fill)
            ?? OfSides("tails.forecast", forecast)
            ?? (unwatched is null ? null : OfSides("tails.unwatched", unwatched));
    }

    private static string? OfSides(string name, SidesDocument sides) =>
        OfNumbers($"{name}.below", sides.Below, TailCalibration.FeatureCount)
        ?? OfNumbers($"{name}.above", sides.Above, TailCalibration.FeatureCount)
        ?? (sides.Top - sides.Bottom is >= 0 and < double.PositiveInfinity ? null : $"{name} has no range from bottom to top")
        ?? (Math.Abs(sides.Lift) <= TailCalibration.MostLift ? null : $"{name}.lift is too large");

    private static string? OfField(string name, ModelDocument field, TemporalDocument whole)
    {
        if ((field.Format, field.Version) != (whole.Format, whole.Version)
            || whole.Graph.StructureDifference(field.Graph) is not null)
            return $"{name} has another format, version or graph than the whole";
        if (field.Trend.Covariates.Length > 0)
            return $"{name} has covariates";
        return ModelReader.Fault(field) is { } fault ? $"in {name}, {fault}" : null;
    }

    private static string? OfSizes(string name, double[] sizes, int count) =>
        OfNumbers(name, sizes, count)
        ?? (Array.Exists(sizes, size => size <= 0) ? $"{name} has a number that is not positive" : null);

    private static string? OfNumbers(string name, double[] values, long length) =>
        OfLength(name, values.Length, length)
        ?? (Array.TrueForAll(values, double.IsFinite) ? null : $"{name} has a number that is not finite");

    private static string? OfRange(string name, int[] values, int least, int most) =>
        values.AsSpan().IndexOfAnyExceptInRange(least, most) is >= 0 and int at
            ? Invariant($"{name} has {values[at]}, which is not from {least} to {most}")
            : null;

    private static string? OfLength(string name, int length, long needed) =>
        length == needed ? null : Invariant($"{name} has {length} numbers, and needs {needed}");
}
