using System.Diagnostics;
using GraphFields.Cli;
using GraphFields.Tests.IO;

namespace GraphFields.Tests.Cli;

/// <summary>What only a real process shows: signals, pipes and devices.</summary>
public class ProcessTests : ToolFixture
{
    private const string Simulate = "simulate --graph path:1000 --density car --set theta=0.5 --seed 1";

    [UnixFact]
    public async Task CtrlCLeavesOneLineAndTheEarlierFile()
    {
        Save("out.csv", "earlier");
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var tool = Start($"{Simulate} --replicates 100000 --out @out.csv", deadline.Token);

        // The model is announced after the destination's check, so a second file from then on is the one being written.
        await tool.StandardError.ReadLineAsync(deadline.Token);
        while (FileNames().Length < 2)
            await Task.Delay(10, deadline.Token);
        using var kill = Process.Start("sh", ["-c", $"kill -INT {tool.Id}"]);
        await tool.WaitForExitAsync(deadline.Token);

        Assert.Equal((130, "Cancelled.\n"), (tool.ExitCode, await tool.StandardError.ReadToEndAsync(deadline.Token)));
        Assert.Equal(["out.csv"], FileNames());
        Assert.Equal("earlier", File.ReadAllText(PathOf("out.csv")));
    }

    [UnixFact]
    public async Task AClosedPipeEndsTheWorkWithOneLine()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        foreach (string destination in (string[])["", "--out /dev/stdout"])
        {
            using var tool = Start($"{Simulate} --replicates 100000 {destination}", deadline.Token);
            string? header = await tool.StandardOutput.ReadLineAsync(deadline.Token);
            tool.StandardOutput.Close();
            await tool.WaitForExitAsync(deadline.Token);

            Assert.Equal(("time,node,value", 1), (header, tool.ExitCode));
            Assert.Matches("^model: .+\nerror: .+ cannot be written: .*pipe.*\n$",
                await tool.StandardError.ReadToEndAsync(deadline.Token));
        }
    }

    [UnixFact]
    public async Task AFullDiskOrAMemoryCapLeavesOneLineAndTheEarlierFile()
    {
        const string Large = $"{Simulate} --replicates 2000";
        (string Shell, string Line, string Cause)[] cases =
        [
            ("exec >/dev/full", Large, "standard output cannot be written: No space"),
            (":", $"{Large} --out /dev/full", "cannot be written: No space"),

            // The runtime's protected code pages are a file too, which the limit would refuse.
            ("ulimit -f 100; export DOTNET_EnableWriteXorExecute=0", $"{Large} --out @out.csv", "larger than a file may be"),
            ("export DOTNET_GCHeapHardLimit=4000000", $"{Simulate.Replace("path:1000", "lattice:3000x3000")} --out @out.csv",
                "memory"),
        ];
        Save("out.csv", "earlier");
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        foreach (var (shell, line, cause) in cases.Where(each => OperatingSystem.IsLinux() || !each.Cause.Contains("space")))
        {
            using var tool = Start(line, deadline.Token, shell);
            await tool.WaitForExitAsync(deadline.Token);

            Assert.Matches($"^(model: .+\n)?error: .*{cause}.*\n$", await tool.StandardError.ReadToEndAsync(deadline.Token));
            Assert.Equal(1, tool.ExitCode);
            Assert.Equal(["out.csv"], FileNames());
            Assert.Equal("earlier", File.ReadAllText(PathOf("out.csv")));
        }
    }

    [UnixFact]
    public async Task NoOutputDependsOnTheLocaleOrTheThreads()
    {
        const string Model = "--density matern --set nu=2 --operator symmetric --equal-variance no";
        Succeed($"simulate --graph lattice:70x70 {Model} --set kappa=0.3 --noise 0.2 --seed 1 --out @d.csv");
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        async Task<string> Output(string shell)
        {
            using var tool = Start($"fill --graph lattice:70x70 --data @d.csv {Model} --json", deadline.Token, shell);
            return await tool.StandardOutput.ReadToEndAsync(deadline.Token);
        }

        string alone = await Output("export DOTNET_PROCESSOR_COUNT=1 LC_ALL=C");

        Assert.Contains("\"estimates\"", alone);
        Assert.Equal(alone, await Output("export DOTNET_PROCESSOR_COUNT=5 LC_ALL=tr_TR.UTF-8 TZ=Asia/Kathmandu"));
    }

    [UnixFact]
    public async Task AGraphCanComeThroughAPipe()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var tool = Start("inspect --graph /dev/stdin", deadline.Token);

        await tool.StandardInput.WriteAsync("a,b\nb,c\nc,d\n");
        tool.StandardInput.Close();

        Assert.Matches(@"nodes +4\nedges +3\n", await tool.StandardOutput.ReadToEndAsync(deadline.Token));
    }

    private Process Start(string line, CancellationToken deadline, string shell = ":")
    {
        // A test run in the background inherits an ignored SIGINT, which GNU env can undo.
        string[] reset = OperatingSystem.IsLinux() ? ["--default-signal=INT"] : [];
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var process = Process.Start(
            new ProcessStartInfo(
                "env", [.. reset, "sh", "-c", shell + "; exec \"$@\"", "sh", host, typeof(Tool).Assembly.Location,
                    .. Arguments(line)])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        deadline.Register(process.Kill);
        return process;
    }
}
