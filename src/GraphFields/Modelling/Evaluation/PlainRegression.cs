using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// Least squares of the readings on an intercept and the covariates; of counts with sizes, their rates weighted by those. A
/// category is a dummy for each level. A gap, or a level that no reading has, stands at the mean of the readings' values.
/// </summary>
/// <remarks>
/// A vertex has one entry in each covariate's block of a sparse vector s. The centred design is x = Cs, so the normal equations
/// cost nothing for each vertex and level.
/// </remarks>
internal sealed class PlainRegression
{
    /// <summary>The solve is cubic in the levels, so a category's rarest beyond this many count as gaps.</summary>
    private const int MostLevels = 500;

    /// <summary>Directions with less than this share of the largest variance are collinear, up to rounding.</summary>
    private const double LeastVariance = 1e-11;

    /// <summary>A reading whose leverage is within this of 1 alone decides a coefficient.</summary>
    private const double LeastFreedom = 1e-7;

    private readonly RateTotal[] totals;
    private readonly RateTotal all;
    private readonly List<Func<int, (int Place, double Value)>> terms = [];
    private readonly List<(int First, double[] Shares)> categories = [];
    private readonly Matrix<double> inverse;
    private readonly Vector<double> coefficients;
    private readonly Dictionary<int, int> readingsByPlace = [];
    private int width;

    /// <param name="covariates">At least one.</param>
    /// <param name="totals">The readings at each vertex.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PlainRegression(Covariates covariates, RateTotal[] totals, CancellationToken cancellation)
    {
        (this.totals, all) = (totals, totals.Aggregate((sum, next) => sum + next));
        foreach (string name in covariates.Names)
        {
            double[] values = covariates.Values(name).ToArray();
            int[] known = [.. Enumerable.Range(0, totals.Length)
                .Where(vertex => totals[vertex].Count > 0 && !double.IsNaN(values[vertex]))];
            terms.Add(covariates.Levels(name) is null ? NumberTerm(values, known) : CategoryTerm(values, known));
        }

        var (gram, moments) = NormalEquations(cancellation);
        var centring = Centring();
        inverse = centring.TransposeThisAndMultiply(PseudoInverse(centring * gram.TransposeAndMultiply(centring))) * centring;
        coefficients = inverse * moments;
    }

    /// <summary>The fitted rate at a vertex. If only the readings left out could tell it, it is the others' mean.</summary>
    /// <param name="vertex">The vertex.</param>
    /// <param name="unused">Readings there to fit without.</param>
    public double At(int vertex, RateTotal unused)
    {
        var entries = terms.ConvertAll(term => term(vertex));
        double fitted = all.Rate + entries.Sum(entry => entry.Value * coefficients[entry.Place]);
        if (unused.Count == 0)
            return fitted;

        // Gaps hold a sliver of every level, from which a level's only reading would be extrapolated wildly.
        if (entries.Exists(entry => entry.Value != 0 && readingsByPlace[entry.Place] == unused.Count))
            return (all - unused).Rate;
        double spread = entries.Sum(one => entries.Sum(other => one.Value * inverse[one.Place, other.Place] * other.Value));
        double leverage = unused.Size * ((1 / all.Size) + spread);
        return 1 - leverage > LeastFreedom ? (fitted - (leverage * unused.Rate)) / (1 - leverage) : (all - unused).Rate;
    }

    private static Matrix<double> PseudoInverse(Matrix<double> symmetric)
    {
        var eigen = symmetric.Evd(Symmetricity.Symmetric);
        var variances = eigen.D.Diagonal();
        double least = LeastVariance * variances.Maximum();
        var inverted = CreateMatrix.DiagonalOfDiagonalVector(variances.Map(variance => variance > least ? 1 / variance : 0));
        return (eigen.EigenVectors * inverted).TransposeAndMultiply(eigen.EigenVectors);
    }

    /// <summary>A number is standardised, so that its unit cannot make it pass for collinear.</summary>
    private Func<int, (int, double)> NumberTerm(double[] values, int[] known)
    {
        int place = width++;
        if (known.All(vertex => values[vertex] == values[known[0]]))
            return _ => (place, 0);
        double size = known.Sum(vertex => totals[vertex].Size);
        double mean = known.Sum(vertex => totals[vertex].Size * values[vertex]) / size;
        double deviation = Math.Sqrt(known.Sum(vertex => totals[vertex].Size * Math.Pow(values[vertex] - mean, 2)) / size);
        return vertex => (place, double.IsNaN(values[vertex]) ? 0 : (values[vertex] - mean) / deviation);
    }

    private Func<int, (int, double)> CategoryTerm(double[] levels, int[] known)
    {
        var read = known.AggregateBy(vertex => levels[vertex], 0.0, (size, vertex) => size + totals[vertex].Size)
            .OrderByDescending(level => level.Value).Take(MostLevels).ToList();
        int first = width;
        double size = read.Sum(level => level.Value);
        var places = read.Index().ToDictionary(level => level.Item.Key, level => first + level.Index);
        categories.Add((first, [.. read.Select(level => level.Value / size)]));
        width += Math.Max(read.Count, 1);
        return vertex => places.TryGetValue(levels[vertex], out int place) ? (place, 1) : (first, 0);
    }

    private (Matrix<double> Gram, Vector<double> Moments) NormalEquations(CancellationToken cancellation)
    {
        var (gram, moments) = (CreateMatrix.Dense<double>(width, width), CreateVector.Dense<double>(width));
        foreach (var (vertex, total) in totals.Index().Where(each => each.Item.Count > 0))
        {
            cancellation.ThrowIfCancellationRequested();
            var entries = terms.ConvertAll(term => term(vertex));
            foreach (var (place, value) in entries)
            {
                readingsByPlace[place] = readingsByPlace.GetValueOrDefault(place) + (value == 0 ? 0 : total.Count);
                moments[place] += value * (total.Sum - (all.Rate * total.Size));
                foreach (var other in entries)
                    gram[place, other.Place] += total.Size * value * other.Value;
            }
        }

        return (gram, moments);
    }

    /// <summary>C, which takes from a level's dummies the levels' shares.</summary>
    private Matrix<double> Centring()
    {
        var centring = CreateMatrix.DenseIdentity<double>(width);
        foreach (var (first, shares) in categories)
        {
            for (int row = 0; row < shares.Length; row++)
            {
                for (int column = 0; column < shares.Length; column++)
                    centring[first + row, first + column] -= shares[row];
            }
        }

        return centring;
    }
}
