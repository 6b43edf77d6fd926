namespace GraphFields;

/// <summary>Sets what is read at each vertex against the estimate by the row's other vertices, in closed form.</summary>
internal static class RowResiduals
{
    /// <summary>
    /// For each vertex that a row reads, the mean of its readings there and the prediction of that mean. With r the residuals, the
    /// field's mean is y_i − (C⁻¹r)_i/(C⁻¹)_ii, and its variance 1/(C⁻¹)_ii less the noise.
    /// </summary>
    /// <param name="prior">The field.</param>
    /// <param name="readings">The rows.</param>
    /// <param name="warn">Is told if the engine only estimates the variances.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IEnumerable<HiddenReading> Of(
        FieldPrior prior, Readings readings, Action<string> warn, CancellationToken cancellation)
    {
        for (int row = 0; row < readings.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var evidence = Evidence.Of(new AveragedRow(readings, row), prior.Noise);
            if (evidence.Values.Length == 0)
                continue;
            var conditional = prior.Observe(evidence.Sites, cancellation);
            double[] solved = prior.Residuals(evidence), precisions = conditional.InverseDiagonal(cancellation);
            conditional.CancellableSolve(solved, 1, cancellation);
            if (conditional.Warning is { } warning)
                warn(warning);
            if (!precisions.All(precision => precision > 0))
            {
                throw new GraphFieldsException(
                    "Leave-one-out is lost in rounding: a reading is all that fixes its part of the field, "
                    + "or the noise is tiny but not zero. Hold out sensors instead.");
            }

            for (int site = 0; site < solved.Length; site++)
            {
                double value = evidence.Values[site], noise = evidence.Sites.Noise[site];
                double mean = value - (solved[site] / precisions[site]), variance = Math.Max(0, (1 / precisions[site]) - noise);
                yield return new(row, evidence.Sites.Vertices[site], value, new(mean, variance, noise));
            }
        }
    }
}
