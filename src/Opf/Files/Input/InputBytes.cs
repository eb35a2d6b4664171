using System.Buffers.Binary;
using System.IO.Compression;

namespace TwoLevelAdmm.Opf;

/// <summary>Brings a file into memory, within the size limit, and unpacks it if it is gzip.</summary>
internal static class InputBytes
{
    private const int SmallestBuffer = 256;

    /// <summary>Tables of numbers pack about tenfold. A larger stated size is checked before it is given memory.</summary>
    private const long PlausiblePacking = 32;

    private static ReadOnlySpan<byte> EndMark => "<complete>"u8;

    private static ReadOnlySpan<byte> GzippedEndMark =>
    [
        0x1F, 0x8B, 0x08, 0x00, 0x00, 0x00, 0x00, 0x00, 0x02, 0x03, 0xB3, 0x49, 0xCE, 0xCF, 0x2D,
        0xC8, 0x49, 0x2D, 0x49, 0xB5, 0x03, 0x00, 0xEA, 0xFA, 0x0A, 0xC6, 0x0A, 0x00, 0x00, 0x00,
    ];

    public static ArraySegment<byte> Read(Stream stream, int limit = InputLimits.Bytes)
    {
        try
        {
            long size = stream.CanSeek ? stream.Length - stream.Position : 0;
            var bytes = size <= limit ? ReadToEnd(stream, size, limit) : throw TooLarge();
            return bytes.AsSpan() is [0x1F, 0x8B, ..] ? Gunzip(bytes, limit) : bytes;
        }
        catch (IOException error)
        {
            throw new ContentException($"the file cannot be read: {error.Message}");
        }
    }

    public static ArraySegment<byte> ReadToEnd(Stream stream, long expectedSize, int limit)
    {
        // One spare byte lets the read that finds the end go by without growing the buffer.
        byte[] buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(Math.Max(expectedSize, SmallestBuffer), limit) + 1);
        int length = 0;
        while (stream.Read(buffer, length, buffer.Length - length) is > 0 and int read)
        {
            length += read;
            if (length > limit)
            {
                throw TooLarge();
            }

            if (length == buffer.Length)
            {
                Array.Resize(ref buffer, (int)Math.Min(4L * length, limit + 1L));
            }
        }

        return new(buffer, 0, length);
    }

    /// <summary>
    /// GZipStream takes a truncated file for a shorter one. So a second gzip member is appended: its text comes out
    /// last only if everything before it was whole.
    /// </summary>
    private static ArraySegment<byte> Gunzip(ReadOnlySpan<byte> packed, int limit)
    {
        long statedSize = packed.Length < sizeof(uint) ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(packed[^sizeof(uint)..]);
        byte[] marked = new byte[packed.Length + GzippedEndMark.Length];
        packed.CopyTo(marked);
        GzippedEndMark.CopyTo(marked.AsSpan(packed.Length));
        try
        {
            limit += EndMark.Length;
            long size = statedSize <= PlausiblePacking * packed.Length ? statedSize + EndMark.Length : UnpackedSize(marked, limit);
            using var gzip = new GZipStream(new MemoryStream(marked), CompressionMode.Decompress);
            var bytes = ReadToEnd(gzip, size, limit);
            return bytes.AsSpan().EndsWith(EndMark) ? bytes[..^EndMark.Length] : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new ContentException($"the gzip data is truncated or damaged.");
        }
    }

    /// <summary>Unpacks without keeping anything, so that refusing a huge file costs no memory.</summary>
    private static long UnpackedSize(byte[] packed, int limit)
    {
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] discarded = new byte[ushort.MaxValue];
        long size = 0;
        while (gzip.Read(discarded) is > 0 and int read)
        {
            size = size + read <= limit ? size + read : throw TooLarge();
        }

        return size;
    }

    private static ContentException TooLarge() => new($"the content is larger than the limit of {InputLimits.Bytes >> 30} GiB, which also holds after decompression.");
}
