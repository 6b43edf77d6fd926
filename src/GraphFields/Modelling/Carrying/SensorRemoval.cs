using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Takes sensors out of an autoregression. Merely deleting their terms would shorten their neighbours' memory and understate
/// their errors. So the innovations are marginalised exactly, and what a sensor took from the past of those that are gone is
/// replaced by its regression on the terms that remain and on a few that those sensors followed. What that leaves unexplained is
/// added to the sensor's innovation variance.
/// </summary>
internal static class SensorRemoval
{
    /// <summary>Only enough to keep the regression solvable where its terms are collinear.</summary>
    private const double Ridge = 1e-3;

    /// <summary>The most terms that a sensor inherits, since each slows every later fill and forecast.</summary>
    private const int MaxInherited = 8;

    /// <summary>The dynamics of the rest, numbered as before. The rows of the sensors that are gone are empty.</summary>
    /// <param name="dynamics">The dynamics of all.</param>
    /// <param name="isGone">For each sensor, whether it is gone.</param>
    /// <param name="z">Departures that follow those dynamics, without gaps.</param>
    /// <param name="workers">The threads.</param>
    public static Autoregression Without(Autoregression dynamics, bool[] isGone, Series z, Workers workers)
    {
        var coefficients = new LaggedTerm[dynamics.Size][];
        var widening = new double[dynamics.Size];
        workers.For(dynamics.Size, sensor =>
            (coefficients[sensor], widening[sensor]) = isGone[sensor] ? ([], 1) : Regressed(dynamics, sensor, isGone, z));
        var root = Array.ConvertAll(
            Marginal(dynamics.Root, isGone, workers.Cancellation),
            row => Array.ConvertAll(row, term => term with { Value = term.Value / widening[term.Source] }));
        return new(Autoregression.Stable(new(coefficients)), new(root));
    }

    /// <summary>A sensor's new terms, and the factor on the standard deviation of its innovation.</summary>
    private static (LaggedTerm[] Terms, double Widening) Regressed(Autoregression dynamics, int sensor, bool[] isGone, Series z)
    {
        var terms = dynamics.Coefficients.Rows[sensor];
        LaggedTerm[] lost = Array.FindAll(terms, term => isGone[term.Source]), kept = [.. terms.Except(lost)];
        if (lost.Length == 0)
            return (terms, 1);

        var inherited = Inherited(dynamics, lost).Where(term => !isGone[term.Source])
            .OrderByDescending(term => Math.Abs(term.Value)).Take(MaxInherited);
        (int Source, int Lag)[] regressors =
            [.. kept.Concat(inherited).Select(term => (term.Source, term.Lag)).Append((sensor, 1)).Distinct()];
        int first = Autoregression.MaxOrder;
        double[] taken = new double[z.Rows], innovations = new double[z.Rows];
        new LaggedMatrix([lost]).Multiply(0, z, first, taken);
        dynamics.Innovations.Multiply(sensor, z, first, innovations);
        double[] products = LagRegression.Products(
            [(taken, 0), .. regressors.Select(term => (z[term.Source].ToArray(), -term.Lag))],
            [.. Enumerable.Range(first, z.Rows - first)]);
        int[] columns = [.. Enumerable.Range(1, regressors.Length)];
        double[] values = LagRegression.Solve(products, columns, _ => Ridge);
        double unexplained = Math.Max(LagRegression.Squares(products, columns, values), 0);
        return (
            LaggedMatrix.Merge(
                kept.Concat(regressors.Zip(values, (term, value) => new LaggedTerm(term.Source, term.Lag, value)))),
            Math.Sqrt(1 + (unexplained / Loops.Dot(innovations, innovations))));
    }

    /// <summary>
    /// The terms that the lost ones give when their own equations are put in their place, up to one lag more than before.
    /// </summary>
    private static LaggedTerm[] Inherited(Autoregression dynamics, LaggedTerm[] lost) => LaggedMatrix.Merge(
        from term in lost
        from earlier in dynamics.Coefficients.Rows[term.Source]
        let lag = term.Lag + earlier.Lag
        where lag <= Math.Min(dynamics.Order + 1, Autoregression.MaxOrder)
        select new LaggedTerm(earlier.Source, lag, term.Value * earlier.Value));

    /// <summary>
    /// Rotating two rows of R leaves RᵀR as it is. Once a sensor enters only its own row, leaving that row out marginalises it.
    /// </summary>
    private static LaggedTerm[][] Marginal(LaggedMatrix root, bool[] isGone, CancellationToken cancellation)
    {
        LaggedTerm[][] rows = [.. root.Rows];
        foreach (int gone in Enumerable.Range(0, rows.Length).Where(sensor => isGone[sensor]))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int other = 0; other < rows.Length; other++)
            {
                if (other == gone || Entry(rows[other], gone) is not (not 0 and var entry))
                    continue;
                double pivot = Entry(rows[gone], gone), length = double.Hypot(pivot, entry);
                var (cosine, sine) = (pivot / length, entry / length);
                var cleared = Array.FindAll(Combined(cosine, rows[other], -sine, rows[gone]), term => term.Source != gone);
                rows[gone] = Combined(cosine, rows[gone], sine, rows[other]);
                rows[other] = cleared;
            }

            rows[gone] = [];
        }

        return rows;
    }

    private static double Entry(LaggedTerm[] row, int source) => row.Sum(term => term.Source == source ? term.Value : 0);

    private static LaggedTerm[] Combined(double a, LaggedTerm[] first, double b, LaggedTerm[] second) => LaggedMatrix.Merge(
        first.Select(term => term with { Value = a * term.Value })
            .Concat(second.Select(term => term with { Value = b * term.Value })));
}
