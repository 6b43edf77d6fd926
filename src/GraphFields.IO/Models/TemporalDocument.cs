using System.Text.Json.Serialization;

namespace GraphFields.IO;

/// <summary>
/// A saved stationary or learned model, member for member as its JSON has it. Per-sensor arrays and the terms' sources follow the
/// order of <c>Sensors</c>. The parameters and the validation only describe the fit, so they alone need not be finite.
/// </summary>
internal sealed record TemporalDocument(
    string Format,
    int Version,
    GraphFingerprint Graph,
    string Time,
    long? StepTicks,
    bool NonNegative,
    [property: JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)] Dictionary<string, double> Parameters,
    [property: JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)] Dictionary<string, double> Validation,
    string[] Notes,
    string[] Warnings,
    string[] Sensors,
    LevelsDocument Levels,
    ProfileDocument? Profile,
    TermsDocument Coefficients,
    TermsDocument Root,
    double[] FillCalibration,
    double[] ForecastCalibration,
    UnwatchedDocument? Unwatched,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] OutlineDocument? Outline = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] ScaleDocument? Scale = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] TailsDocument? Tails = null)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScreenDocument? Outliers { get; init; }

    /// <summary>The models by their names in a file.</summary>
    public static IReadOnlyDictionary<string, TimeModel> Models { get; } = new Dictionary<string, TimeModel>
    {
        ["independent"] = TimeModel.Independent,
        ["stationary"] = TimeModel.Stationary,
        ["learned"] = TimeModel.Learned,
    };
}

/// <summary>A <see cref="ReadingScale"/>. The Gaussian family has the power 1 and no shift.</summary>
internal sealed record ScaleDocument(string Family, double Power, double Shift, bool PerExposure);

/// <summary>The calibrations of each side of an interval.</summary>
internal sealed record TailsDocument(SidesDocument Fill, SidesDocument Forecast, SidesDocument? Unwatched);

/// <summary>A <see cref="TailCalibration"/>.</summary>
internal sealed record SidesDocument(double[] Below, double[] Above, double Bottom, double Top, double Lift);

internal sealed record LevelsDocument(
    [property: JsonConverter(typeof(Packed<double>))] double[] Means,
    [property: JsonConverter(typeof(Packed<double>))] double[] Medians,
    [property: JsonConverter(typeof(Packed<double>))] double[] Deviations,
    [property: JsonConverter(typeof(Packed<double>))] double[] Scales,
    [property: JsonConverter(typeof(Packed<double>))] double[] Steps);

/// <summary>
/// A <see cref="SeasonalProfile"/>. The period is in ticks, or in rows if they are only numbered. The sums and the weights are at
/// [(group × sensors + sensor) × knots + knot].
/// </summary>
internal sealed record ProfileDocument(
    long Period, double Width, int Weekend, double OtherWeekday, double OtherKind, double Pull, int Groups, int Knots,
    [property: JsonConverter(typeof(Packed<double>))] double[] Sums,
    [property: JsonConverter(typeof(Packed<double>))] double[] Weights,
    [property: JsonConverter(typeof(Packed<ulong>))] ulong[] SeenDays)
{
    public ProfileShape Shape(long? stepTicks) => new(new(Period, stepTicks ?? 1), Width, Weekend, OtherWeekday, OtherKind, Pull);
}

/// <summary>A <see cref="LaggedMatrix"/>: the number of terms in each sensor's row, and then all the terms, row by row.</summary>
internal sealed record TermsDocument(
    [property: JsonConverter(typeof(Packed<int>))] int[] Counts,
    [property: JsonConverter(typeof(Packed<int>))] int[] Sources,
    [property: JsonConverter(typeof(Packed<int>))] int[] Lags,
    [property: JsonConverter(typeof(Packed<double>))] double[] Values);

/// <summary>What estimates the vertices that are not sensors. Each of the two fields is a whole saved model.</summary>
internal sealed record UnwatchedDocument(
    ModelDocument Levels,
    ModelDocument Swings,
    [property: JsonConverter(typeof(Packed<double>))] double[] Anchors,
    double[] Calibration);
