using System.Numerics;
using System.Runtime.CompilerServices;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The mean log score of a stationary model's predictions in the trials, each by kriging from its own few neighbours. The score
/// is proper, so it rewards honest variances as well as close means. Covariances come from the spectrum on a torus, by one FFT.
/// </summary>
internal sealed class HoleScore
{
    /// <summary>The trials are summed in this many pieces, however many threads there are.</summary>
    private const int Pieces = 4;

    private readonly HoleTrial[] trials;
    private readonly Workers workers;
    private readonly int rows, columns;
    private readonly double stiffest;
    private readonly Circulant torus;
    private readonly PlaneFrequencies frequencies;
    private readonly double[][] slopes;
    private readonly Complex[] transformed;

    public HoleScore(RasterLayers raster, HoleTrial[] trials, Workers workers)
    {
        (this.trials, this.workers, stiffest) = (trials, workers, 0.01 / SparseFactors.LeastPivotRatio(2 * raster.Size));
        int widest = trials.Max(trial => Math.Max(
            trial.Cells.Max(cell => cell.Row) - trial.Cells.Min(cell => cell.Row),
            trial.Cells.Max(cell => cell.Column) - trial.Cells.Min(cell => cell.Column)));
        int side = (int)BitOperations.RoundUpToPowerOf2(
            (uint)Math.Max(2 * widest, Math.Min(256, 2 * Math.Max(raster.Rows, raster.Columns))));
        if (raster.Rows == 1 || raster.Columns == 1)
            side *= 8;
        (rows, columns, LeastKappa) = (raster.Rows == 1 ? 1 : side, raster.Columns == 1 ? 1 : side, 3.0 / side);
        (torus, frequencies, transformed) = (new([rows, columns]), new(rows, columns), new Complex[rows * columns]);
        slopes = [.. Enumerable.Range(0, Pieces).Select(_ => new double[torus.Size])];
        (Errors, Variances) = (new double[trials.Length], new double[trials.Length]);
    }

    /// <summary>Below this κ, the range is too long for the torus.</summary>
    public double LeastKappa { get; }

    /// <summary>Each trial's reading less its prediction, under the model last scored.</summary>
    public double[] Errors { get; }

    /// <summary>The variances of those predictions.</summary>
    public double[] Variances { get; }

    /// <summary>
    /// The score, without its constant, and its gradient. It is infinite if a covariance is singular, or if the field is so
    /// smooth that the factor of its precision would be lost in rounding.
    /// </summary>
    public (double Value, double[] Gradient) At(RasterForm form, double[] point)
    {
        const double Step = 1e-6;
        var model = form.Model(point);
        double[] spectrum = Spectrum(model), covariances = Transform(spectrum), gradient = new double[point.Length];
        if (model.Stencils.Any(stencil => (covariances[0] - model.Noise) * stencil.Diagonal() > stiffest))
            return (double.PositiveInfinity, gradient);
        workers.For(Pieces, piece => Predict(piece, form.HasSlope, covariances));
        double value = Errors.Zip(Variances, (error, variance) => Math.Log(variance) + (error * error / variance)).Average() / 2;
        if (!double.IsFinite(value))
            return (double.PositiveInfinity, gradient);

        for (int piece = 1; piece < Pieces; piece++)
            Loops.AddScaled(1, slopes[piece], slopes[0]);
        double[] byFrequency = Transform(slopes[0]);
        workers.For(point.Length, axis =>
        {
            double[] moved = Spectrum(form.Model([.. point[..axis], point[axis] + Step, .. point[(axis + 1)..]]));
            Loops.AddScaled(-1, spectrum, moved);
            gradient[axis] = Loops.Dot(moved, byFrequency) / (Step * trials.Length);
        });
        return (value, gradient);
    }

    private double[] Spectrum(RasterModel model)
    {
        var spectrum = GC.AllocateUninitializedArray<double>(torus.Size);
        Array.Fill(spectrum, model.Noise);
        foreach (var stencil in model.Stencils)
            stencil.AddDensity(frequencies, spectrum);
        return spectrum;
    }

    // The cosine transform is its own adjoint, so it also takes derivatives by lag to derivatives by frequency.
    private double[] Transform(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
            transformed[i] = values[i] / values.Length;
        torus.Transform(transformed, workers);
        return Array.ConvertAll(transformed, value => value.Real);
    }

    // With a = (−weights, 1) and b = (C⁻¹y, 0), a change dK moves the variance by aᵀ dK a and the error by −aᵀ dK b.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(int piece, bool hasSlope, double[] covariances)
    {
        int most = trials.Max(trial => trial.Cells.Length);
        double[] factor = new double[most * most], a = new double[most], b = new double[most], slope = slopes[piece];
        var lags = new int[most * most];
        Array.Clear(slope);
        for (int index = piece; index < trials.Length; index += Pieces)
        {
            var cells = trials[index].Cells;
            int size = cells.Length, last = size - 1;
            for (int j = 0; j < size; j++)
            {
                for (int i = j, at = j * (size + 1); i < size; i++, at++)
                {
                    lags[at] = (((cells[i].Row - cells[j].Row) & (rows - 1)) * columns)
                        + ((cells[i].Column - cells[j].Column) & (columns - 1));
                    factor[at] = covariances[lags[at]];
                }
            }

            Variances[index] = double.NaN;
            if (!DenseKernels.Default.TryCholesky(size, factor))
                return;
            (hasSlope ? trials[index].FromSlope : trials[index].FromLevel).CopyTo(b, 0);
            DenseKernels.Default.SolveLower(transpose: false, size, 1, factor, b);
            double sd = factor[(size * size) - 1], z = b[last];
            (Errors[index], Variances[index]) = (z * sd, sd * sd);
            Array.Clear(a);
            (a[last], b[last]) = (1, 0);
            DenseKernels.Default.SolveLower(transpose: true, size, 1, factor, a);
            DenseKernels.Default.SolveLower(transpose: true, size, 1, factor, b);

            // Here a is divided by sd, and b takes in the variance's share, so that the score moves by aᵀ dK b.
            for (int i = 0; i < size; i++)
                b[i] = ((1 - (z * z)) / 2 * a[i]) - (z * b[i]);
            for (int j = 0; j < size; j++)
            {
                slope[0] += a[j] * b[j];
                for (int i = j + 1, at = (j * size) + i; i < size; i++, at++)
                    slope[lags[at]] += (a[i] * b[j]) + (a[j] * b[i]);
            }
        }
    }
}
