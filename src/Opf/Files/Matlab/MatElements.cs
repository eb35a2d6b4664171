using System.Buffers.Binary;
using System.Text;

namespace TwoLevelAdmm.Opf;

/// <summary>The data types of a level 5 MAT-file.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Array = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <summary>A cursor over a series of tagged elements in a MAT-file.</summary>
internal sealed class MatElements(ArraySegment<byte> bytes, bool bigEndian)
{
    /// <summary>The size of a tag, to which data is also padded.</summary>
    public const int TagBytes = 8;

    public int BytesLeft => bytes.Count;

    public static ContentException Damaged() => new($"the MAT-file is truncated or damaged.");

    public MatElement Next()
    {
        if (bytes.Count < TagBytes)
        {
            throw Damaged();
        }

        // An element of up to four bytes shares the tag, and has its size in the upper half of the first word.
        uint first = Word(0);
        bool small = first > ushort.MaxValue;
        var type = (MatType)(first & ushort.MaxValue);
        long start = small ? sizeof(uint) : TagBytes, size = small ? first >> 16 : Word(sizeof(uint));
        if (start + size > (small ? TagBytes : bytes.Count))
        {
            throw Damaged();
        }

        var element = new MatElement(type, bytes.Slice((int)start, (int)size), bigEndian);
        long padding = type == MatType.Compressed ? 0 : -(start + size) & (TagBytes - 1);
        bytes = bytes[(int)Math.Min(start + size + padding, bytes.Count)..];
        return element;
    }

    private uint Word(int offset) => bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(offset)) : BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(offset));
}

/// <summary>One element of a MAT-file: numbers, text, or further elements.</summary>
internal readonly struct MatElement(MatType type, ArraySegment<byte> data, bool bigEndian)
{
    public MatType Type => type;

    public ArraySegment<byte> Data => data;

    /// <summary>How many numbers it holds.</summary>
    public int Count => data.Count / Width;

    private int Width => type switch
    {
        MatType.Int8 or MatType.UInt8 => 1,
        MatType.Int16 or MatType.UInt16 => 2,
        MatType.Int32 or MatType.UInt32 or MatType.Single => 4,
        MatType.Int64 or MatType.UInt64 or MatType.Double => 8,
        _ => throw MatElements.Damaged(),
    };

    public MatElements Children() => type == MatType.Array ? new(data, bigEndian) : throw MatElements.Damaged();

    public double Number(int index)
    {
        int width = Width;
        var bytes = index < Count ? data.AsSpan(index * width, width) : throw MatElements.Damaged();
        ulong bits = 0;
        for (int k = 0; k < width; k++)
        {
            bits = (bits << 8) | bytes[bigEndian ? k : width - 1 - k];
        }

        return type switch
        {
            MatType.Double => BitConverter.UInt64BitsToDouble(bits),
            MatType.Single => BitConverter.UInt32BitsToSingle((uint)bits),
            MatType.Int8 => (sbyte)bits,
            MatType.Int16 => (short)bits,
            MatType.Int32 => (int)bits,
            MatType.Int64 => (long)bits,
            _ => (double)bits,
        };
    }

    public string Text() => type switch
    {
        MatType.Int8 or MatType.UInt8 or MatType.Utf8 => Encoding.UTF8.GetString(data),
        MatType.UInt16 or MatType.Utf16 => (bigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(data),
        MatType.Utf32 => new UTF32Encoding(bigEndian, byteOrderMark: false).GetString(data),
        _ => throw MatElements.Damaged(),
    };
}
