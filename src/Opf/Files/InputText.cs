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
        if (EncodingOf(bytes) is { } encoding)
        {
            // At three bytes a character, a longer text might not fit in an array.
            bytes = bytes.Count <= InputLimits.Bytes / 2
                ? Encoding.Convert(encoding, Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count)
                : throw new ContentException($"a file of more than {InputLimits.Bytes >> 21} MiB must be saved as UTF-8.");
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
            throw new ContentException($"this is binary data of an unknown kind, not text.");
        }

        // DOS editors end a file with Ctrl-Z.
        bytes = bytes.AsSpan() is [.., 0x1A] ? bytes[..^1] : bytes;
        return bytes.AsSpan().IndexOfAnyExcept(" \t\r\n"u8) >= 0 ? bytes : throw new ContentException($"the file is empty.");
    }

    private static ReadOnlySpan<byte> Sample(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, SampleBytes)];

    private static Encoding? EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => null,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when Sample(bytes).Contains((byte)0) => UnmarkedUtf16(Sample(bytes)),
        _ => Utf8.IsValid(bytes) ? null : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage),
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
