using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// Runs a model's dynamics. A model keeps no readings, so these stand in for them where carrying must estimate something.
/// </summary>
internal static class SimulatedDepartures
{
    /// <summary>The rows that are thrown away, by which the start at zero is all but forgotten.</summary>
    private const int SettlingRows = 300;

    public static Series Of(Autoregression dynamics, int rows, CancellationToken cancellation)
    {
        int count = dynamics.Size;
        Series.Require(count, rows, bytesPerCell: 4 * sizeof(double));
        var root = Matrix<double>.Build.SparseOfIndexed(
            count, count,
            dynamics.Root.Rows.SelectMany((row, i) => LaggedMatrix.Merge(row).Select(term => (i, term.Source, term.Value))));
        var innovations = GraphField.Create(
            FieldGraph.Path(count), [new MarkovComponent(root.Transpose() * root)], cancellation: cancellation);

        var z = new Series(count, rows);
        double[][] recent = [.. Enumerable.Repeat(new double[count], dynamics.Order)];
        foreach (var (step, innovation) in innovations.Samples(seed: 0, SettlingRows + rows, cancellation: cancellation).Index())
        {
            double[] next = innovation.ToArray();
            for (int sensor = 0; sensor < count; sensor++)
            {
                next[sensor] += dynamics.Coefficients.Next(sensor, recent);
                if (step >= SettlingRows)
                    z[sensor][step - SettlingRows] = next[sensor];
            }

            recent = [next, .. recent[..^1]];
        }

        return z;
    }
}
