namespace GraphFields;

/// <summary>A shape with values for its parameters.</summary>
internal sealed record DensityFactor(DensityShape Shape, double[] Parameters)
{
    public override string ToString()
    {
        var values = Shape.ParameterNames.Zip(Parameters, (name, value) => FormattableString.Invariant($"{name} = {value:G6}"));
        return $"{Shape.Name}({string.Join(", ", values)})";
    }
}

/// <summary>A scale times a product of shapes. A density is a sum of these.</summary>
internal sealed record DensityTerm(double Scale, DensityFactor[] Factors)
{
    public double Evaluate(double x, double top)
    {
        double value = Scale;
        foreach (var factor in Factors)
            value *= factor.Shape.Evaluate(x, top, factor.Parameters);
        return value;
    }

    /// <summary>The term without its scale as a ratio of polynomials, or null if it is not one.</summary>
    public RationalForm? Rational(OperatorMatrix w)
    {
        var product = new RationalForm([], []);
        foreach (var factor in Factors)
        {
            if (factor.Shape.Rational(factor.Parameters, w) is not { } form)
                return null;
            product = new([.. product.Numerators, .. form.Numerators], [.. product.Denominators, .. form.Denominators]);
        }

        return product;
    }
}
