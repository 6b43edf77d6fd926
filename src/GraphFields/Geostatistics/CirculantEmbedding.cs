using System.Numerics;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A window's correlations as a corner of a torus's, whose square root is a Fourier transform (Wood and Chan, "Simulation of
/// stationary Gaussian processes in [0,1]^d").
/// </summary>
internal sealed class CirculantEmbedding(int rows, int columns, int height, int width, double[] amplitudes)
{
    /// <summary>The error of an eigenvalue, as a share of the largest.</summary>
    private const double Rounding = 4e-15;

    /// <summary>A torus may grow to this many sites, or to four times the least that holds the window.</summary>
    private const double MaxGrowth = 1 << 23;

    private const double BytesPerSite = 48;

    private readonly FourierPlan across = new(width), down = new(height);

    /// <summary>
    /// Grows the torus, along the axis where the correlation has decayed least, until no eigenvalue is negative.
    /// </summary>
    public static CirculantEmbedding Of(Correlation correlation, int rows, int columns, CancellationToken cancellation)
    {
        var at = correlation.Remembering();
        long height = QuickLength((2L * rows) - 1), width = QuickLength((2L * columns) - 1);
        double limit = Math.Min(Array.MaxLength, Math.Max(MaxGrowth, 4.0 * height * width));
        while ((double)height * width <= limit)
        {
            MemoryBudget.Require(BytesPerSite * height * width, "Circulant embedding", "Simulate a smaller lattice.");
            double[] wrapped = Wrapped(at, (int)height, (int)width, cancellation);

            // The transform is its own inverse but for a factor, so these are the eigenvalues over the number of sites.
            double[] variances = new Circulant([(int)height, (int)width]).FirstColumn(wrapped);
            if (variances.Min() >= -Rounding * variances.Max())
                return new(rows, columns, (int)height, (int)width, Array.ConvertAll(variances, v => Math.Sqrt(Math.Max(v, 0))));

            double farRow = height == 1 ? -1 : Loops.Largest(wrapped.AsSpan((int)(height / 2 * width), (int)width));
            double farColumn = width == 1
                ? -1
                : Enumerable.Range(0, (int)height).Max(row => wrapped[(row * width) + (width / 2)]);
            if (farRow >= farColumn / 2)
                height = QuickLength(height + (height / 4) + 1);
            if (farColumn >= farRow / 2)
                width = QuickLength(width + (width / 4) + 1);
        }

        throw new GraphFieldsException(
            Invariant($"Exact simulation needs a torus around the {rows}x{columns} lattice on which the correlation is valid, ")
            + Invariant($"and none of up to {limit:N0} sites is at range {correlation.Range * correlation.AnisotropyRatio}. ")
            + "Use a shorter range, a lower smoothness or a smaller lattice.");
    }

    /// <summary>The transform of complex noise has independent real and imaginary parts, and each is a draw.</summary>
    public double[][] DrawTwo(NormalStream random, CancellationToken cancellation)
    {
        Complex[] kept = new Complex[columns * height], line = new Complex[width];
        var scratch = new Complex[Math.Max(across.ScratchLength, down.ScratchLength)];
        var noise = new double[2 * width];
        for (int row = 0; row < height; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            random.Fill(noise);
            for (int column = 0, at = row * width; column < width; column++, at++)
                line[column] = new(amplitudes[at] * noise[2 * column], amplitudes[at] * noise[(2 * column) + 1]);
            across.Transform(line, scratch);
            for (int column = 0; column < columns; column++)
                kept[(column * height) + row] = line[column];
        }

        double[] real = new double[rows * columns], imaginary = new double[rows * columns];
        for (int column = 0; column < columns; column++)
        {
            var values = kept.AsSpan(column * height, height);
            down.Transform(values, scratch);
            for (int row = 0, at = column; row < rows; row++, at += columns)
                (real[at], imaginary[at]) = (values[row].Real, values[row].Imaginary);
        }

        return [real, imaginary];
    }

    /// <summary>
    /// The correlation of a torus's first site with every site, the short way round. Where both ways are as short it is their
    /// mean, which keeps the matrix symmetric.
    /// </summary>
    public static double[] Wrapped(Func<double, double, double> at, int height, int width, CancellationToken cancellation)
    {
        var wrapped = new double[height * width];
        for (int row = 0; row < height; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < width; column++)
            {
                int dy = 2 * row > height ? row - height : row, dx = 2 * column > width ? column - width : column;
                bool isTied = 2 * row == height || 2 * column == width;
                wrapped[(row * width) + column] = isTied ? (at(dx, dy) + at(-dx, dy)) / 2 : at(dx, dy);
            }
        }

        return wrapped;
    }

    /// <summary>The next length with no prime factor above 5.</summary>
    public static long QuickLength(long length)
    {
        for (; ; length++)
        {
            long rest = length;
            foreach (int prime in (ReadOnlySpan<int>)[2, 3, 5])
            {
                while (rest % prime == 0)
                    rest /= prime;
            }

            if (rest == 1)
                return length;
        }
    }
}
