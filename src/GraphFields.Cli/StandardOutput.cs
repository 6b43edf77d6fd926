using Microsoft.Win32.SafeHandles;

namespace GraphFields.Cli;

/// <summary>Standard output, with failures that name it. The console's own stream writes on into a closed pipe.</summary>
internal sealed class StandardOutput : Stream
{
    private const int BrokenPipe = 32;

    private readonly Stream console = Console.OpenStandardOutput();
    private FileStream? pipe;
    private bool isStarted;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            console.Write(isStarted && TryPipe(buffer) ? buffer[1..] : buffer);
            isStarted = true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            string cause = failure.HResult == BrokenPipe ? "its reader closed the pipe" : failure.Message.TrimEnd('.');
            throw new IOException($"standard output cannot be written: {cause}.", failure);
        }
    }

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // One byte shows whether the pipe is closed. The rest go through the console's stream, which alone can wait for a full pipe
    // that does not block.
    private bool TryPipe(ReadOnlySpan<byte> buffer)
    {
        if (OperatingSystem.IsWindows() || buffer.IsEmpty)
            return false;
        pipe ??= new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (pipe.CanSeek)
            return false;
        try
        {
            pipe.Write(buffer[..1]);
            return true;
        }
        catch (IOException failure) when (failure.HResult != BrokenPipe)
        {
            return false;
        }
    }
}
