namespace GraphFields;

/// <summary>How far estimates lie from the truth.</summary>
public sealed class PointScores
{
    private PointScores(double rmse, double mae) => (Rmse, Mae) = (rmse, mae);

    /// <summary>The root of the mean squared error.</summary>
    public double Rmse { get; }

    /// <summary>The mean absolute error.</summary>
    public double Mae { get; }

    /// <summary>Scores estimates against the true values, pair by pair.</summary>
    public static PointScores From(ReadOnlySpan<double> truth, ReadOnlySpan<double> estimates)
    {
        if (truth.IsEmpty || truth.Length != estimates.Length)
            throw new ArgumentException(
                "Scores need as many estimates as true values, and at least one; "
                + $"there are {estimates.Length} and {truth.Length}.");
        double squares = 0, absolutes = 0;
        for (int i = 0; i < truth.Length; i++)
        {
            double error = truth[i] - estimates[i];
            squares += error * error;
            absolutes += Math.Abs(error);
        }

        return new(Math.Sqrt(squares / truth.Length), absolutes / truth.Length);
    }

    /// <summary>The scores in one line.</summary>
    public override string ToString() => FormattableString.Invariant($"RMSE {Rmse:G4}, MAE {Mae:G4}");
}
