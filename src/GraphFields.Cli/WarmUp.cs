namespace GraphFields.Cli;

/// <summary>
/// Fits a toy on a spare core while the flags and files are read. Generic code is compiled on first use, which would otherwise be
/// most of a quick fit's time.
/// </summary>
internal static class WarmUp
{
    private const int Side = 4;

    public static void StartFor(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["fit" or "fill" or "evaluate" or "forecast" or "anomalies", _, _, ..])
            new Thread(() => Fit(args.Contains("whittle") || args.Contains("unbiased"))) { IsBackground = true }.Start();
    }

    private static void Fit(bool isApproximate)
    {
        var graph = FieldGraph.Lattice(Side, Side);
        var readings = new KeyValuePair<int, double>[graph.VertexCount];
        for (int vertex = 0; vertex < readings.Length; vertex++)
            readings[vertex] = new(vertex, (vertex / Side) + (vertex * vertex % 5));
        try
        {
            graph.Fit(readings, new FitOptions
            {
                Densities = [DensityFamily.Sar],
                Operator = GraphOperator.Symmetric,
                EqualVariance = false,
                NoiseVariance = 0,
                Likelihood = isApproximate ? Likelihood.Whittle : Likelihood.Exact,
            });
        }
        catch (Exception failure) when (failure is GraphFieldsException or OutOfMemoryException or TypeInitializationException)
        {
            // Whatever stops the toy will stop the real fit too, which reports it.
        }
    }
}
