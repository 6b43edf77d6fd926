namespace GraphFields;

/// <summary>
/// One of the independent, zero-mean parts that a field is the sum of: a <see cref="SpectralComponent"/> or a
/// <see cref="MarkovComponent"/>.
/// </summary>
public abstract class FieldComponent
{
    private protected FieldComponent()
    {
    }
}
