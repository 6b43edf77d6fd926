using System.Diagnostics;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class OutputFileTests : ScratchFolder
{
    [Fact]
    public void AFileAppearsOnlyOnceItIsWhole()
    {
        var output = OutputFile.Prepare(PathOf("out.csv"));
        Assert.Empty(FileNames());

        output.Write(writer =>
        {
            writer.WriteLine("é");
            writer.Flush();
            Assert.False(File.Exists(PathOf("out.csv")));
        });

        Assert.Equal(["out.csv"], FileNames());
        Assert.Equal("é\n"u8.ToArray(), File.ReadAllBytes(PathOf("out.csv")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnEarlierFileSurvivesAFailureOrACancellation(bool cancels)
    {
        using var source = new CancellationTokenSource();
        var output = OutputFile.Prepare(Save("out.csv", "earlier"));
        void Write(TextWriter writer)
        {
            writer.Write(new string('x', 200_000));
            if (!cancels)
                throw new GraphFieldsException("It failed.");
            source.Cancel();
            Assert.Equal(["out.csv"], FileNames());
        }

        Assert.Throws(
            cancels ? typeof(OperationCanceledException) : typeof(GraphFieldsException), () => output.Write(Write, source.Token));

        Assert.Equal(["out.csv"], FileNames());
        Assert.Equal("earlier", File.ReadAllText(PathOf("out.csv")));
    }

    [Theory]
    [InlineData("absent/out.csv", "its folder does not exist")]
    [InlineData(".", "this is a folder")]
    [InlineData("./in.csv", "would replace the input")]
    public void ABadPathIsRefusedAtOnce(string name, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<GraphFieldsException>(() => OutputFile.Prepare(PathOf(name), Save("in.csv", "x"))).Message);

    [UnixFact]
    public void AnInputIsRecognisedThroughLinks()
    {
        string input = Save("in.csv", "x");
        File.CreateSymbolicLink(PathOf("alias.csv"), "in.csv");
        Directory.CreateSymbolicLink(PathOf("here"), Folder);

        Assert.All(
            [(PathOf("alias.csv"), input), (input, PathOf("alias.csv")),
                (PathOf("here/in.csv"), Path.GetRelativePath(".", input))],
            pair => Assert.Contains(
                "would replace", Assert.Throws<GraphFieldsException>(() => OutputFile.Prepare(pair.Item1, pair.Item2)).Message));
    }

    [UnixFact]
    public void ALinkIsWrittenThrough()
    {
        File.CreateSymbolicLink(PathOf("latest.csv"), Save("real.csv", "earlier"));

        OutputFile.Prepare(PathOf("latest.csv")).Write(writer => writer.Write("new"));

        Assert.Equal("new", File.ReadAllText(PathOf("real.csv")));
        Assert.NotNull(new FileInfo(PathOf("latest.csv")).LinkTarget);
    }

    [UnixFact]
    public async Task ANamedPipeIsWrittenAndNotReplaced()
    {
        using (var mkfifo = Process.Start("mkfifo", [PathOf("pipe")]))
            await mkfifo.WaitForExitAsync();
        var received = Task.Run(() =>
        {
            using var reader = new StreamReader(
                new FileStream(PathOf("pipe"), FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return reader.ReadToEnd();
        });

        OutputFile.Prepare(PathOf("pipe")).Write(writer => writer.Write("through"));

        Assert.Equal("through", await received.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal(0, new FileInfo(PathOf("pipe")).Length);
    }
}
