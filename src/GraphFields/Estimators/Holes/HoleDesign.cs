using System.Runtime.InteropServices;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Chooses the readings that a model must predict. Most lie under copies of the real gaps, as deep in them as the real gaps'
/// cells lie, and in the parts of the raster that have the gaps, since a real field is rougher in some parts than in others.
/// The rest are scattered, which ties the model down at the distances that the gaps do not test.
/// </summary>
internal sealed class HoleDesign(RasterLayers raster, int seed, CancellationToken cancellation)
{
    /// <summary>Every score kriges each trial afresh, so their number stops growing with the raster.</summary>
    private const int UsualTrials = 4000, MostTrials = 12_000;

    private const int Folds = 24, Depths = 8, FewestInLayer = 8;

    /// <summary>At most this share of the trials lie as deep in holes as the real gaps do. The rest are scattered.</summary>
    private const double ShareInHoles = 0.8;

    private readonly Random random = new NormalStream(seed, 0).Uniform;
    private readonly int budget = (int)Math.Min(Math.Clamp(raster.Count / 8, UsualTrials, MostTrials), 3L * raster.Count);

    /// <summary>The trials in holes like the real ones, and the scattered ones.</summary>
    public (HoleTrial[] InHoles, HoleTrial[] Scattered) Choose()
    {
        int[] order = Sample(
            [.. Enumerable.Range(0, raster.LayerCount).Where(at => raster.CountIn(at) >= FewestInLayer)], Folds);
        List<(HoleFold Fold, int Cell)> candidates = [], scattered = [];
        List<double> turns = [];
        var wanted = new double[Depths];
        foreach (double[] layer in order.Select(raster.Layer))
        {
            int share = (budget / order.Length) + 1;
            void Offer(List<(HoleFold, int)> pool, HoleFold fold, List<int> cells, int count)
            {
                cancellation.ThrowIfCancellationRequested();
                if (fold.KeptCount > Math.Max(4, fold.Hidden.Count / 16))
                    pool.AddRange(Sample(cells, count).Select(cell => (fold, cell)));
            }

            List<int> read = [], gaps = [];
            for (int cell = 0; cell < layer.Length; cell++)
                (double.IsNaN(layer[cell]) ? gaps : read).Add(cell);
            var whole = new HoleFold(raster, layer, _ => false);
            Offer(scattered, whole, read, share / 2);
            foreach (double kept in (double[])[0.5, 0.125])
            {
                var thinned = new HoleFold(raster, layer, _ => random.NextDouble() > kept);
                Offer(scattered, thinned, thinned.Hidden, share / 4);
            }

            if (gaps.Count == 0)
                continue;
            gaps.ForEach(cell => wanted[whole.Depth(cell)]++);

            // Where readings are sparse, one left out alone is already as deep in a hole as the gaps are.
            Offer(candidates, whole, read, gaps.Count > read.Count ? share : 0);
            for (int i = 0; i < Folds / order.Length; i++)
            {
                bool[] covered = GapCopies.Cover(raster.Rows, raster.Columns, gaps, random);
                var fold = new HoleFold(raster, layer, cell => covered[cell]);
                Offer(candidates, fold, fold.Hidden, budget / 2);
            }

            turns.AddRange(candidates[turns.Count..].Select(candidate => Turn(whole, candidate.Cell)));
        }

        var inHoles = MatchDepths(
            [.. candidates.Index().OrderBy(pair => turns[pair.Index]).Select(pair => pair.Item)], wanted);
        return (Trials(inHoles), Trials(Sample(scattered, budget - inHoles.Count)));
    }

    // An exponential waiting time: taking the earliest samples cells in proportion to the share of gaps around them.
    private double Turn(HoleFold whole, int cell)
    {
        var (kept, all) = whole.Around(cell, Math.Max(8, Math.Max(raster.Rows, raster.Columns) / 16));
        return -Math.Log(1 - random.NextDouble()) * all / (all - kept + 0.5);
    }

    private HoleTrial[] Trials(IReadOnlyList<(HoleFold Fold, int Cell)> targets)
    {
        var trials = new HoleTrial[targets.Count];
        new Workers(Environment.ProcessorCount, cancellation)
            .For(trials.Length, i => trials[i] = targets[i].Fold.Trial(targets[i].Cell));
        return trials;
    }

    // What a depth cannot supply is taken from the next shallower one.
    private List<(HoleFold Fold, int Cell)> MatchDepths((HoleFold Fold, int Cell)[] candidates, double[] wanted)
    {
        var byDepth = candidates.ToLookup(candidate => candidate.Fold.Depth(candidate.Cell));
        List<(HoleFold, int)> chosen = [];
        for (int depth = Depths - 1; depth >= 0 && candidates.Length > 0; depth--)
            chosen.AddRange(
                byDepth[depth].Take((int)(ShareInHoles * budget * wanted[depth..].Sum() / wanted.Sum()) - chosen.Count));
        return chosen;
    }

    /// <summary>Up to so many of the items, in random order. It reorders the list.</summary>
    private T[] Sample<T>(List<T> items, int count)
    {
        count = Math.Min(count, items.Count);
        for (int i = 0; i < count; i++)
        {
            int other = random.Next(i, items.Count);
            (items[i], items[other]) = (items[other], items[i]);
        }

        return CollectionsMarshal.AsSpan(items)[..count].ToArray();
    }
}
