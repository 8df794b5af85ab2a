using MipKit.Support;

namespace MipKit.Cli.Terminal;

/// <summary>
/// Standard output or error. A write to a pipe that nobody reads would outlast a signal, so this waits for room
/// instead, and once the command is interrupted it drops what there is no room for.
/// </summary>
internal sealed class InterruptibleStream(Stream console, int descriptor, CancellationToken interruption) : Stream
{
    /// <summary>Linux's PIPE_BUF: a pipe that has any room takes so much without waiting.</summary>
    private const int MostBytesAtOnce = 4096;
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    /// <summary>Some of the output was dropped.</summary>
    public bool IsCutShort { get; private set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty && !IsCutShort)
        {
            if (Posix.WaitForRoom(descriptor, Patience))
            {
                int count = Math.Min(buffer.Length, MostBytesAtOnce);
                console.Write(buffer[..count]);
                buffer = buffer[count..];
            }
            else
            {
                IsCutShort = interruption.IsCancellationRequested;
            }
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
