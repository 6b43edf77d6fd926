using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The sensors whose errors one Kalman filter follows together. A network of up to 300 is one patch, and the filter is exact. A
/// larger one is cut into cores, each followed with the sensors around it, so that a row's cost stays linear in the network.
/// </summary>
internal sealed class Patch
{
    /// <summary>The most sensors that are filtered exactly together, since a filter's covariance is dense.</summary>
    public const int MaxSize = 300;

    private readonly int order;

    private Patch(Autoregression model, List<int> members, int coreCount)
    {
        (Members, CoreCount, order) = ([.. members], coreCount, model.Order);
        var places = members.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        LaggedTerm[] Inside(LaggedTerm[] terms) =>
            [.. terms.Where(term => places.ContainsKey(term.Source)).Select(term => term with { Source = places[term.Source] })];
        Terms = Array.ConvertAll(Members, sensor => Inside(model.Coefficients.Rows[sensor]));

        int size = Members.Length;
        var precision = new double[size * size];
        foreach (int equation in Members.SelectMany(sensor => model.Root.Transposed.Rows[sensor])
            .Select(term => term.Source).Distinct())
        {
            var row = Inside(model.Root.Rows[equation]);
            foreach (var (first, second) in row.SelectMany(first => row.Select(second => (first, second))))
                precision[first.Source + (second.Source * size)] += first.Value * second.Value;
        }

        Innovations = new DenseFactor(precision, new double[size]).Inverse();
    }

    /// <summary>The sensors, with the core first. Only the core's results are used.</summary>
    public int[] Members { get; }

    public int CoreCount { get; }

    /// <summary>The coefficients among the members, by their places.</summary>
    public LaggedTerm[][] Terms { get; }

    /// <summary>The covariance of the members' innovations.</summary>
    public double[] Innovations { get; }

    public static Patch[] Cover(Autoregression model, Workers workers, int maxSize = MaxSize)
    {
        var builder = new TopologyBuilder([]);
        for (int sensor = 0; sensor < model.Size; sensor++)
        {
            foreach (int other in model.Coefficients.Rows[sensor].Concat(model.Root.Rows[sensor])
                .Select(term => term.Source).Distinct())
                builder.Add(sensor, other);
        }

        var graph = builder.Build(model.Size, directed: false);
        int coreSize = model.Size <= maxSize ? maxSize : maxSize / 3;
        var isTaken = new bool[model.Size];
        List<List<int>> cores = [[]];
        for (int seed = 0; seed < model.Size; seed++)
        {
            if (isTaken[seed])
                continue;
            if (cores[^1].Count >= coreSize)
                cores.Add([]);
            foreach (int sensor in SensorGraph.Around(graph, [seed], coreSize - cores[^1].Count, other => !isTaken[other]))
            {
                isTaken[sensor] = true;
                cores[^1].Add(sensor);
            }
        }

        var patches = new Patch[cores.Count];
        _ = model.Root.Transposed;
        workers.For(cores.Count, i => patches[i] = new(model, SensorGraph.Around(graph, cores[i], maxSize), cores[i].Count));
        return patches;
    }

    /// <summary>Lets random errors run on through the dynamics, and reports the core's variances after each step.</summary>
    /// <param name="cells">The members that have errors, and how many rows back, from 1.</param>
    /// <param name="covariance">The errors' covariance.</param>
    /// <param name="steps">How far.</param>
    /// <param name="add">Gets the step from 0, the sensor and the variance.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Spread(
        IReadOnlyList<(int Member, int Age)> cells, double[] covariance, int steps, Action<int, int, double> add,
        CancellationToken cancellation)
    {
        int count = cells.Count;
        double[] root = [.. covariance];
        for (int i = 0; i < count; i++)
            root[i * (count + 1)] += 1e-12 * (1 + root[i * (count + 1)]);
        if (!DenseKernels.Default.TryCholesky(count, root))
            throw DenseFactor.Singular();

        // Each member's error at each age, as a combination of independent ones; null for none.
        double[]?[][] recent = [.. Enumerable.Range(0, order).Select(_ => new double[]?[Members.Length])];
        for (int i = 0; i < count; i++)
        {
            double[] own = recent[cells[i].Age - 1][cells[i].Member] = new double[count];
            for (int j = 0; j <= i; j++)
                own[j] = root[i + (j * count)];
        }

        for (int step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = new double[]?[Members.Length];
            for (int member = 0; member < (step == steps - 1 ? CoreCount : Members.Length); member++)
            {
                foreach (var (source, lag, value) in Terms[member])
                {
                    if (recent[lag - 1][source] is { } error)
                        TensorPrimitives.MultiplyAdd(error, value, next[member] ??= new double[count], next[member]);
                }

                if (member < CoreCount && next[member] is { } own)
                    add(step, Members[member], TensorPrimitives.SumOfSquares<double>(own));
            }

            recent = [next, .. recent[..^1]];
        }
    }
}
