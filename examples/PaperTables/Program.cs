// Recomputes the tables of three papers on simulated fields, and prints them as Markdown beside the published figures:
// Verzelen, "Data-driven neighborhood selection of a Gaussian field" and "Adaptive estimation of stationary Gaussian fields";
// Cressie and Verzelen, "Conditional-mean least-squares fitting of Gaussian Markov random fields to Gaussian fields".
// Arguments: the number of draws (1000), and the file of Rongelap's grid, without which its tables are left out.
using System.Diagnostics;
using System.Globalization;
using PaperTables;

int draws = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 1000;
string? grid = args.ElementAtOrDefault(1);
var clock = Stopwatch.StartNew();
foreach (var table in TorusTables.Compute(draws).Concat(PlaneTables.Compute(draws)).Concat(CmlsTables.Compute(grid)))
{
    Console.WriteLine(table.ToMarkdown());
    Console.Error.WriteLine($"{clock.Elapsed.TotalSeconds:0} s");
}
