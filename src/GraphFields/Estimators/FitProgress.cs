namespace GraphFields;

/// <summary>How far a fit has come. Reports may arrive from several threads.</summary>
/// <param name="Stage">What it is doing, in a few words.</param>
/// <param name="Evaluations">The likelihoods evaluated so far.</param>
public readonly record struct FitProgress(string Stage, int Evaluations);
