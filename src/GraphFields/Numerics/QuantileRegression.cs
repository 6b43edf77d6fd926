namespace GraphFields.Numerics;

/// <summary>A linear model for a quantile, by Newton's method on a slightly smoothed check loss with a ridge.</summary>
internal static class QuantileRegression
{
    /// <param name="features">One row of <paramref name="ridge"/>'s length for each value.</param>
    /// <param name="values">The values, on a scale of about 1.</param>
    /// <param name="level">The share of the values that should lie below the model.</param>
    /// <param name="ridge">The precision of each coefficient's prior, whose mean is 0.</param>
    public static double[] Fit(double[] features, double[] values, double level, double[] ridge)
    {
        int size = ridge.Length;
        var coefficients = new double[size];
        foreach (double width in (double[])[0.5, 0.15, 0.04])
        {
            double Excess(double[] at, int i) => (values[i] - Loops.Dot(at, features.AsSpan(i * size, size))) / width;
            double Loss(double[] at)
            {
                double loss = at.Select((value, j) => ridge[j] * value * value / 2).Sum();
                for (int i = 0; i < values.Length; i++)
                {
                    double excess = Excess(at, i);
                    loss += width * ((level * excess) + Math.Max(-excess, 0)
                        + (Math.Abs(excess) > 12 ? 0 : Math.Log(1 + Math.Exp(-Math.Abs(excess)))));
                }

                return loss;
            }

            double current = Loss(coefficients);
            for (int iteration = 0; iteration < 20; iteration++)
            {
                double[] slope = new double[size], curvature = new double[size * size];
                for (int j = 0; j < size; j++)
                    (slope[j], curvature[j * (size + 1)]) = (-ridge[j] * coefficients[j], ridge[j]);
                for (int i = 0; i < values.Length; i++)
                {
                    var row = features.AsSpan(i * size, size);
                    double below = 1 / (1 + Math.Exp(Excess(coefficients, i))), weight = below * (1 - below) / width;
                    Loops.AddScaled(level - below, row, slope);
                    for (int j = 0; j < size && weight > 1e-3; j++)
                        Loops.AddScaled(weight * row[j], row, curvature.AsSpan(j * size, size));
                }

                double[] step = SmallMatrix.Multiply(SmallMatrix.Inverse(curvature, size)!, slope, size);
                if (Loops.Dot(step, slope) < 0.01)
                    break;
                for (double length = 1; length > 1e-4; length /= 2)
                {
                    double[] trial = [.. coefficients];
                    Loops.AddScaled(length, step, trial);
                    if (Loss(trial) is var loss && loss < current)
                    {
                        (coefficients, current) = (trial, loss);
                        break;
                    }
                }
            }
        }

        return coefficients;
    }
}
