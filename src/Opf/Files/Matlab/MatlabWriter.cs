using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>Writes values as statements that MATLAB, Octave and <see cref="CaseScript"/> all read alike. No text can become code.</summary>
internal sealed class MatlabWriter(TextWriter writer)
{
    /// <summary>MATLAB's longest name.</summary>
    private const int NameLength = 63;

    private static readonly string[] Keywords =
    [
        "break", "case", "catch", "classdef", "continue", "do", "else", "elseif", "end", "endfor", "endfunction", "endif", "endswitch", "endwhile",
        "for", "function", "global", "if", "otherwise", "parfor", "persistent", "return", "spmd", "switch", "try", "until", "unwind_protect", "while",
    ];

    /// <summary>The nearest valid function name that does not hide one which the written file calls.</summary>
    public static string FunctionName(string wanted)
    {
        string name = string.Concat(wanted.Select(c => Scanner.IsNamePart(c) ? c : '_'));
        bool taken = Keywords.Contains(name) || name is "char" or "zeros" or "struct" or "Inf" or "NaN";
        name = IsName(name) && !taken ? name : "case_" + name;
        return name[..Math.Min(name.Length, NameLength)];
    }

    public void Line(string code = "")
    {
        writer.Write(code);
        writer.Write('\n');
    }

    /// <summary>The blank after the sign keeps a lone brace from opening a block comment.</summary>
    public void Comment(string text) => Line("% " + string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)));

    /// <summary>Assigns a field, or says in a comment why the language cannot hold it.</summary>
    public void Field(string owner, string name, MatlabValue value)
    {
        string path = $"{owner}.{name}";
        if (IsName(name) && value is MatlabStruct { IsEmpty: false } fields)
        {
            foreach (string field in fields.Names)
            {
                Field(path, field, fields.Find(field)!);
            }
        }
        else if ((IsName(name) ? Unwritable(value) : "a field with an invalid name") is { } kind)
        {
            Comment($"{path} is left out: this file cannot hold {kind}.");
        }
        else
        {
            writer.Write($"{path} = ");
            Write(value, rowPerLine: true);
            Line(";");
        }
    }

    private static bool IsName(string name) => name.Length > 0 && Scanner.IsLetter(name[0]) && name.All(c => Scanner.IsNamePart(c));

    private static string? Unwritable(MatlabValue value) => value switch
    {
        MatlabOpaque => value.Kind,
        MatlabStruct { IsEmpty: false } => "a struct inside a cell array",
        MatlabCells cells => cells.Items.Select(Unwritable).FirstOrDefault(kind => kind is not null),
        _ => null,
    };

    private void Write(MatlabValue value, bool rowPerLine)
    {
        switch (value)
        {
            case MatlabText text:
                Write(text.Text);
                break;
            case MatlabMatrix { IsScalar: true } scalar:
                Write(scalar.Data[0]);
                break;
            case MatlabMatrix { IsEmpty: true } empty:
                writer.Write(empty is { Rows: 0, Columns: 0 } ? "[]" : FormattableString.Invariant($"zeros({empty.Rows}, {empty.Columns})"));
                break;
            case MatlabMatrix matrix:
                WriteGrid("[]", matrix.Rows, matrix.Columns, rowPerLine, k => Write(matrix.Data[k]));
                break;
            case MatlabCells cells:
                WriteGrid("{}", cells.IsEmpty ? 0 : cells.Rows, cells.Columns, rowPerLine, k => Write(cells.Items[k], rowPerLine: false));
                break;
            default:
                writer.Write("struct()");
                break;
        }
    }

    private void WriteGrid(string brackets, int rows, int columns, bool rowPerLine, Action<int> writeElement)
    {
        string rowBreak = rowPerLine && rows > 0 ? "\n" : "";
        writer.Write(brackets[0]);
        for (int row = 0; row < rows; row++)
        {
            writer.Write(rowBreak);
            for (int column = 0; column < columns; column++)
            {
                writer.Write(rowPerLine ? '\t' : ' ');
                writeElement((row * columns) + column);
            }

            writer.Write(';');
        }

        writer.Write(rowBreak);
        writer.Write(brackets[1]);
    }

    /// <summary>Writes the shortest digits that read back as the same number.</summary>
    private void Write(double number)
    {
        if (double.IsInfinity(number))
        {
            writer.Write(number > 0 ? "Inf" : "-Inf");
            return;
        }

        Span<char> digits = stackalloc char[32];
        number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
    }

    /// <summary>Quoted text cannot hold a line break, so control characters are joined in as <c>char(10)</c> and so on.</summary>
    private void Write(string text)
    {
        bool joined = text.AsSpan().ContainsAnyInRange('\0', '\x1F');
        writer.Write(joined ? "['" : "'");
        foreach (char c in text)
        {
            if (c < ' ')
            {
                writer.Write(FormattableString.Invariant($"' char({(int)c}) '"));
            }
            else if (c == '\'')
            {
                writer.Write("''");
            }
            else
            {
                writer.Write(c);
            }
        }

        writer.Write(joined ? "']" : "'");
    }
}
