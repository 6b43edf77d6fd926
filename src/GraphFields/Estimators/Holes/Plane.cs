using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A mean that is linear in a cell's row and column.</summary>
internal readonly record struct Plane(double Intercept, double PerRow, double PerColumn)
{
    public double At(int row, int column) => Intercept + (PerRow * row) + (PerColumn * column);
}

/// <summary>The sums from which least squares finds a level or a plane. Readings can be taken out of them again.</summary>
internal record struct PlaneSums
{
    private double count, r, c, z, rr, rc, cc, rz, cz;

    public readonly Plane Level => new(z / count, 0, 0);

    /// <summary>Along a direction in which the readings do not spread, it is level.</summary>
    public readonly Plane Slope
    {
        get
        {
            double ridge = 1e-9 * (count + rr + cc), mixed = rc - (r * c / count);
            double[] inverse = SmallMatrix.Inverse(
                [rr - (r * r / count) + ridge, mixed, mixed, cc - (c * c / count) + ridge], 2)!;
            double[] slopes = SmallMatrix.Multiply(inverse, [rz - (r * z / count), cz - (c * z / count)], 2);
            return new((z - (slopes[0] * r) - (slopes[1] * c)) / count, slopes[0], slopes[1]);
        }
    }

    public void Add((int Row, int Column) cell, double value, double weight = 1)
    {
        double row = weight * cell.Row, column = weight * cell.Column;
        (count, r, c, z) = (count + weight, r + row, c + column, z + (weight * value));
        (rr, rc, cc) = (rr + (row * cell.Row), rc + (row * cell.Column), cc + (column * cell.Column));
        (rz, cz) = (rz + (row * value), cz + (column * value));
    }
}
