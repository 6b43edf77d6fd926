namespace GraphFields.Numerics;

/// <summary>A function's gradient and Hessian at a point, by central differences.</summary>
/// <param name="Gradient">The first derivatives.</param>
/// <param name="Hessian">The second derivatives, as a dense matrix.</param>
internal sealed record Stencil(double[] Gradient, double[] Hessian)
{
    /// <summary>Wide enough to stand above a likelihood's rounding, where coordinates have a scale of about 1.</summary>
    public const double Step = 2e-3;

    /// <summary>The points needed: a step up and down each axis, then along each pair of axes at once.</summary>
    public static double[][] Points(double[] centre, double step)
    {
        List<double[]> points = [];
        void AddBoth(int i, int j)
        {
            foreach (double move in (double[])[step, -step])
            {
                double[] point = [.. centre];
                (point[i], point[j]) = (centre[i] + move, centre[j] + move);
                points.Add(point);
            }
        }

        for (int i = 0; i < centre.Length; i++)
            AddBoth(i, i);
        for (int i = 0; i < centre.Length; i++)
        {
            for (int j = 0; j < i; j++)
                AddBoth(i, j);
        }

        return [.. points];
    }

    /// <summary>The derivatives, from the values at the centre and at <see cref="Points"/>.</summary>
    public static Stencil From(int size, double centre, double[] values, double step)
    {
        double Curvature(int pair) => (values[2 * pair] - centre + (values[(2 * pair) + 1] - centre)) / (step * step);
        double[] gradient = new double[size], hessian = new double[size * size];
        for (int i = 0, pair = size; i < size; i++)
        {
            gradient[i] = (values[2 * i] - values[(2 * i) + 1]) / (2 * step);
            hessian[i * (size + 1)] = Curvature(i);
            for (int j = 0; j < i; j++)
                hessian[i + (j * size)] = hessian[j + (i * size)] = (Curvature(pair++) - Curvature(i) - Curvature(j)) / 2;
        }

        return new(gradient, hessian);
    }

    public double Curvature(int axis) => Hessian[axis * (Gradient.Length + 1)];

    /// <summary>The Hessian along some of the axes, as a new matrix.</summary>
    public double[] HessianOf(int[] axes) => SmallMatrix.Select(Hessian, Gradient.Length, axes);
}
