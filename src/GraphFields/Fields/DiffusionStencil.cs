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
    /// <summary>The precision's symbol has degree 3, so its mean over these frequencies is its mean over all.</summary>
    private static readonly PlaneFrequencies Few = new(4, 4);

    public bool IsValid => Scale > 0 && Kappa > 0 && Shift >= 0 && Smoothing >= 0 && Twist > 0
        && Math.Abs(Stretch) + Math.Abs(Shear) < 50 && double.IsFinite(Scale + Kappa + Shift + Smoothing + Twist);

    /// <summary>The longest range over the shortest.</summary>
    public double Anisotropy => Math.Exp(double.Hypot(Stretch, Shear));

    /// <summary>The direction of the longest range, in degrees anticlockwise from a row, with row 0 at the top.</summary>
    public double Angle => (180 - double.RadiansToDegrees(Math.Atan2(Shear, Stretch) / 2)) % 180;

    /// <summary>A cell's own entry in the precision, away from the edges.</summary>
    public double Diagonal()
    {
        var densities = new double[Few.Across.Length];
        AddDensity(Few, densities);
        return densities.Average(density => 1 / density);
    }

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

    /// <summary>
    /// The precision on a window. With L = A − κ² it is Σ cₖLᵏ, and Lᵏ is the energy of the differences of order k, so only the
    /// differences that fit in the window are counted. Powers of a window's own L would force the field to be level at an edge.
    /// </summary>
    public (SparsePattern Pattern, double[] Values) Precision(int rows, int columns)
    {
        double floor = Kappa * Kappa, low = floor * (floor + Shift), middle = (2 * floor) + Shift, one = 1 + (Smoothing * floor);
        double[] terms = [low * one, (middle * one) + (low * Smoothing), one + (middle * Smoothing), Smoothing, 0];
        Loops.Scale(1 / Scale, terms);
        var (across, down, _, _) = Conductances();
        int degree = Smoothing > 0 ? 3 : 2;
        double[] energy = SquareEnergy();
        WindowMatrix? sum = null;
        for (int order = degree; order >= 0; order--)
        {
            var wider = new WindowMatrix(Math.Max(1, rows - order), Math.Max(1, columns - order), degree - order);
            if (sum is not null)
                wider.AddDifferences(sum, energy);

            // This stands for the energy beyond an edge, without which the variance there would about double.
            double beyond = Math.Sqrt(terms[order]) * Math.Sqrt(terms[order + 1]);
            wider.AddDiagonal(terms[order], beyond * Math.Sqrt(down), beyond * Math.Sqrt(across));
            sum = wider;
        }

        return (sum!.Pattern, sum.Values);
    }

    private (double Across, double Down, double Mixed, double Twist) Conductances()
    {
        double size = double.Hypot(Stretch, Shear), even = Math.Cosh(size), odd = size == 0 ? 1 : Math.Sinh(size) / size;
        return (even + (odd * Stretch), even - (odd * Stretch), odd * Shear, Twist * even / 2);
    }

    /// <summary>The 4×4 form that gives the energy of the mean gradient and of the twist in a square of four cells.</summary>
    private double[] SquareEnergy()
    {
        var (across, down, mixed, twist) = Conductances();
        double[] x = [-0.5, 0.5, -0.5, 0.5], y = [-0.5, -0.5, 0.5, 0.5], t = [1, -1, -1, 1], energy = new double[16];
        for (int k = 0; k < 16; k++)
        {
            var (i, j) = Math.DivRem(k, 4);
            energy[k] = (across * x[i] * x[j]) + (down * y[i] * y[j]) + (mixed * ((x[i] * y[j]) + (y[i] * x[j])))
                + (twist * t[i] * t[j]);
        }

        return energy;
    }
}
