using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// A stationary, anisotropic field on a lattice, with precision A (A + shift) (1 + smoothing·A) / scale. A = κ² − ∇·H∇ on eight
/// neighbours, as in Lindgren, Rue and Lindström, "An explicit link between Gaussian fields and Gaussian Markov random fields".
/// </summary>
/// <param name="Scale">Multiplies the covariance.</param>
/// <param name="Kappa">The inverse of a length, in cells.</param>
/// <param name="Shift">0 gives a Matérn field with ν = 1. More makes it rougher at distances beyond 1/√shift.</param>
/// <param name="Smoothing">Makes it smoother at distances below √smoothing.</param>
/// <param name="Stretch">With shear, log H = [[stretch, shear], [shear, −stretch]], whose first axis runs along a row.</param>
/// <param name="Shear">Positive if the field is smoother from top left to bottom right than along the other diagonal.</param>
/// <param name="Twist">
/// The stiffness of a square of four cells against a chequered pattern; 1 is the five-point Laplacian's.
/// </param>
internal sealed record DiffusionStencil(
    double Scale, double Kappa, double Shift, double Smoothing, double Stretch, double Shear, double Twist)
{
    /// <summary>
    /// An edge that only reflected would double the variance there. This leak, in units of κ, about undoes that.
    /// </summary>
    private const double Leak = 0.5;

    public bool IsValid => Scale > 0 && Kappa > 0 && Shift >= 0 && Smoothing >= 0 && Twist > 0
        && Math.Abs(Stretch) + Math.Abs(Shear) < 50 && double.IsFinite(Scale + Kappa + Shift + Smoothing + Twist);

    /// <summary>The longest range over the shortest.</summary>
    public double Anisotropy => Math.Exp(double.Hypot(Stretch, Shear));

    /// <summary>The direction of the longest range, in degrees anticlockwise from a row, with row 0 at the top.</summary>
    public double Angle => (180 - double.RadiansToDegrees(Math.Atan2(Shear, Stretch) / 2)) % 180;

    /// <summary>Adds the spectral density, which is the inverse of the precision's symbol.</summary>
    public void AddDensity(PlaneFrequencies frequencies, Span<double> sum)
    {
        var (across, down, mixed, twist) = Conductances();
        var (floor, shift, smoothing, scale) = (Kappa * Kappa, Shift, Smoothing, Scale);
        double[] x = frequencies.Across, y = frequencies.Down, xy = frequencies.Mixed, t = frequencies.Twist;
        for (int i = 0; i < sum.Length; i++)
        {
            double a = floor + (across * x[i]) + (down * y[i]) + (mixed * xy[i]) + (twist * t[i]);
            sum[i] += scale / (a * (a + shift) * (1 + (smoothing * a)));
        }
    }

    public (SparsePattern Pattern, double[] Values) Precision(int rows, int columns)
    {
        var (near, a) = Operator(rows, columns);
        var (pattern, values) = (near, a);
        void MultiplyBy(double constant, double slope)
        {
            double[] factor = Array.ConvertAll(a, value => slope * value);
            foreach (int entry in SparsePatterns.DiagonalEntries(near))
                factor[entry] += constant;
            var wider = SparsePatterns.Product(pattern, near);
            (pattern, values) = (wider, SparseMatrices.Product(pattern, values, near, factor, wider));
        }

        MultiplyBy(Shift / Scale, 1 / Scale);
        if (Smoothing > 0)
            MultiplyBy(1, Smoothing);
        return (pattern, values);
    }

    private (double Across, double Down, double Mixed, double Twist) Conductances()
    {
        double size = double.Hypot(Stretch, Shear), even = Math.Cosh(size), odd = size == 0 ? 1 : Math.Sinh(size) / size;
        return (even + (odd * Stretch), even - (odd * Stretch), odd * Shear, Twist * even / 2);
    }

    // Each square of four cells adds the energy of its mean gradient and of its twist. One that overhangs an edge counts half.
    private (SparsePattern, double[]) Operator(int rows, int columns)
    {
        var pattern = SparsePatterns.FromRows(rows * columns, (cell, near) =>
        {
            var (row, column) = Math.DivRem(cell, columns);
            for (int i = Math.Max(row - 1, 0); i <= Math.Min(row + 1, rows - 1); i++)
            {
                for (int j = Math.Max(column - 1, 0); j <= Math.Min(column + 1, columns - 1); j++)
                    near.Add((i * columns) + j);
            }
        });
        var (across, down, mixed, twist) = Conductances();
        double[] x = [-0.5, 0.5, -0.5, 0.5], y = [-0.5, -0.5, 0.5, 0.5], t = [1, -1, -1, 1], energy = new double[16];
        for (int k = 0; k < 16; k++)
        {
            var (i, j) = Math.DivRem(k, 4);
            energy[k] = (across * x[i] * x[j]) + (down * y[i] * y[j]) + (mixed * ((x[i] * y[j]) + (y[i] * x[j])))
                + (twist * t[i] * t[j]);
        }

        var (values, corners) = (new double[pattern.EntryCount], new int[4]);
        for (int row = -1; row < rows; row++)
        {
            for (int column = -1; column < columns; column++)
            {
                for (int i = 0; i < 4; i++)
                    corners[i] = (Math.Clamp(row + (i / 2), 0, rows - 1) * columns)
                        + Math.Clamp(column + (i % 2), 0, columns - 1);
                double weight = corners[0] == corners[1] || corners[0] == corners[2] ? 0.5 : 1;
                for (int k = 0; k < 16; k++)
                    values[pattern.Find(corners[k / 4], corners[k % 4])] += weight * energy[k];
            }
        }

        static int IsEnd(int at, int side) => side > 1 && (at == 0 || at == side - 1) ? 1 : 0;
        foreach (var (cell, entry) in SparsePatterns.DiagonalEntries(pattern).Index())
        {
            double exposure = (IsEnd(cell / columns, rows) * Math.Sqrt(down))
                + (IsEnd(cell % columns, columns) * Math.Sqrt(across));
            values[entry] += Kappa * (Kappa + (Leak * exposure));
        }

        return (pattern, values);
    }
}
