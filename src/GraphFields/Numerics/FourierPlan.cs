using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// The discrete Fourier transform of one length, X_k = Σ x_j exp(−2πi jk/n), with its tables made once. MathNet's is quick only
/// for powers of two, and remakes its tables for every line. Small prime factors are taken by Stockham's passes, and a length
/// with a large one becomes a convolution (Bluestein).
/// </summary>
internal sealed class FourierPlan
{
    /// <summary>A pass costs its radix for each value, so beyond this a convolution is cheaper.</summary>
    private const int MaxRadix = 31;

    private readonly int length;
    private readonly List<int> radices = [];
    private readonly Complex[] roots;
    private readonly (FourierPlan Plan, Complex[] Kernel)? convolution;

    public FourierPlan(int length)
    {
        this.length = length;
        int rest = length;
        foreach (int radix in Enumerable.Range(2, MaxRadix - 1).Prepend(4))
        {
            for (; rest % radix == 0; rest /= radix)
                radices.Add(radix);
        }

        roots = new Complex[length];
        for (long j = 0; j < length; j++)
        {
            var (sine, cosine) = double.SinCosPi((rest == 1 ? 2.0 * j : j * j % (2L * length)) / length);
            roots[j] = new(cosine, -sine);
        }

        if (rest == 1)
            return;
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * length) - 1));
        var (plan, kernel) = (new FourierPlan(padded), new Complex[padded]);
        for (int j = 0; j < length; j++)
            kernel[j] = kernel[(padded - j) % padded] = Complex.Conjugate(roots[j]) / padded;
        plan.Transform(kernel, new Complex[padded]);
        convolution = (plan, kernel);
    }

    public int ScratchLength => 2 * convolution?.Kernel.Length ?? length;

    /// <summary>Replaces the values by their transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<Complex> values, Span<Complex> scratch)
    {
        if (convolution is var (plan, kernel))
        {
            Span<Complex> padded = scratch[..kernel.Length], spare = scratch[kernel.Length..];
            for (int j = 0; j < length; j++)
                padded[j] = values[j] * roots[j];
            padded[length..].Clear();
            plan.Transform(padded, spare);
            for (int j = 0; j < padded.Length; j++)
                padded[j] = Complex.Conjugate(padded[j] * kernel[j]);
            plan.Transform(padded, spare);
            for (int j = 0; j < length; j++)
                values[j] = Complex.Conjugate(padded[j]) * roots[j];
            return;
        }

        Span<Complex> from = values, to = scratch[..length];
        int stride = 1;
        foreach (int radix in radices)
        {
            if (radix % 2 == 0)
                EvenPass(from, to, radix, stride);
            else
                OddPass(from, to, radix, stride);
            stride *= radix;
            var written = to;
            to = from;
            from = written;
        }

        if (radices.Count % 2 == 1)
            from.CopyTo(values);
    }

    // Complex's own operator tests for infinities.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Times(Complex z, double factor) => new(z.Real * factor, z.Imaginary * factor);

    /// <summary>A pass of radix 2 or 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvenPass(ReadOnlySpan<Complex> from, Span<Complex> to, int radix, int stride)
    {
        int part = length / radix;
        for (int turn = 0; turn < part; turn += stride)
        {
            for (int at = turn, target = radix * turn; at < turn + stride; at++, target++)
            {
                Complex a = from[at], b = from[at + part];
                if (radix == 2)
                {
                    (to[target], to[target + stride]) = (a + b, (a - b) * roots[turn]);
                    continue;
                }

                Complex c = from[at + (2 * part)], d = from[at + (3 * part)];
                Complex turned = new(b.Imaginary - d.Imaginary, d.Real - b.Real);
                to[target] = a + c + (b + d);
                to[target + stride] = (a - c + turned) * roots[turn];
                to[target + (2 * stride)] = (a + c - (b + d)) * roots[2 * turn];
                to[target + (3 * stride)] = (a - c - turned) * roots[3 * turn];
            }
        }
    }

    /// <summary>A pass of odd radix p. Outputs k and p − k share their cosine and sine sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OddPass(ReadOnlySpan<Complex> from, Span<Complex> to, int radix, int stride)
    {
        int part = length / radix;
        for (int turn = 0; turn < part; turn += stride)
        {
            for (int at = turn, target = radix * turn; at < turn + stride; at++, target++)
            {
                Complex total = from[at];
                for (int k = 1; 2 * k < radix; k++)
                {
                    Complex even = from[at], odd = Complex.Zero;
                    for (int r = 1, angle = k; 2 * r < radix; r++, angle += angle + k < radix ? k : k - radix)
                    {
                        Complex a = from[at + (r * part)], b = from[at + ((radix - r) * part)], root = roots[angle * part];
                        even += Times(a + b, root.Real);
                        odd += Times(a - b, root.Imaginary);
                    }

                    Complex turned = new(-odd.Imaginary, odd.Real);
                    total += from[at + (k * part)] + from[at + ((radix - k) * part)];
                    to[target + (k * stride)] = (even + turned) * roots[k * turn];
                    to[target + ((radix - k) * stride)] = (even - turned) * roots[(radix - k) * turn];
                }

                to[target] = total;
            }
        }
    }
}
