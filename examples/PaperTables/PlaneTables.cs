using GraphFields;
using static System.FormattableString;

namespace PaperTables;

/// <summary>The selection paper's Tables 3 to 7: windows on the plane, against variograms.</summary>
internal static class PlaneTables
{
    private const double Range = 3;

    /// <param name="draws">The draws on a 20×20 window. A 100×100 one has a fifth of them.</param>
    public static IEnumerable<Table> Compute(int draws)
    {
        int large = Math.Max(2, draws / 5);
        Cell[] Small(Correlation truth, string variogram, string selection, string ratio) =>
            Both(new(truth, 20, draws), truth.Family.ToString().ToLowerInvariant(), 100, variogram, selection, ratio);
        Cell[] Matern(double kappa, double stretch, int power, string variogram, string selection, string ratio) => Both(
            new(Correlation.Matern(Range, kappa).WithAnisotropy(stretch), 100, large), Invariant($"κ = {kappa} (×1e{power})"),
            Math.Pow(10, power), variogram, selection, ratio);

        yield return new("Selection, Table 3: a 20×20 window (risks ×10²)", [
            .. Small(Correlation.Exponential(Range), "0.08 ± 0.01", "1.08 ± 0.01", "3.6 ± 0.4"),
            .. Small(Correlation.Circular(Range), "9.1 ± 0.5", "6.5 ± 0.1", "1.4 ± 0.1"),
            .. Small(Correlation.Spherical(Range), "2.9 ± 0.1", "3.4 ± 0.1", "1.6 ± 0.1")]);
        yield return new("Selection, Table 4: Matérn on a 100×100 window", [
            .. Matern(0.05, 1, 3, "91.8 ± 0.7", "2.24 ± 0.01", "1.3 ± 0.1"),
            .. Matern(0.25, 1, 3, "80.0 ± 0.2", "0.62 ± 0.03", "1.7 ± 0.2"),
            .. Matern(0.5, 1, 3, "18.0 ± 0.1", "0.33 ± 0.01", "1.5 ± 0.2"),
            .. Matern(1, 1, 3, "2.5 ± 0.1", "0.08 ± 0.01", "1.3 ± 0.1"),
            .. Matern(2, 1, 4, "6.3 ± 1.1", "1.9 ± 0.1", "2.6 ± 0.2"),
            .. Matern(4, 1, 4, "0.011 ± 0.001", "0.17 ± 0.01", "1.1 ± 0.1")]);

        var rough = new PlaneTrial(Correlation.Matern(Range, 0.05), 100, large);
        yield return new("Selection, Table 5: other variogram families for Matérn with κ = 0.05 (risks ×10³)", [
            .. rough.Variograms("exponential", "48.3 ± 0.4", 1000, CorrelationFamily.Exponential),
            .. rough.Variograms("circular", "461 ± 16", 1000, CorrelationFamily.Circular),
            .. rough.Variograms("spherical", "293 ± 7", 1000, CorrelationFamily.Spherical),
            .. rough.Variograms("Matérn", "91.8 ± 0.7", 1000)]);
        yield return new("Selection, Table 6: Matérn with an anisotropy ratio of 2", [
            .. Matern(0.05, 2, 2, "15.8 ± 0.1", "0.65 ± 0.01", "1.2 ± 0.1"),
            .. Matern(0.25, 2, 2, "13.9 ± 0.1", "0.20 ± 0.01", "1.1 ± 0.1"),
            .. Matern(0.5, 2, 2, "3.3 ± 0.1", "0.089 ± 0.001", "1.1 ± 0.1"),
            .. Matern(1, 2, 2, "0.30 ± 0.01", "0.17 ± 0.01", "1.7 ± 0.2"),
            .. Matern(2, 2, 4, "9.8 ± 0.1", "45.0 ± 0.1", "2.9 ± 0.2"),
            .. Matern(4, 2, 4, "0.020 ± 0.001", "4.3 ± 0.1", "22.3 ± 1.7")]);
        yield return new("Selection, Table 7: Matérn with an anisotropy ratio of 5", [
            .. Matern(0.05, 5, 2, "11.2 ± 0.1", "0.66 ± 0.1", "1.1 ± 0.1"),
            .. Matern(0.25, 5, 2, "14.9 ± 0.1", "0.40 ± 0.01", "1.1 ± 0.1"),
            .. Matern(0.5, 5, 2, "3.7 ± 0.1", "0.081 ± 0.001", "1.2 ± 0.1"),
            .. Matern(1, 5, 2, "2.9 ± 0.1", "0.14 ± 0.01", "3.4 ± 0.8"),
            .. Matern(2, 5, 4, "30.6 ± 0.1", "38.0 ± 0.1", "2.1 ± 0.1"),
            .. Matern(4, 5, 4, "0.22 ± 0.01", "39.6 ± 0.1", "9.0 ± 1.4")]);
    }

    private static Cell[] Both(PlaneTrial trial, string column, double unit, string variogram, string selection, string ratio) =>
        [.. trial.Variograms(column, variogram, unit), .. trial.Selection(column, selection, ratio, unit)];
}
