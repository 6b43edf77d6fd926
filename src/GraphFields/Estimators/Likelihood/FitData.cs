using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Rows that read the same vertices, and so share one factorisation.</summary>
/// <param name="Mask">One of the rows, for its vertices and counts.</param>
/// <param name="RowCount">How many there are.</param>
/// <param name="Columns">The mean's terms, then the residuals, as columns with a value for each site.</param>
/// <param name="Total">The sum of the rows' residuals.</param>
/// <remarks>Only Σ r rᵀ matters of the residuals, so many rows are replaced by a square root of it.</remarks>
internal sealed record RowGroup(AveragedRow Mask, int RowCount, double[] Columns, double[] Total);

/// <summary>Readings arranged for many evaluations of a likelihood.</summary>
internal sealed class FitData
{
    private readonly Lazy<int[]> sensors;

    public FitData(Topology graph, Readings readings, FitOptions options, Func<int, string> idOf)
    {
        if (readings.Count == 0)
            throw new GraphFieldsException("There are no readings to fit: every value is a gap.");
        (Graph, Readings, Options) = (graph, readings, options);
        Design = new MeanDesign(readings, options.Intercept, options.Covariates, idOf);
        MemoryBudget.Require(readings.Count * (32.0 + (8 * Design.Count)), "Fitting these readings", "Use fewer rows.");
        List<AveragedRow> rows = [];
        for (int index = 0; index < readings.RowCount; index++)
        {
            if (new AveragedRow(readings, index) is not { Vertices.Length: > 0 } row)
                continue;
            rows.Add(row);
            (Repeats, Scatter, LogCounts) = (Repeats + row.Repeats, Scatter + row.Scatter, LogCounts + row.LogCounts);
        }

        Groups = rows.Count == 1
            ? [Group([rows[0]])]
            : [.. rows.GroupBy(row => row, AveragedRow.SameMask).Select(group => Group([.. group]))];
        sensors = new(readings.Sensors);

        bool averages = options.NoiseVariance == 0;
        Count = readings.Count - (averages ? Repeats : 0);
        double squares = 0;
        foreach (var group in Groups)
        {
            var residuals = group.Columns.AsSpan(Design.Count * group.Total.Length);
            squares += Loops.Dot(residuals, residuals);
        }

        Variance = (squares + (averages ? 0 : Scatter)) / Count;
        Varies = Math.Sqrt(Variance) > Math.Max(1e-14 * Loops.Largest(readings.AllValues), 1e-60);
    }

    public Topology Graph { get; }

    public Readings Readings { get; }

    public FitOptions Options { get; }

    public MeanDesign Design { get; }

    public RowGroup[] Groups { get; }

    public Coverage Coverage => field ??= new(this);

    /// <summary>The vertices that any row reads.</summary>
    public int[] Sensors => sensors.Value;

    /// <summary>The readings that the likelihood is of: without noise, those of one vertex in one row count once.</summary>
    public int Count { get; }

    /// <summary>The totals over the rows of <see cref="AveragedRow.Repeats"/>.</summary>
    public int Repeats { get; }

    /// <summary>The total of <see cref="AveragedRow.Scatter"/>.</summary>
    public double Scatter { get; }

    /// <summary>The total of <see cref="AveragedRow.LogCounts"/>.</summary>
    public double LogCounts { get; }

    /// <summary>The mean squared residual from the least-squares mean.</summary>
    public double Variance { get; }

    /// <summary>Whether the residuals are more than rounding.</summary>
    public bool Varies { get; }

    /// <summary>What finds the exact likelihood in the place of an engine, on a graph that does not factor.</summary>
    public MomentLikelihood? Moments { get; private set; }

    /// <summary>The same readings, with that way to their likelihood.</summary>
    public FitData With(MomentLikelihood? moments)
    {
        var copy = (FitData)MemberwiseClone();
        copy.Moments = moments;
        return copy;
    }

    private RowGroup Group(AveragedRow[] rows)
    {
        int[] vertices = rows[0].Vertices;
        int sites = vertices.Length, start = checked(Design.Count * sites);
        double[] columns = HugePages.Unset<double>(checked(start + (sites * rows.Length))), total =
            HugePages.Zeros<double>(sites);
        for (int j = 0; j < Design.Count; j++)
        {
            var term = Design.Column(j);
            for (int i = 0; i < sites; i++)
                columns[i + (j * sites)] = term[vertices[i]];
        }

        for (int row = 0; row < rows.Length; row++)
        {
            double[] means = rows[row].Means;
            for (int i = 0; i < sites; i++)
                total[i] += columns[start + i + (row * sites)] = means[i] - Design.Fitted(vertices[i]);
        }

        if (rows.Length > 2 * sites)
            columns = [.. columns.AsSpan(0, start), .. ScatterRoot(columns.AsSpan(start), sites)];
        return new(rows[0], rows.Length, columns, total);
    }

    private static double[] ScatterRoot(ReadOnlySpan<double> residuals, int sites)
    {
        double[] root = new double[sites * sites], values = new double[sites];
        DenseKernels.Default.Gram(transpose: false, sites, residuals.Length / sites, residuals, root);
        DenseKernels.Default.Eigen(sites, root, values);
        for (int k = 0; k < sites; k++)
            Loops.Scale(Math.Sqrt(Math.Max(values[k], 0)), root.AsSpan(k * sites, sites));
        return root;
    }
}
