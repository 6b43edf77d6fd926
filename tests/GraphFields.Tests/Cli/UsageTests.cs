namespace GraphFields.Tests.Cli;

public class UsageTests : ToolFixture
{
    private const string Fill = "fill --graph absent.csv --data absent.csv";

    [Theory]
    [InlineData("", "Name a command")]
    [InlineData("fil", "\"fil\" is not a command")]
    [InlineData("forecast --graph g --data d", "--steps")]
    [InlineData("forecast --graph g --data d --steps 0", "a whole number from 1")]
    [InlineData("forecast --graph g --data d --steps 1 --wide --json", "Leave out one of the two")]
    [InlineData("anomalies --graph g --data d --threshold 0", "a number above 0")]
    [InlineData("fill --graph path:3", "--data")]
    [InlineData(Fill + " --colour red", "\"--colour\" is not a command or a flag")]
    [InlineData(Fill + " --likelihood whittle --equal-variance yes", "needs --equal-variance no")]
    [InlineData(Fill + " --likelihood whittle --model m.json", "Leave out --likelihood")]
    [InlineData(Fill + " --tolerance 0", "from 1e-6 to 1")]
    [InlineData(Fill + " --time daily", "Use independent or stationary or learned")]
    [InlineData(Fill + " --period 1", "a whole number from 2")]
    [InlineData(Fill + " --period 24 --model m.json", "--model holds the whole model")]
    [InlineData(Fill + " --operator wave", "Use symmetric or laplacian or adjacency")]
    [InlineData(Fill + " --density wave", "\"wave\" is not a density")]
    [InlineData(Fill + " --density arma --order 2", "two whole numbers")]
    [InlineData(Fill + " --density car --set kappa=1", "no parameter \"kappa\"")]
    [InlineData(Fill + " --set theta", "NAME=VALUE")]
    [InlineData(Fill + " --noise -1", "at least 0")]
    [InlineData(Fill + " --model m.json --density car", "--model holds the whole model")]
    [InlineData("evaluate --graph g --data d --steps 3", "--steps goes with --holdout future")]
    [InlineData("evaluate --graph g --data d --holdout loo --time learned", "Use --holdout points")]
    [InlineData("fit --graph g --data d --check --period 24", "--check works on independent rows")]
    [InlineData("place --graph g --data d --count 1 --time stationary", "place works on independent rows")]
    [InlineData("simulate --graph path:3 --seed 1", "There is no model")]
    [InlineData("simulate --graph path:3 --seed 1 --density matern --set nu=1", "needs a value for kappa")]
    [InlineData("simulate --graph path:3 --seed 1 --replicates 0", "a whole number from 1")]
    public void BadUsageIsFoundBeforeAnyFileIsRead(string line, string cause)
    {
        var (code, output, error) = Run(line);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(cause, error);
        Assert.Matches("^error: [^\n]+\n$", error);
    }

    [Theory]
    [InlineData("node,value\n0,1\n1,x\n", "--out @out.csv", "d.csv, line 3")]
    [InlineData("node,value\n0,4\n1,4\n2,4\n", "--out @out.csv", "do not vary")]
    [InlineData("node,value\n0,4\n", "--out @out.csv", "only one reading")]
    [InlineData("node,value\n0,4\n1,5\n", "--weights length", "no column \"length\"")]
    [InlineData("node,value\n0,x\n", "--out @absent/out.csv", "its folder does not exist")]
    [InlineData("node,value\n0,4\n1,5\n", "--out @d.csv", "would replace the input")]
    public void BadInputLeavesOneLineAndNoFile(string data, string flags, string cause)
    {
        Save("d.csv", data);

        var (code, output, error) = Run($"fill --graph path:3 --data @d.csv {flags}");

        Assert.Equal((1, ""), (code, output));
        Assert.Contains(cause, error);
        Assert.Matches("^error: [^\n]+\n$", error);
        Assert.Equal(["d.csv"], FileNames());
        Assert.Equal(data, File.ReadAllText(PathOf("d.csv")));
    }

    [Fact]
    public void EveryHelpHasAnExample()
    {
        string[] commands = Run("").Error.Split("command: ")[1].Split('.')[0].Split(", ");

        Assert.Contains("approximate", commands);
        Assert.All(commands, command => Assert.Contains($"Example:\n  graphfields {command} ", Succeed($"{command} --help")));
    }

    [Fact]
    public void TheVersionNamesTheKernels() =>
        Assert.Matches(@"^graphfields \d+\.\d+\.\d+, on .*(OpenBLAS|managed)", Succeed("--version"));
}
