using System.CommandLine;

namespace GraphFields.Cli;

/// <summary>The flags that say how readings arise, and how far they and the parameters are trusted.</summary>
internal sealed class ReadingFlags(Command command)
{
    private const string Automatic = "auto";

    private readonly Option<string> family = command.Text(
        "--family", string.Join('|', Family.BuiltIn.Select(known => known.Name).Prepend(Automatic)),
        "How a reading arises from the field. Left out, it is chosen, or is gaussian if other flags describe the model.");

    private readonly Option<string> uncertainty = command.Text(
        "--uncertainty", "full|plugin", "Whether intervals allow for the parameters' own uncertainty; full by default.");

    private readonly Option<string> outliers = command.Text(
        "--outliers", "set-aside|keep", "What becomes of wild readings; set-aside unless a flag describes the model.");

    /// <summary>The options with what these flags settle, which is checked before any file is read.</summary>
    public ModelOptions AddTo(ModelOptions options, ParseResult line, bool isSaved)
    {
        if (isSaved && line.Has(family))
        {
            throw new UsageException(
                "--model holds the whole model, so --family cannot be given with it. Leave out one of the two.");
        }
        return options with
        {
            Family = line.Choice(family) switch
            {
                null => null,
                Automatic => Family.Automatic,
                var name => Family.BuiltIn.First(known => known.Name == name),
            },
            Uncertainty = line.Choice(uncertainty) == "plugin" ? ParameterUncertainty.PlugIn : ParameterUncertainty.Full,
            Outliers = line.Choice(outliers) switch
            {
                null => OutlierHandling.Automatic,
                "keep" => OutlierHandling.Keep,
                _ => OutlierHandling.SetAside,
            },
        };
    }
}
