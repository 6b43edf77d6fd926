namespace GraphFields;

/// <summary>At each frequency of a torus, the symbols of the four terms in a <see cref="DiffusionStencil"/>'s energy.</summary>
internal sealed class PlaneFrequencies
{
    public PlaneFrequencies(int rows, int columns)
    {
        int count = rows * columns;
        (Across, Down, Mixed, Twist) = (new double[count], new double[count], new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            var (sinY, cosY) = double.SinCosPi((double)(i / columns) / rows);
            var (sinX, cosX) = double.SinCosPi((double)(i % columns) / columns);
            double x = 2 * sinX * cosY, y = 2 * sinY * cosX, twist = 4 * sinX * sinY;
            (Across[i], Down[i], Mixed[i], Twist[i]) = (x * x, y * y, 2 * x * y, twist * twist);
        }
    }

    public double[] Across { get; }

    public double[] Down { get; }

    public double[] Mixed { get; }

    public double[] Twist { get; }
}
