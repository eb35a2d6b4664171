using System.IO.Compression;
using System.Text;

namespace TwoLevelAdmm.Opf;

/// <summary>Reads the variables of a level 5 MAT-file, which is what <c>save -v6</c> and <c>save -v7</c> write.</summary>
internal sealed class MatFile
{
    private const int HeaderBytes = 128;
    private const int ComplexFlag = 0x800;
    private const string SaveAgain = "Load it in MATLAB or Octave and save it again with save('case.mat', 'mpc', '-v7').";

    private readonly WorkBudget _budget;
    private readonly bool _bigEndian;
    private int _unpackedBytes;

    private MatFile(int size, bool bigEndian) => (_budget, _bigEndian) = (new(size), bigEndian);

    private enum ArrayClass
    {
        Cell = 1,
        Struct = 2,
        Text = 4,
        Sparse = 5,
        FirstNumeric = 6,
        LastNumeric = 15,
        Opaque = 17,
    }

    /// <summary>Whether the bytes are saved variables, in a format that can be read or not.</summary>
    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes.StartsWith("MATLAB "u8) || OtherFormat(bytes) is not null || HasHeader(bytes);

    public static MatlabStruct Read(ArraySegment<byte> bytes)
    {
        if (OtherFormat(bytes) is { } format)
        {
            throw new ContentException($"this is {format}, which is not supported. {SaveAgain}");
        }

        var file = HasHeader(bytes) ? new MatFile(bytes.Count, bigEndian: bytes[HeaderBytes - 1] == 'I') : throw MatElements.Damaged();
        var variables = new MatlabStruct();
        for (var elements = new MatElements(bytes[HeaderBytes..], file._bigEndian); elements.BytesLeft > 0;)
        {
            var element = elements.Next();
            var value = file.ReadArray(element.Type == MatType.Compressed ? file.Unpack(element) : element, depth: 0, out string name);
            variables.Set(name, value);
        }

        return variables;
    }

    /// <summary>The header ends with the version, 0x0100, and the letters MI, both in the file's byte order.</summary>
    private static bool HasHeader(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= HeaderBytes && bytes[..HeaderBytes] is [.., 0, 1, (byte)'I', (byte)'M'] or [.., 1, 0, (byte)'M', (byte)'I'];

    private static string? OtherFormat(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("MATLAB 7.3"u8) || bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] ? "a version 7.3 (HDF5) MAT-file"
        : bytes.StartsWith("# Created by Octave"u8) || bytes.StartsWith("Octave-1-"u8) ? "Octave's own save format"
        : null;

    private MatElement Unpack(MatElement packed)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(packed.Data.Array!, packed.Data.Offset, packed.Data.Count), CompressionMode.Decompress);
            var bytes = InputBytes.ReadToEnd(stream, packed.Data.Count, InputLimits.Bytes - _unpackedBytes);
            _unpackedBytes += bytes.Count;
            _budget.Allow(bytes.Count);
            return new MatElements(bytes, _bigEndian).Next();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw MatElements.Damaged();
        }
    }

    private MatlabValue ReadArray(MatElement element, int depth, out string name)
    {
        WorkBudget.CheckNesting(depth);
        _budget.Spend(WorkBudget.ObjectCost);
        var parts = element.Children();
        if (parts.BytesLeft == 0)
        {
            name = "";
            return new MatlabMatrix(0, 0, []);
        }

        int flags = (int)parts.Next().Number(0);
        var kind = (ArrayClass)(flags & byte.MaxValue);
        if (kind == ArrayClass.Opaque)
        {
            name = parts.Next().Text();
            return new MatlabOpaque("an object");
        }

        var size = parts.Next();
        name = parts.Next().Text();
        int rows = (int)size.Number(0), columns = (int)size.Number(1);
        WorkBudget.CheckShape(rows, columns);
        return kind switch
        {
            _ when rows < 0 || columns < 0 => throw MatElements.Damaged(),
            _ when size.Count > 2 => new MatlabOpaque("an array of more than two dimensions"),
            ArrayClass.Text => rows == 0 || columns == 0 ? new MatlabText("") : ReadText(parts.Next().Text(), rows, columns),
            ArrayClass.Cell => ReadCells(parts, rows, columns, depth),
            _ when rows == 0 || columns == 0 => new MatlabMatrix(0, 0, []),
            ArrayClass.Struct => rows == 1 && columns == 1 ? ReadStruct(parts, depth) : new MatlabOpaque("a struct array"),
            ArrayClass.Sparse => new MatlabOpaque("a sparse matrix"),
            >= ArrayClass.FirstNumeric and <= ArrayClass.LastNumeric =>
                (flags & ComplexFlag) == 0 ? ReadNumbers(parts.Next(), rows, columns) : new MatlabOpaque("a complex matrix"),
            _ => new MatlabOpaque("an object"),
        };
    }

    private MatlabMatrix ReadNumbers(MatElement numbers, int rows, int columns)
    {
        var matrix = numbers.Count == (long)rows * columns ? _budget.NewMatrix(rows, columns) : throw MatElements.Damaged();
        for (int k = 0; k < matrix.Count; k++)
        {
            matrix.Linear(k) = numbers.Number(k);
        }

        return matrix;
    }

    /// <summary>Several rows of text are stored by columns, and become a column of cells, less their padding.</summary>
    private MatlabValue ReadText(string text, int rows, int columns)
    {
        if (rows == 1)
        {
            return new MatlabText(text);
        }

        if (text.Length != (long)rows * columns)
        {
            return new MatlabOpaque("a character matrix in an unknown encoding");
        }

        _budget.Spend((long)WorkBudget.ObjectCost * rows);
        var lines = new MatlabValue[rows];
        for (int row = 0; row < rows; row++)
        {
            lines[row] = new MatlabText(string.Concat(Enumerable.Range(0, columns).Select(column => text[(column * rows) + row])).TrimEnd(' '));
        }

        return new MatlabCells(rows, 1, lines);
    }

    private MatlabCells ReadCells(MatElements parts, int rows, int columns, int depth)
    {
        var items = (long)rows * columns <= parts.BytesLeft / MatElements.TagBytes ? new MatlabValue[rows * columns] : throw MatElements.Damaged();
        for (int k = 0; k < items.Length; k++)
        {
            items[(k % rows * columns) + (k / rows)] = ReadArray(parts.Next(), depth + 1, out _);
        }

        return new(rows, columns, items);
    }

    private MatlabStruct ReadStruct(MatElements parts, int depth)
    {
        _budget.Spend(WorkBudget.StructCost);
        int nameBytes = (int)parts.Next().Number(0);
        var fields = new MatlabStruct();
        for (var names = parts.Next().Data; names.Count > 0; names = names[nameBytes..])
        {
            var name = nameBytes > 0 && nameBytes <= names.Count ? names.AsSpan(0, nameBytes) : throw MatElements.Damaged();
            name = name.IndexOf((byte)0) is >= 0 and int length ? name[..length] : name;
            fields.Set(Encoding.UTF8.GetString(name), ReadArray(parts.Next(), depth + 1, out _));
        }

        return fields;
    }
}
