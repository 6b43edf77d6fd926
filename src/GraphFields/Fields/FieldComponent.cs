namespace GraphFields;

/// <summary>
/// One of the independent, zero-mean parts that a field is the sum of: a <see cref="SpectralComponent"/>, a
/// <see cref="MarkovComponent"/> or a <see cref="Bym2Component"/>.
/// </summary>
public abstract class FieldComponent
{
    private protected FieldComponent()
    {
    }
}
