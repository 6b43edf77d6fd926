using System.Collections.ObjectModel;
using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A component given by its sparse precision, the inverse of its covariance. The entries may have either sign and need not follow
/// the graph's edges. A singular (intrinsic) one can be conditioned on readings, but has no variances, samples or likelihood
/// before.
/// </summary>
public sealed class MarkovComponent : FieldComponent
{
    /// <summary>
    /// Copies a symmetric, positive semi-definite matrix, sparse or dense, in the order of the graph's vertices.
    /// </summary>
    public MarkovComponent(Matrix<double> precision)
    {
        ArgumentNullException.ThrowIfNull(precision);
        if (precision.RowCount != precision.ColumnCount)
            throw new ArgumentException(
                "A precision must be square, "
                + Invariant($"and this one is {precision.RowCount}×{precision.ColumnCount}."), nameof(precision));
        var entries = precision.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0).ToList();
        Structure = new(SparsePatterns.FromPairs(
            precision.RowCount, entries.ConvertAll(entry => entry.Item1), entries.ConvertAll(entry => entry.Item2)));
        Values = new double[Structure.Pattern.EntryCount];
        foreach (var (row, column, value) in entries)
        {
            double mirror = precision.At(column, row),
                size = Math.Sqrt(precision.At(row, row)) * Math.Sqrt(precision.At(column, column));
            if (!double.IsFinite(value) || !(Math.Abs(value) <= size * (1 + 1e-12)))
                throw new GraphFieldsException(
                    "A precision must be finite and positive semi-definite, "
                    + Invariant($"which its entry ({row}, {column}) = {value} rules out."));
            if (Math.Abs(value - mirror) > 1e-10 * size)
                throw new GraphFieldsException(
                    "A precision must be symmetric, "
                    + Invariant($"but entry ({row}, {column}) is {value} and its mirror is {mirror}."));
            Values[Structure.Pattern.Find(row, column)] = Values[Structure.Pattern.Find(column, row)] = (value + mirror) / 2;
        }
    }

    /// <summary>Keeps a symmetric matrix that the library has made, whose pattern includes the diagonal.</summary>
    internal MarkovComponent(SparseStructure structure, double[] values) => (Structure, Values) = (structure, values);

    internal MarkovComponent(DiffusionStencil stencil, int rows, int columns)
    {
        (var pattern, Values) = stencil.Precision(rows, columns);
        (Structure, Origin) = (new(pattern), (stencil, rows, columns));
        Parameters = new ReadOnlyDictionary<string, double>(new OrderedDictionary<string, double>
        {
            ["scale"] = stencil.Scale,
            ["kappa"] = stencil.Kappa,
            ["shift"] = stencil.Shift,
            ["smoothing"] = stencil.Smoothing,
            ["anisotropy"] = stencil.Anisotropy,
            ["angle"] = stencil.Angle,
            ["twist"] = stencil.Twist,
        });
    }

    /// <summary>The parameters of a component that was fitted to a raster; empty for one that was given as a matrix.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The stencil and the lattice that the precision was made from, if it was.</summary>
    internal (DiffusionStencil Stencil, int Rows, int Columns)? Origin { get; }

    internal SparseStructure Structure { get; }

    internal double[] Values { get; }

    /// <summary>A copy of the precision, as a sparse matrix.</summary>
    public Matrix<double> Precision() => SparseMatrices.ToMathNet(Structure.Pattern, Values);

    internal static InvalidModelException Singular() => new(
        "The precision is singular (intrinsic) or not positive definite, so the field has no prior variances, "
        + "samples or likelihood. If it is intrinsic, condition it on readings first, on the sparse engine.");

    /// <summary>The component in one line.</summary>
    public override string ToString() => Origin is { Stencil: var stencil }
        ? Invariant($"a lattice field with kappa {stencil.Kappa:g3} and anisotropy {stencil.Anisotropy:g3}")
        : "a sparse precision";
}
