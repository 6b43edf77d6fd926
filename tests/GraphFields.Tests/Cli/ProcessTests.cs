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
    public async Task AClosedPipeIsNoError()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        foreach (string destination in (string[])["", "--out /dev/stdout"])
        {
            using var tool = Start($"{Simulate} --replicates 50 {destination}", deadline.Token);
            string? header = await tool.StandardOutput.ReadLineAsync(deadline.Token);
            tool.StandardOutput.Close();
            await tool.WaitForExitAsync(deadline.Token);

            Assert.Equal(("time,node,value", 0), (header, tool.ExitCode));
            Assert.Matches("^model: [^\n\r]+\n$", await tool.StandardError.ReadToEndAsync(deadline.Token));
        }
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

    private Process Start(string line, CancellationToken deadline)
    {
        // A test run in the background inherits an ignored SIGINT, which GNU env can undo.
        string[] reset = OperatingSystem.IsLinux() ? ["--default-signal=INT"] : [];
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var process = Process.Start(
            new ProcessStartInfo("env", [.. reset, host, typeof(Tool).Assembly.Location, .. Arguments(line)])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        deadline.Register(process.Kill);
        return process;
    }
}
