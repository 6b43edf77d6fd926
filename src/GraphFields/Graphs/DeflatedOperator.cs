using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// W with the top eigenvector v of each component taken out: f(W) = f(λ_max) Σ v vᵀ + f(W) on the rest. A graph with short cuts
/// has a gap below λ_max, so on the rest a series of low degree serves any range, however long. The adjacency operator's
/// eigenvectors are not known, and nothing is taken out of it.
/// </summary>
internal sealed class DeflatedOperator
{
    /// <summary>
    /// With the interval reaching this high, a step of the recurrence at most doubles what rounding leaves of v.
    /// </summary>
    private const double LeastUpper = 0.8;

    /// <summary>So v is taken out again after this many steps, long before it shows.</summary>
    private const int StepsBetweenProjections = 16;

    /// <summary>The share of the gap that is given up, since Lanczos's estimate of its edge comes from below.</summary>
    private const double Margin = 0.02;

    private readonly Topology graph;
    private readonly double[] top;

    public DeflatedOperator(OperatorMatrix w)
    {
        graph = w.Graph;
        top = TopVectors(w);
        var interval = w.Interval;
        if (w.Kind != GraphOperator.Adjacency)
        {
            double second = Lanczos.Extreme(w.Size, (x, result) =>
            {
                w.Multiply(x, result);
                Project(result);
            }, isGreatest: true);
            interval = interval with { Upper = Math.Clamp(second + (Margin * (1 - second)), LeastUpper, 1) };
        }

        Chebyshev = new(w.Pattern, w.Gap, interval);
        TopCount = Loops.Dot(top, top);
    }

    /// <summary>The recurrence, on an interval that holds the rest of the spectrum.</summary>
    public ChebyshevMatrix Chebyshev { get; }

    public Interval Interval => Chebyshev.Interval;

    /// <summary>The number of eigenvectors that are taken out.</summary>
    public double TopCount { get; }

    /// <summary>An entry of Σ v vᵀ.</summary>
    public double TopEntry(int row, int column) =>
        graph.ComponentLabels[row] == graph.ComponentLabels[column] ? top[row] * top[column] : 0;

    /// <summary>Calls back with T_k(X) times the panel less its top part. Both panels are overwritten.</summary>
    public void Walk(Panel start, Panel spare, int degree, Workers workers, Action<int, Panel> visit) =>
        Chebyshev.Walk(start, spare, degree, workers, (k, panel) =>
        {
            // The recurrence remembers two terms.
            if (k % StepsBetweenProjections is 0 or StepsBetweenProjections - 1)
                Project(panel);
            visit(k, panel);
        });

    /// <summary>Replaces each lane x by f(W) x, given f's series on <see cref="Interval"/> and its value at λ_max.</summary>
    public void Apply(double[] series, double atTop, Panel x, Workers workers) =>
        Walk(x.Copy(), new(x.Size), series.Length - 1, workers, (k, term) =>
        {
            if (k == 0)
                x.Combine(Vector256.Create(atTop), Vector256.Create(-atTop), term);
            x.Add(term, series[k]);
        });

    /// <summary>The components' unit eigenvectors, side by side in one array.</summary>
    private static double[] TopVectors(OperatorMatrix w)
    {
        var vectors = new double[w.Size];
        if (w.Kind == GraphOperator.Adjacency)
            return vectors;

        double[] weights = w.Graph.Weights(w.Weighting), totals = new double[w.Graph.ComponentCount];
        var labels = w.Graph.ComponentLabels;
        for (int vertex = 0; vertex < w.Size; vertex++)
        {
            double degree = 0;
            for (int entry = w.Pattern.RowStarts[vertex]; entry < w.Pattern.RowStarts[vertex + 1]; entry++)
                degree += weights[entry];
            vectors[vertex] = w.Kind == GraphOperator.Symmetric ? degree : 1;
            totals[labels[vertex]] += vectors[vertex];
        }

        for (int vertex = 0; vertex < w.Size; vertex++)
            vectors[vertex] = vectors[vertex] > 0 ? Math.Sqrt(vectors[vertex] / totals[labels[vertex]]) : 0;
        return vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(Span<double> x)
    {
        var labels = graph.ComponentLabels;
        var overlaps = new double[graph.ComponentCount];
        for (int vertex = 0; vertex < x.Length; vertex++)
            overlaps[labels[vertex]] += top[vertex] * x[vertex];
        for (int vertex = 0; vertex < x.Length; vertex++)
            x[vertex] -= top[vertex] * overlaps[labels[vertex]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(Panel x)
    {
        var labels = graph.ComponentLabels;
        var rows = x.Rows;
        var overlaps = new Vector256<double>[graph.ComponentCount];
        for (int vertex = 0; vertex < rows.Length; vertex++)
            overlaps[labels[vertex]] += top[vertex] * rows[vertex];
        for (int vertex = 0; vertex < rows.Length; vertex++)
            rows[vertex] -= top[vertex] * overlaps[labels[vertex]];
    }
}
