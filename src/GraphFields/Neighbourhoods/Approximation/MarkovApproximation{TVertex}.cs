using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>One coefficient of a fitted precision.</summary>
/// <param name="Neighbours">The class of pairs, such as "diagonal", "offset (0, 1)", "ring 2" or "W^2".</param>
/// <param name="Category">The higher category of the two sites, from 1.</param>
/// <param name="Value">
/// What the class's matrix is multiplied by. For the diagonal and an offset, it is the precision's entry.
/// </param>
public readonly record struct PrecisionTerm(string Neighbours, int Category, double Value);

/// <summary>The Markov field that is closest to a covariance.</summary>
public sealed class MarkovApproximation<TVertex>
    where TVertex : notnull
{
    private readonly FittedPrecision fitted;
    private readonly GraphField<TVertex>? closest;

    internal MarkovApproximation(FittedPrecision fitted, GraphField<TVertex>? closest, NeighbourClasses classes)
    {
        (this.fitted, this.closest, Classes) = (fitted, closest, classes);
        Terms = Array.AsReadOnly([.. fitted.Terms]);
        Warnings = Array.AsReadOnly([.. fitted.Warnings]);
    }

    /// <summary>
    /// The field, which has one <see cref="MarkovComponent"/>, and the mean and noise of any field that it stands for.
    /// </summary>
    /// <exception cref="GraphFieldsException">The fit had no floor, and is not <see cref="IsValid"/>.</exception>
    public GraphField<TVertex> Field => closest ?? throw new GraphFieldsException(
        "The fitted matrix has a negative eigenvalue, so it is the precision of no field. Fit with a floor of at least 0.");

    /// <summary>Whether no eigenvalue is negative, as only a fit without a floor can fail to ensure.</summary>
    public bool IsValid => closest is not null;

    /// <summary>The floor α on the precision's eigenvalues.</summary>
    public double Floor => fitted.Floor;

    /// <summary>Whether the floor holds the fit back, so that the least eigenvalue equals it.</summary>
    public bool IsAtFloor => fitted.IsAtFloor;

    /// <summary>
    /// Whether the precision is singular. The field can then be conditioned on readings, but not sampled before.
    /// </summary>
    public bool IsIntrinsic => IsAtFloor && Floor == 0;

    /// <summary>Which pairs share a coefficient.</summary>
    public NeighbourClasses Classes { get; }

    /// <summary>The coefficients.</summary>
    public IReadOnlyList<PrecisionTerm> Terms { get; }

    /// <summary>The fit by every criterion.</summary>
    public ApproximationScores Scores => fitted.Scores;

    /// <summary>What a user should know about the fit.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A copy of the fitted matrix, sparse and in the order of the graph's vertices.</summary>
    public Matrix<double> Precision() => SparseMatrices.ToMathNet(fitted.Pattern, fitted.Values);
}
