using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Traces found with random probes, as independent estimates whose scatter gives the error. If exact, there is one.
/// </summary>
/// <param name="Replicates">The estimates.</param>
/// <param name="Probes">The number of random probes behind all of them together; 0 if the traces are exact.</param>
internal sealed record ProbeEstimate(double[][] Replicates, int Probes)
{
    /// <summary>The number of replicates. Probes come in multiples of it.</summary>
    public const int Batch = 2 * Panel.Width;

    public double[] Mean { get; } = Average(Replicates);

    public static ProbeEstimate Exact(double[] traces) => new([traces], 0);

    /// <summary>From one estimate for each probe.</summary>
    public static ProbeEstimate Pooled(IReadOnlyList<double[]> probes) =>
        new([.. Enumerable.Range(0, Batch).Select(first => Average([.. probes.Where((_, i) => i % Batch == first)]))],
            probes.Count);

    /// <summary>The same estimates with every trace rescaled.</summary>
    public ProbeEstimate Map(Converter<double, double> rescale) =>
        new(Array.ConvertAll(Replicates, one => Array.ConvertAll(one, rescale)), Probes);

    /// <summary>The standard error of the mean of a linear function of the traces.</summary>
    public double Error(Func<double[], double> linear)
    {
        double mean = linear(Mean);
        return Probes == 0 ? 0 : Math.Sqrt(Replicates.Sum(one => Math.Pow(linear(one) - mean, 2)) / (Batch * (Batch - 1)));
    }

    private static double[] Average(double[][] estimates)
    {
        double[] sum = ChebyshevSeries.Sum(estimates);
        Loops.Scale(1.0 / estimates.Length, sum);
        return sum;
    }
}
