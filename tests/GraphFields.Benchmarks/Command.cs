using System.Diagnostics;

namespace GraphFields.Benchmarks;

/// <summary>What one run of a whole process took, and what it printed.</summary>
internal sealed record Run(double Seconds, double PeakGibibytes, string Output)
{
    /// <summary>The output of a peer's program, which prints only numbers.</summary>
    public double[] Numbers => Array.ConvertAll(Output.Trim().Split(' '), word => double.Parse(word, provider: null));
}

/// <summary>A program with its arguments and any changes to its environment.</summary>
internal sealed record Command(string[] Words, params (string Name, string Value)[] Environment)
{
    /// <summary>Runs it under GNU time, which knows a process's peak memory after it has ended.</summary>
    public Run Run()
    {
        var start = new ProcessStartInfo("/usr/bin/time", ["-f", "%M", .. Words])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
            start.Environment[name] = value;

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{string.Join(' ', Words)} failed:\n{output}{errors.Result}");
        return new(seconds, long.Parse(errors.Result.TrimEnd().Split('\n')[^1], provider: null) / (double)(1 << 20), output);
    }
}
