namespace GraphFields.IO;

/// <summary>Describes a stationary or learned field as a document.</summary>
internal static class TemporalWriter
{
    public static TemporalDocument Describe<TVertex>(SeriesFit<TVertex> field, int version)
        where TVertex : notnull
    {
        var model = field.Model;
        var (levels, profile, scales, steps) = model.Seasonality;
        string[] ids = ModelWriter.Ids(field.Graph);
        return new(
            ModelDocument.FormatName,
            version,
            GraphFingerprint.Of(field.Graph, []),
            Name(field.Time),
            field.Step?.Ticks,
            field.IsNonNegative,
            field.Parameters.ToDictionary(),
            field.Validation.ToDictionary(score => Name(score.Key), score => score.Value),
            [.. field.Notes],
            [.. field.Warnings],
            Array.ConvertAll(model.Sensors, vertex => ids[vertex]),
            new(levels.Means, levels.Medians, levels.Deviations, scales, steps),
            profile is null ? null : Describe(profile),
            Describe(model.Dynamics.Coefficients),
            Describe(model.Dynamics.Root),
            model.Filling.Coefficients,
            model.Forecasting.Coefficients,
            field.Borrowed is var (levelField, swingField)
                ? new(
                    ModelWriter.Describe(levelField, version), ModelWriter.Describe(swingField, version),
                    model.Others!.Value.Borrowing.Anchors, model.Others.Value.Calibration.Coefficients)
                : null,
            Scale: field.Scale == ReadingScale.Plain ? null : Describe(field.Scale),
            Tails: model.IsSkewed
                ? new(Sides(model.Filling)!, Sides(model.Forecasting)!, Sides(model.Others?.Calibration))
                : null);
    }

    private static ScaleDocument Describe(ReadingScale scale) =>
        new(scale.Family.Name, scale.Transform?.Power ?? 1, scale.Transform?.Shift ?? 0, scale.IsRate);

    private static SidesDocument? Sides(Calibration? calibration) =>
        calibration?.Sides is { } sides ? new(sides.Below, sides.Above, sides.Bottom, sides.Top, sides.Lift) : null;

    private static string Name(TimeModel model) => TemporalDocument.Models.First(named => named.Value == model).Key;

    private static ProfileDocument Describe(SeasonalProfile profile)
    {
        var shape = profile.Shape;
        return new(
            shape.Cycle.Length, shape.Width, shape.Weekend, shape.OtherWeekday, shape.OtherKind, shape.Pull, shape.Groups,
            shape.Knots, Joined(profile.Sums), Joined(profile.Weights), [.. profile.Seen.Order()]);
    }

    private static TermsDocument Describe(LaggedMatrix matrix)
    {
        var terms = Joined(matrix.Rows);
        return new(
            Array.ConvertAll(matrix.Rows, row => row.Length), Array.ConvertAll(terms, term => term.Source),
            Array.ConvertAll(terms, term => term.Lag), Array.ConvertAll(terms, term => term.Value));
    }

    private static T[] Joined<T>(T[][] rows) => [.. rows.SelectMany(row => row)];
}
