namespace Modeling;

/// <summary>Reads a seekable stream from its start at its own pace, so that several threads can each go over it.</summary>
internal sealed class StreamView(Stream shared) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        lock (shared)
        {
            shared.Position = Position;
            var read = shared.Read(buffer, offset, count);
            Position += read;
            return read;
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
