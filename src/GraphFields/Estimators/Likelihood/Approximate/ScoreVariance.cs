using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The middle of the sandwich, under the fitted model. With R = √F(W), a draw of the readings is x = M R z, and the quadratic
/// forms xᵀG_i x have the covariances 2 tr(G_i K G_j K) = 2 E (R G_i x)ᵀ(R G_j x). The mean's DᵀQx have (R Q D)ᵀ(R Q D).
/// </summary>
internal sealed class ScoreVariance
{
    private const int Seed = 0x5A2D;

    /// <summary>Beyond this many different masks, a sample of them stands for all.</summary>
    private const int MaxGroups = 16;

    /// <summary>The probes' readings in all. The variances are then good to about a percent.</summary>
    private const double EnoughSites = 200_000;

    private readonly ChebyshevMatrix matrix;
    private readonly double[][] root;

    public ScoreVariance(SpectralLikelihood likelihood, double[] full, DensitySlopes slopes)
    {
        var (data, workers) = (likelihood.Data, likelihood.Statistics.Workers);
        matrix = likelihood.Statistics.Operator.Chebyshev;
        double[] series = DensityGrid.Series(slopes.Values, Math.Sqrt);
        int length = series.Length;
        for (double tail = 0, allowed = 1e-3 * Math.Sqrt(slopes.Values.Min()); length > 1
            && (tail += Math.Abs(series[length - 1])) < allowed;)
            length--;
        root = [series[..length]];

        int axes = slopes.Count, terms = data.Design.Count;
        Scores = Array.ConvertAll(slopes.OfRepeats(data.Repeats), information => 2 * information);
        Mean = new double[terms * terms];
        var groups = Choose(data);
        foreach (var (index, weight) in groups)
        {
            var group = data.Groups[index];
            var forms = likelihood.Forms(index, full, slopes);
            int[] unread = Unread(group.Mask.Vertices);
            int panels = (int)Math.Ceiling(Math.Min(EnoughSites / Panel.Width / group.Total.Length, 64) / groups.Count);
            var parts = new double[axes == 0 ? 0 : panels][];
            matrix.ForPanels(parts.Length, workers, (job, x, spare, inner) =>
            {
                x.FillWithSigns(new NormalStream(Seed + index, job).Uniform);
                parts[job] = Probe(forms, axes, unread, x, spare, inner);
            });
            foreach (double[] part in parts)
                TensorPrimitives.MultiplyAdd(part, 2 * weight / (panels * Panel.Width), Scores, Scores);
            TensorPrimitives.MultiplyAdd(OfMean(forms, group, terms, unread, workers), weight, Mean, Mean);
        }
    }

    /// <summary>The covariance of the gradient of −2 log L.</summary>
    public double[] Scores { get; }

    /// <summary>The covariance of DᵀQx.</summary>
    public double[] Mean { get; }

    /// <summary>Groups, and the number of rows that each stands for. A sample is spread evenly over the readings.</summary>
    private static List<(int Index, double Weight)> Choose(FitData data)
    {
        List<(int, double)> chosen = [];
        double share = data.Coverage.Sites / MaxGroups, passed = share / 2;
        for (int index = 0; index < data.Groups.Length; index++)
        {
            var (sites, rows) = (data.Groups[index].Total.Length, data.Groups[index].RowCount);
            double hits = Math.Floor((passed + ((double)sites * rows)) / share) - Math.Floor(passed / share);
            passed += (double)sites * rows;
            if (data.Groups.Length <= MaxGroups || hits > 0)
                chosen.Add((index, data.Groups.Length <= MaxGroups ? rows : hits * share / sites));
        }

        return chosen;
    }

    private static void Clear(Panel x, int[] rows)
    {
        var all = x.Rows;
        foreach (int row in rows)
            all[row] = default;
    }

    private int[] Unread(int[] read)
    {
        var unread = new int[matrix.Size - read.Length];
        for (int vertex = 0, passed = 0; vertex < matrix.Size; vertex++)
        {
            if (passed < read.Length && read[passed] == vertex)
                passed++;
            else
                unread[vertex - passed] = vertex;
        }

        return unread;
    }

    private double[] Probe(ScoreForms forms, int axes, int[] unread, Panel x, Panel spare, Workers workers)
    {
        var otherSpare = new Panel(x.Size);
        matrix.Apply(root, x, spare, otherSpare, workers);
        Clear(x, unread);
        var images = new Panel[axes];
        var products = new double[axes * axes];
        for (int i = 0; i < axes; i++)
        {
            images[i] = i == axes - 1 ? x : x.Copy();
            forms.MultiplyScore(i, images[i], spare, otherSpare, workers);
            Clear(images[i], unread);
            matrix.Apply(root, images[i], spare, otherSpare, workers);
            for (int j = 0; j <= i; j++)
                products[i + (j * axes)] = products[j + (i * axes)] = TensorPrimitives.Dot<double>(
                    images[i].Values, images[j].Values);
        }

        return products;
    }

    private double[] OfMean(ScoreForms forms, RowGroup group, int terms, int[] unread, Workers workers)
    {
        var products = new double[terms * terms];
        if (terms == 0)
            return products;
        int sites = group.Total.Length;
        Panel spare = new(matrix.Size), otherSpare = new(matrix.Size);
        var images = new Panel[Panel.Holding(terms)];
        for (int j = 0; j < terms; j++)
            (images[j / Panel.Width] ??= new(matrix.Size))
                .Scatter(j % Panel.Width, group.Mask.Vertices, group.Columns.AsSpan(j * sites, sites));
        foreach (var image in images)
        {
            forms.MultiplyWeight(image, spare, otherSpare, workers);
            Clear(image, unread);
            matrix.Apply(root, image, spare, otherSpare, workers);
        }

        for (int at = 0; at < products.Length; at++)
        {
            var (j, i) = Math.DivRem(at, terms);
            for (int row = 0; row < matrix.Size; row++)
                products[at] += images[i / Panel.Width][row, i % Panel.Width] * images[j / Panel.Width][row, j % Panel.Width];
        }

        return products;
    }
}
