// The simulation in Espinasse, Gamboa and Loubes, "Parametric estimation for Gaussian fields indexed by graphs": a field with
// the density (1 − θx)⁻² on a long chain of rhombuses, seen on a ball of 724 vertices. The argument is the number of draws.
using GraphFields;

const double Theta = 0.5;
int draws = args.Length > 0 ? int.Parse(args[0], provider: null) : 2000;

// The ball lies 100 hops from the chain's ends, which no correlation reaches, so the chain is as good as infinite.
var chain = FieldGraph.RhombusChain(250);
var ball = chain.Ball(centre: 501, radius: 271);
int m = ball.Count;

// J = ½∫(∂f/f)² dμ, with W = A/3.
var measure = chain.SpectralMeasure(ball, new SpectralOptions { Operator = GraphOperator.Adjacency });
double information = measure.Integrate(x => Math.Pow(2 * x / (1 - (Theta * x)), 2)).Value / 2;
Console.WriteLine($"m = {m}, boundary = {chain.BoundarySize(ball)}, J = {information:F4}");

var field = GraphField.Create(chain, [new SpectralComponent(SpectralDensity.Sar(Theta)) { Operator = GraphOperator.Adjacency }]);
var samples = field.Samples(seed: 1, draws);
var options = new FitOptions
{
    Densities = [DensityFamily.Sar],
    FixedParameters = new Dictionary<string, double> { ["scale"] = 1 },
    Operator = GraphOperator.Adjacency,
    EqualVariance = false,
    NoiseVariance = 0,
    Intercept = false,
};

Console.WriteLine($"\n√(mJ)(θ̂ − θ) over {draws} simulated draws, which should be standard normal:");
Console.WriteLine("likelihood    mean    s.d.   95% intervals that hold θ");
foreach (var likelihood in (Likelihood[])[Likelihood.Unbiased, Likelihood.Whittle, Likelihood.Szego, Likelihood.Exact])
{
    ParameterEstimate[] estimates = [.. samples.AsParallel().AsOrdered().Select(draw =>
        chain.Fit(ball.ToDictionary(v => v, v => draw[v]), options with { Likelihood = likelihood })
            .Parameters["theta"])];
    double[] errors = Array.ConvertAll(estimates, estimate => Math.Sqrt(m * information) * (estimate.Value - Theta));
    double mean = errors.Average(), deviation = Math.Sqrt(errors.Sum(error => Math.Pow(error - mean, 2)) / (draws - 1));
    int covered = estimates.Count(estimate => Math.Abs(estimate.Value - Theta) <= 1.96 * estimate.StandardError);
    Console.WriteLine($"{likelihood,-10} {mean,7:F3} {deviation,7:F3}   {100.0 * covered / draws:F1}%");
}
