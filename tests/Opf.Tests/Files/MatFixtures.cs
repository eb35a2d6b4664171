using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace TwoLevelAdmm.Opf.Tests.Files;

/// <summary>MAT-files of the three-bus case.</summary>
internal static class MatFixtures
{
    private const int HeaderBytes = 128, TagBytes = 8;

    /// <summary>Saved by Octave with -v7, after adding a sparse <c>mpc.notes.weights</c> and <c>mpc.notes.year = int16(-2020)</c>.</summary>
    public static byte[] Version7 => Convert.FromBase64String("""
        TUFUTEFCIDUuMCBNQVQtZmlsZSwgd3JpdHRlbiBieSBPY3RhdmUgNy4zLjAsIDIwMjYtMTItMjAgMDE6NDY6MzcgVVRDICAgICAgICAgICAgICAgICAgICAg
        ICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgIAABSU0PAAAA/gEAAHicpVU9SwNBEH351IQYFFJYWFgEbEUsrMwGBLVQCyWgFnrGM0mRD3JRUZsU
        /gQbrfwBYm+XVlDwL9iLxM7Cwt3c7N7dmkvk8mCYm9mdndl3s7tpANMJIM71OJcwlxCXGNkhJRFUG0Xuj4KRT0w+M5tWpV5DUBwZlrlRyAePP7UCxwqUzOC1
        9/I3jVqxPFL+Yt1qBc9/ah3UjKoZNL5Wb5mjMJjmMg+nf6Lw6x8bU7xpFihuyRUXHxKXIL+NXSbiyyH/+AiXCS1+SRro5uiD2WqZ9Djzjqt5NHuFxjeZl4Us
        2Yuafxgyfvl8/Fo9Otr7rK/us87drcCX0q8vAl3SH0qf9PCZE3y/wZ9vcW8k4eX7XhUm80qeh2GHeefvdMju9N/PLvNqfbxC/nUtf7bXRxjQR2Jfeh+9/dmX
        /F9OP11lHlffL69ztr4hnp9IPyu/p5x2QatvVOg8EH/ts46sk+weD/cYzMMYvDw0nERM00MgzxkUT3YdefLr5yijbP1/yTvCfe7d90aaihp0P8Xhvp+AFJc9
        /KCJCoooj7TOFuawBoOvZf57nZi2jjhX27yeY8ziYdbZ12HoP++2Dfe73eZyblZK5Vbwm//CNJqBg2HXL5iV9Yu6w/D2m9wTXH7A2WfKZYfpW/TlpMri9L/+
        TiUxmK8IX3HmG/gFC+uT2Q==
        """);

    /// <summary>The same with its one variable unpacked, which is all that sets version 6 apart.</summary>
    public static byte[] Version6
    {
        get
        {
            var file = new MemoryStream();
            file.Write(Version7.AsSpan(0, HeaderBytes));
            using var packed = new ZLibStream(new MemoryStream(Version7[(HeaderBytes + TagBytes)..]), CompressionMode.Decompress);
            packed.CopyTo(file);
            return file.ToArray();
        }
    }

    /// <summary>A big-endian file of separate matrices. As in MATLAB's own files, small whole numbers are stored as bytes.</summary>
    public static byte[] BigEndian(params (string Name, MatlabMatrix Matrix)[] variables) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(HeaderBytes - 4)), 1, 0, .. "MI"u8,
        .. variables.SelectMany(variable => Matrix(variable.Name, variable.Matrix)),
    ];

    private static byte[] Matrix(string name, MatlabMatrix matrix)
    {
        const int DoubleClass = 6;
        double[] values = [.. Enumerable.Range(0, matrix.Count).Select(k => matrix[k % matrix.Rows, k / matrix.Rows])];
        byte[] data = values.All(value => (byte)value == value)
            ? Element(MatType.UInt8, [.. values.Select(value => (byte)value)])
            : Element(MatType.Double, [.. values.Select(BitConverter.DoubleToInt64Bits).SelectMany(bits => Words((int)(bits >> 32), (int)bits))]);
        return Element(
            MatType.Array,
            [.. Element(MatType.UInt32, Words(DoubleClass, 0)), .. Element(MatType.Int32, Words(matrix.Rows, matrix.Columns)), .. Element(MatType.Int8, Encoding.ASCII.GetBytes(name)), .. data]);
    }

    private static byte[] Element(MatType type, byte[] data) => [.. Words((int)type, data.Length), .. data, .. new byte[-data.Length & (TagBytes - 1)]];

    private static byte[] Words(int first, int second)
    {
        byte[] bytes = new byte[TagBytes];
        BinaryPrimitives.WriteInt32BigEndian(bytes, first);
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(sizeof(int)), second);
        return bytes;
    }
}
