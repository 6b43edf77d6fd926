namespace GraphFields;

/// <summary>These parameter values give no covariance that can be computed with. A search steps back from them.</summary>
internal sealed class InvalidModelException(string message) : GraphFieldsException(message);
