using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The symbols of offset classes at the frequencies of a torus. Frequencies that the classes' symmetry makes alike are kept once,
/// as one <i>kind</i>.
/// </summary>
internal sealed class TorusSpectrum : IClassSpectrum
{
    private const int MaxCuts = 4;

    private readonly List<int> representatives = [];
    private readonly List<double> counts = [];

    public TorusSpectrum(OffsetClasses classes)
        : this(classes, classes.Grid)
    {
    }

    /// <summary>The classes of a window, at the frequencies of any torus.</summary>
    public TorusSpectrum(OffsetClasses classes, GridShape torus)
    {
        Torus = torus;
        KindOf = new int[torus.Size];
        int[] sides = torus.Sides.ToArray();
        bool isSquare = classes.IsIsotropic && classes.Reach(classes.Count).Distinct().Count() == 1
            && sides.Distinct().Count() == 1;
        for (int frequency = 0; frequency < KindOf.Length; frequency++)
        {
            int first = FirstAlike(torus.Coordinates(frequency), sides, classes.IsIsotropic, isSquare);
            if (first == frequency)
            {
                representatives.Add(frequency);
                counts.Add(0);
            }

            counts[KindOf[frequency] = first == frequency ? counts.Count - 1 : KindOf[first]]++;
        }

        MemoryBudget.Require(8.0 * KindCount * classes.Count, "The table of frequencies", "Use a smaller neighbourhood.");
        Symbols = [.. classes.Classes.Select(_ => new double[KindCount])];
        new Workers(Environment.ProcessorCount, default).ForRanges(KindCount, 1 << 12, (first, count) =>
        {
            for (int kind = first; kind < first + count; kind++)
            {
                double[] symbols = classes.Symbols(Frequency(kind), classes.Count);
                for (int k = 0; k < symbols.Length; k++)
                    Symbols[k][kind] = symbols[k];
            }
        });
    }

    public GridShape Torus { get; }

    /// <summary>The kind of each frequency, in the order of <see cref="Circulant"/>.</summary>
    public int[] KindOf { get; }

    public int KindCount => counts.Count;

    /// <summary>How many frequencies are of each kind.</summary>
    public IReadOnlyList<double> Counts => counts;

    /// <summary>For each class, its symbol at each kind.</summary>
    public double[][] Symbols { get; }

    /// <summary>The position of a kind's first frequency.</summary>
    public int Representative(int kind) => representatives[kind];

    public double[] Frequency(int kind) =>
        [.. Torus.Coordinates(representatives[kind]).Select((step, axis) => 2 * Math.PI * step / Torus.Sides[axis])];

    /// <summary>The eigenvalue of Σ x_k A_k at each kind.</summary>
    public double[] Eigenvalues(ReadOnlySpan<double> x)
    {
        var values = new double[KindCount];
        for (int k = 0; k < x.Length; k++)
            Lanes.AddScaled(x[k], Symbols[k], values);
        return values;
    }

    /// <summary>The symbols of the first classes at one kind.</summary>
    public double[] At(int kind, int count)
    {
        var symbols = new double[count];
        for (int k = 0; k < count; k++)
            symbols[k] = Symbols[k][kind];
        return symbols;
    }

    /// <summary>Adds up values at each frequency by kind.</summary>
    public double[] Totals(ReadOnlySpan<double> values)
    {
        var totals = new double[KindCount];
        for (int frequency = 0; frequency < values.Length; frequency++)
            totals[KindOf[frequency]] += values[frequency];
        return totals;
    }

    public IReadOnlyList<double[]> Above(double[] x, double limit)
    {
        double[] values = Eigenvalues(x);
        return [.. Enumerable.Range(0, KindCount).Where(kind => values[kind] > limit).OrderByDescending(kind => values[kind])
            .Take(MaxCuts).Select(kind => At(kind, x.Length))];
    }

    private static int FirstAlike(int[] steps, int[] sides, bool isotropic, bool isSquare)
    {
        int own = 0, opposite = 0;
        for (int axis = 0; axis < sides.Length && isotropic; axis++)
            steps[axis] = Math.Min(steps[axis], sides[axis] - steps[axis]);
        if (isSquare)
            Array.Sort(steps);
        for (int axis = 0; axis < sides.Length; axis++)
            (own, opposite) =
                ((own * sides[axis]) + steps[axis], (opposite * sides[axis]) + ((sides[axis] - steps[axis]) % sides[axis]));
        return Math.Min(own, opposite);
    }
}
