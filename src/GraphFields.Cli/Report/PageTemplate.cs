using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GraphFields.Cli;

/// <summary>
/// Joins the page's embedded files and its data. A user's text is only ever in the data, which cannot end its element, and the
/// page's policy allows no request, and no script or style but these.
/// </summary>
internal static class PageTemplate
{
    private static readonly string[] Scripts =
    [
        "dom.js", "data.js", "colours.js", "painter.js", "viewport.js", "map.js", "legend.js", "opening.js", "controls.js",
        "plot.js", "series.js", "histogram.js", "diagnostics.js", "main.js",
    ];

    public static void Write(TextWriter output, JsonObject data)
    {
        string style = Resource("page.css"), script = string.Join('\n', Scripts.Select(Resource));
        string policy = $"default-src 'none'; script-src '{Hash(script)}'; style-src '{Hash(style)}'; img-src data:; "
            + "base-uri 'none'; form-action 'none'";
        string[] parts = Resource("page.html").Replace("{policy}", policy, StringComparison.Ordinal)
            .Replace("{style}", style, StringComparison.Ordinal).Split(["{data}", "{script}"], StringSplitOptions.None);

        // Inside a script element only "<" can begin markup. The stricter encoder would also lengthen every "+" of base64.
        string json = data.ToJsonString(new JsonSerializerOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })
            .Replace("<", @"\u003C", StringComparison.Ordinal);
        foreach (string part in (string[])[parts[0], json, parts[1], script, parts[2]])
            output.Write(part);
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageTemplate).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
