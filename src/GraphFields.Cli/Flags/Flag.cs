using System.CommandLine;
using System.Globalization;

namespace GraphFields.Cli;

/// <summary>Declares flags and reads their values, so that all are checked and explained alike.</summary>
internal static class Flag
{
    public static Option<string> Text(
        this Command command, string name, string values, string description, bool required = false) =>
        command.With(new Option<string>(name) { HelpName = values, Description = description, Required = required });

    public static Option<string[]> Repeated(this Command command, string name, string values, string description) =>
        command.With(new Option<string[]>(name) { HelpName = values, Description = description });

    public static Option<bool> Switch(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description });

    /// <summary>The value of a flag whose help lists its choices between bars, in lower case; null if it is absent.</summary>
    public static string? Choice(this ParseResult line, Option<string> flag)
    {
        string? value = line.GetValue(flag)?.Trim().ToLowerInvariant();
        string[] choices = flag.HelpName!.Split('|');
        return value is null || choices.Contains(value)
            ? value
            : throw new UsageException($"{flag.Name} {value} is unknown. Use {string.Join(" or ", choices)}.");
    }

    public static int? Whole(this ParseResult line, Option<string> flag, int least) => line.GetValue(flag) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least => value,
        var text =>
            throw new UsageException(
                FormattableString.Invariant($"{flag.Name} takes a whole number from {least} to {int.MaxValue}, not \"{text}\".")),
    };

    /// <summary>The items of a flag that may be repeated, or given a list with commas.</summary>
    public static string[] Items(this ParseResult line, Option<string[]> flag) =>
        [.. (line.GetValue(flag) ?? []).SelectMany(text =>
            text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)).Distinct()];

    public static bool Has(this ParseResult line, Option flag) => line.GetResult(flag) is { Implicit: false };

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    private static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }
}
