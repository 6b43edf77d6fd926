using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>The numbers that are written of each prediction. It is immutable.</summary>
public sealed class EstimateColumns
{
    private readonly Func<Prediction, double>[] values;

    private EstimateColumns(string[] names, Func<Prediction, double>[] values) =>
        (Names, this.values) = (Array.AsReadOnly(names), values);

    /// <summary><c>mean</c>, <c>sd</c>, <c>lower</c>, <c>upper</c> and <c>field_sd</c>.</summary>
    public static EstimateColumns Standard { get; } = new(
        ["mean", "sd", "lower", "upper", "field_sd"],
        [at => at.Mean, at => at.StandardDeviation, at => at.Lower, at => at.Upper, at => at.FieldStandardDeviation]);

    /// <summary>The columns' names, in order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>These columns and one for a quantile, such as <c>q0.85</c>, unless they have it.</summary>
    /// <param name="probability">Strictly between 0 and 1.</param>
    public EstimateColumns WithQuantile(double probability)
    {
        default(Prediction).Quantile(probability);
        string name = Invariant($"q{probability}");
        return Names.Contains(name) ? this : new([.. Names, name], [.. values, at => at.Quantile(probability)]);
    }

    /// <summary>These columns and <c>p_below</c>, the chance of a reading under the value.</summary>
    /// <exception cref="InvalidOperationException">They have that column already.</exception>
    public EstimateColumns WithChanceBelow(double value)
    {
        const string Name = "p_below";
        if (!double.IsFinite(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "The value must be finite.");
        return Names.Contains(Name)
            ? throw new InvalidOperationException($"There is a column {Name} already.")
            : new([.. Names, Name], [.. values, at => at.ProbabilityBelow(value)]);
    }

    /// <summary>One column's value for a prediction.</summary>
    public double Value(int column, Prediction prediction) => values[column](prediction);
}
