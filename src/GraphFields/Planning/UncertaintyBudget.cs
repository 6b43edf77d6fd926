namespace GraphFields;

/// <summary>How much work the uncertainty of a model's parameters is worth.</summary>
/// <param name="Evaluations">The likelihoods for the grid of one form; 0 for no grid.</param>
internal readonly record struct UncertaintyBudget(int Evaluations)
{
    /// <summary>With this many readings, the few parameters of a covariance add about 1% to an interval.</summary>
    private const int EnoughReadings = 200;

    /// <summary>With this many sensors, the uncertainty of a constant mean adds less still.</summary>
    private const int EnoughSensors = 2000;

    /// <summary>The operations that a grid may take, which is about a second's worth.</summary>
    private const double Operations = 2e9;

    /// <summary>What a likelihood costs for each vertex apart from its arithmetic, in operations.</summary>
    private const double Overhead = 3000;

    /// <summary>Fewer points do not cover two parameters, and more than the most do not improve on three.</summary>
    private const int LeastEvaluations = 20, MostEvaluations = 200;

    /// <summary>The most values of the parameters that predictions are averaged over.</summary>
    private const int MostVariants = 24;

    /// <summary>The most forms that are averaged over.</summary>
    public int Forms => Evaluations == MostEvaluations ? 4 : 2;

    /// <summary>Each costs as much as several likelihoods, in every prediction.</summary>
    public int Variants => Math.Min(Evaluations / 4, MostVariants);

    /// <param name="cost">The graph's cost.</param>
    /// <param name="vertices">Its size.</param>
    /// <param name="readings">The readings, or as many Gaussian ones as say the same.</param>
    /// <param name="factors">The factorisations that one likelihood takes.</param>
    public static UncertaintyBudget For(GraphCost cost, int vertices, double readings, int factors)
    {
        double affordable = readings >= EnoughReadings ? 0 : Operations / (factors * (cost.Flops + (Overhead * vertices)));
        return new(affordable < LeastEvaluations ? 0 : (int)Math.Min(affordable, MostEvaluations));
    }

    /// <summary>Whether the coefficients' uncertainty is worth a solve for each in every prediction.</summary>
    public static bool CoversMean(int sensors, int covariates) => covariates > 0 || sensors < EnoughSensors;
}
