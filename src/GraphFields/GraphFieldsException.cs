namespace GraphFields;

/// <summary>
/// The data or the model cannot be used, or a computation failed. The message gives the rule, the value and the way out,
/// and is fit to show to a user.
/// </summary>
public class GraphFieldsException : Exception
{
    /// <summary>Creates the exception with a message for the user.</summary>
    public GraphFieldsException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the exception with a message for the user and the failure behind it.</summary>
    public GraphFieldsException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
