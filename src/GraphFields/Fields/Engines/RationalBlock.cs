using System.Collections.Concurrent;
using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A term scale·N(U)/D(U). With N = B²·M, where M has no repeated factor, it is G u with G = B·M and Q = D·M/scale. Products are
/// factored one polynomial at a time wherever that is possible: it is faster, and squares no condition number.
/// </summary>
internal sealed class RationalBlock : SparseBlock
{
    private readonly OperatorMatrix w;
    private readonly double scale;
    private readonly RationalForm form;
    private readonly Polynomial[] loading;
    private readonly Polynomial[] precision;
    private readonly ConcurrentDictionary<Polynomial, Once<SparseCholesky>> factors = [];

    public RationalBlock(OperatorMatrix w, double scale, RationalForm form)
    {
        (this.w, this.scale, this.form) = (w, scale, form);
        var (halves, odd) = Pair(form.Numerators);
        (loading, precision) = ([.. halves, .. odd], [.. form.Denominators, .. odd]);
    }

    public override bool IsMarkov => loading.Length == 0;

    public override GraphMatrix Precision() => GraphMatrix.Of(w, 1 / scale * Polynomial.Product(precision));

    public override GraphMatrix Loading() => GraphMatrix.Of(w, Polynomial.Product(loading));

    /// <summary>scale·N(U), which is the covariance if there is no denominator.</summary>
    public GraphMatrix Numerator() => GraphMatrix.Of(w, scale * Polynomial.Product(form.Numerators));

    public override double LogDeterminant(CancellationToken cancellation) =>
        precision.Sum(p => Factor(p, cancellation).LogDeterminant) - (w.Size * Math.Log(scale));

    // (N D⁻¹)_ii needs D⁻¹ only where N is not zero.
    public override double[] Variances(CancellationToken cancellation)
    {
        Polynomial numerator = scale * Polynomial.Product(form.Numerators), denominator = Polynomial.Product(form.Denominators);
        if (numerator.Degree == 0)
        {
            double[] diagonal = Factor(denominator, cancellation).InverseDiagonal(cancellation);
            TensorPrimitives.Multiply(diagonal, numerator[0], diagonal);
            return diagonal;
        }

        int hops = Math.Max(numerator.Degree, denominator.Degree);
        var structure = w.Graph.Hops[hops];
        double[] values = w.Polynomial(numerator, hops);
        if (denominator.Degree == 0)
            return Array.ConvertAll(structure.Diagonal, entry => values[entry]);

        using var factor = SparseFactors.Factor(structure, w.Polynomial(denominator, hops), cancellation);
        TensorPrimitives.Multiply(values, factor.InverseOnPattern(cancellation), values);
        int[] starts = structure.Pattern.RowStarts;
        return [.. Enumerable.Range(0, w.Size)
            .Select(row => TensorPrimitives.Sum<double>(values.AsSpan(starts[row]..starts[row + 1])))];
    }

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        foreach (var p in form.Denominators)
            Factor(p, cancellation).Solve(x);
        w.Apply(scale * Polynomial.Product(form.Numerators), x);
    }

    public override void Colour(Span<double> z, CancellationToken cancellation)
    {
        var (halves, odd) = Pair(precision);
        if (odd.Length > 0)
            Factor(Polynomial.Product(odd), cancellation).SolveSquareRoot(z);
        foreach (var p in halves)
            Factor(p, cancellation).Solve(z);
        w.Apply(Math.Sqrt(scale) * Polynomial.Product(loading), z);
    }

    /// <summary>The term as white noise, at about half its least value, plus a rest that is still positive.</summary>
    /// <remarks>It costs twice as many digits as the numerator has range.</remarks>
    public (RationalBlock White, RationalBlock Remainder) SplitOffWhite()
    {
        if (form.NumeratorRange(w) > 1e6)
            throw new InvalidModelException(
                "The density's MA part comes too near zero on the spectrum for the sparse engine. "
                + "Use milder coefficients, or the dense or the iterative engine.");
        Polynomial numerator = Polynomial.Product(form.Numerators), denominator = Polynomial.Product(form.Denominators);
        double from = 1 - w.Top, to = 1 - w.Bottom, level = double.PositiveInfinity;
        foreach (double u in (double[])[from, to, numerator.ArgMin(from, to)])
            level = Math.Min(level, numerator.At(u) / denominator.At(u));

        // Each round moves to a point where the ratio is below the level, so the level falls to the ratio's minimum.
        for (int round = 0; round < 4; round++)
        {
            double u = (numerator + (-level * denominator)).ArgMin(from, to);
            level = Math.Min(level, numerator.At(u) / denominator.At(u));
        }

        return (new(w, scale * level / 2, new([], [])),
            new(w, scale, form with { Numerators = [numerator + (-level / 2 * denominator)] }));
    }

    public override void Dispose()
    {
        foreach (var factor in factors.Values)
            factor.Current?.Dispose();
    }

    /// <summary>Writes a product as the square of one list of factors times another.</summary>
    private static (Polynomial[] Halves, Polynomial[] Odd) Pair(Polynomial[] product)
    {
        List<Polynomial> halves = [], odd = [];
        foreach (var p in product)
            (odd.Remove(p) ? halves : odd).Add(p);
        return ([.. halves], [.. odd]);
    }

    private SparseCholesky Factor(Polynomial p, CancellationToken cancellation) =>
        factors.GetOrAdd(p, _ => new())
            .Get(() => SparseFactors.Factor(w.Graph.Hops[p.Degree], w.Polynomial(p, p.Degree), cancellation));
}
