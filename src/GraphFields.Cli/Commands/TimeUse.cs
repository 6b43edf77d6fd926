namespace GraphFields.Cli;

/// <summary>How much a command needs the rows of its table to be a series in time.</summary>
internal enum TimeNeed
{
    /// <summary>It has no form for a series, whatever its flags.</summary>
    Never,

    /// <summary>It takes a series that has a clock, or one for which a temporal model is asked.</summary>
    IfClocked,

    /// <summary>It takes any series, unless the flags describe a model of one row.</summary>
    IfSeries,

    /// <summary>It takes any series whatever the flags, and other tables as independent rows.</summary>
    Preferred,

    /// <summary>It refuses a table that is not a series.</summary>
    Required,
}

/// <summary>What a command line does with the times of its table.</summary>
/// <param name="Need">How much it needs them.</param>
/// <param name="RowsOnly">The command or flag, if any, that works on independent rows alone.</param>
/// <param name="WayOut">What to do instead, if that is asked of a temporal model.</param>
internal sealed record TimeUse(TimeNeed Need, string? RowsOnly = null, string? WayOut = null);
