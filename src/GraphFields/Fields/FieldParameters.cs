namespace GraphFields;

/// <summary>Lists a field's parameters under the names that a fit gives them.</summary>
internal static class FieldParameters
{
    public static OrderedDictionary<string, double> Of(IEnumerable<FieldComponent> components, double noiseVariance)
    {
        OrderedDictionary<string, double> values = [];
        int formula = 0, term = 0;
        foreach (var component in components)
        {
            foreach (var (scale, factors) in (component as SpectralComponent)?.Density.Terms ?? [])
            {
                foreach (var (shape, parameters) in factors)
                    AddFormula(shape.ParameterNames.Zip(parameters, KeyValuePair.Create));
                values[DensityFamily.Numbered(term++, DensityFamily.ScaleName)] = scale;
            }

            if (component is Bym2Component bym2)
                AddFormula([new(Bym2Component.SigmaName, bym2.Sigma), new(Bym2Component.RhoName, bym2.Rho)]);
            if (component is MarkovComponent markov)
            {
                AddFormula(markov.Parameters);
                term++;
            }
        }

        if (noiseVariance > 0)
            values["noise"] = noiseVariance;
        return values;

        void AddFormula(IEnumerable<KeyValuePair<string, double>> parameters)
        {
            foreach (var (name, value) in parameters)
                values[DensityFamily.Numbered(formula, name)] = value;
            formula++;
        }
    }
}
