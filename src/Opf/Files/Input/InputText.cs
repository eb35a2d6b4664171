using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace TwoLevelAdmm.Opf;

/// <summary>Finds a text file's encoding from its content.</summary>
internal static class InputText
{
    private const int WesternCodePage = 1252;

    /// <summary>How much of a file is searched for the zero bytes that give away UTF-16 or binary data.</summary>
    private const int SampleBytes = 512;

    /// <summary>The text as UTF-8 without a byte-order mark. UTF-8 input is not copied.</summary>
    public static ArraySegment<byte> ToUtf8(ArraySegment<byte> bytes)
    {
        if (WideEncodingOf(bytes) is { } encoding)
        {
            bytes = Encoding.Convert(encoding, Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count);
        }

        while (bytes.AsSpan() is [0xEF, 0xBB, 0xBF, ..])
        {
            bytes = bytes[3..];
        }

        if (bytes.AsSpan() is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            throw new ContentException($"this is a zip archive or a spreadsheet. Unpack it, or save it as plain text.");
        }

        if (Sample(bytes).Contains((byte)0))
        {
            throw new ContentException($"this is not a text file: it holds NUL bytes.");
        }

        // DOS editors end a file with Ctrl-Z.
        bytes = bytes.AsSpan() is [.., 0x1A] ? bytes[..^1] : bytes;
        if (bytes.AsSpan().IndexOfAnyExcept(" \t\r\n"u8) < 0)
        {
            throw new ContentException($"the file is empty.");
        }

        return Utf8.IsValid(bytes) ? bytes : FromWestern(bytes);
    }

    /// <summary>The lines of a text, numbered from 1, whichever way they end.</summary>
    public static IEnumerable<(int Number, string Text)> Lines(ArraySegment<byte> utf8, int longest)
    {
        for (int line = 1; utf8.Count > 0; line++)
        {
            int length = utf8.AsSpan().IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? end : utf8.Count;
            if (length > longest && Encoding.UTF8.GetCharCount(utf8[..length]) > longest)
            {
                throw new ContentException($"the line is longer than the limit of {longest:N0} characters.", line);
            }

            yield return (line, Encoding.UTF8.GetString(utf8[..length]));
            utf8 = utf8[Math.Min(utf8.Count, length + (utf8.AsSpan(length).StartsWith("\r\n"u8) ? 2 : 1))..];
        }
    }

    /// <summary>Takes each byte that is not UTF-8 as Windows-1252, which also serves a file that was edited in both.</summary>
    private static ArraySegment<byte> FromWestern(ReadOnlySpan<byte> bytes)
    {
        // At three bytes a character, a longer text might not fit in an array.
        if (bytes.Length > InputLimits.Bytes / 2)
        {
            throw new ContentException($"a file of more than {InputLimits.Bytes >> 21} MiB must be saved as UTF-8 or UTF-16.");
        }

        byte[] allBytes = [.. Enumerable.Range(0, byte.MaxValue + 1).Select(code => (byte)code)];
        string western = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!.GetString(allBytes);
        var utf8 = new MemoryStream(bytes.Length);
        Span<byte> encoded = stackalloc byte[4];
        while (bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and int ascii)
        {
            bool valid = Rune.DecodeFromUtf8(bytes[ascii..], out var rune, out int length) == OperationStatus.Done;
            utf8.Write(bytes[..ascii]);
            utf8.Write(encoded[..(valid ? rune : new Rune(western[bytes[ascii]])).EncodeToUtf8(encoded)]);
            bytes = bytes[(ascii + (valid ? length : 1))..];
        }

        utf8.Write(bytes);
        return new(utf8.GetBuffer(), 0, (int)utf8.Length);
    }

    private static ReadOnlySpan<byte> Sample(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, SampleBytes)];

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => UnmarkedUtf16(Sample(bytes)),
    };

    /// <summary>Text that is mostly ASCII has, as UTF-16, a zero in every other byte.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> sample)
    {
        int littleEndian = 0, bigEndian = 0;
        for (int k = 1; k < sample.Length; k += 2)
        {
            littleEndian += sample[k] == 0 && sample[k - 1] != 0 ? 1 : 0;
            bigEndian += sample[k] != 0 && sample[k - 1] == 0 ? 1 : 0;
        }

        int half = sample.Length / 4;
        return littleEndian > half ? Encoding.Unicode : bigEndian > half ? Encoding.BigEndianUnicode : null;
    }
}
