using System.Text;

namespace TwoLevelAdmm.Opf;

/// <summary>A cursor in the UTF-8 text of a case file. It knows blanks, comments, line endings, names and literals.</summary>
internal sealed class Scanner(ArraySegment<byte> source)
{
    public const int EndOfFile = -1;

    private readonly byte[] _bytes = source.Array!;
    private readonly int _start = source.Offset;
    private readonly int _end = source.Offset + source.Count;
    private int _position = source.Offset;
    private int _blankEnd = -1;

    public int Line { get; private set; } = 1;

    public int Current => _position < _end ? _bytes[_position] : EndOfFile;

    /// <summary>Whether <see cref="SkipBlanks"/> passed something to get here. Inside brackets that separates elements.</summary>
    public bool AfterBlank => _position == _blankEnd;

    public bool AtName => IsLetter(Current);

    public bool AtStatementEnd => Current is ';' or ',' or '\n' or '\r' or EndOfFile;

    public ReadOnlySpan<byte> Rest => _bytes.AsSpan(_position, _end - _position);

    /// <summary>The cursor's state, to come back to after looking ahead.</summary>
    public (int Position, int Line, int BlankEnd) Mark
    {
        get => (_position, Line, _blankEnd);
        set => (_position, Line, _blankEnd) = value;
    }

    public static bool IsLetter(int c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z');

    public static bool IsNamePart(int c) => IsLetter(c) || c is (>= '0' and <= '9') or '_';

    public int Peek(int ahead) => _position + ahead < _end ? _bytes[_position + ahead] : EndOfFile;

    public void Advance(int count = 1) => _position += count;

    /// <summary>Passes blanks, comments and continued lines, but no other line ending. Returns what follows.</summary>
    public int SkipBlanks()
    {
        while (true)
        {
            switch (Current)
            {
                case ' ' or '\t' or '\f':
                    _position++;
                    break;
                case 0xC2 when Peek(1) == 0xA0:
                    // A no-break space, as in a table pasted from a web page.
                    _position += 2;
                    break;
                case '%' or '#':
                    SkipComment();
                    break;
                case '.' when Peek(1) == '.' && Peek(2) == '.':
                    _position += RestOfLine().Length;
                    TakeLineEnd();
                    break;
                case int other:
                    return other;
            }

            _blankEnd = _position;
        }
    }

    /// <summary>Whether what follows looks like <c>mpc.gen =</c>.</summary>
    public bool AtAssignment()
    {
        int ahead = 0;
        while (IsNamePart(Peek(ahead)) || Peek(ahead) == '.')
        {
            ahead++;
        }

        return AtName && Rest[ahead..].TrimStart(" \t"u8) is [(byte)'=', not (byte)'=', ..];
    }

    public bool TakeLineEnd()
    {
        if (Current is not ('\n' or '\r'))
        {
            return false;
        }

        _position += Current == '\r' && Peek(1) == '\n' ? 2 : 1;
        Line++;
        return true;
    }

    public bool Take(char symbol)
    {
        bool found = SkipBlanks() == symbol;
        _position += found ? 1 : 0;
        return found;
    }

    public void Expect(char symbol)
    {
        if (!Take(symbol))
        {
            throw Unexpected($"'{symbol}'");
        }
    }

    public string ReadName()
    {
        if (!IsLetter(SkipBlanks()))
        {
            throw Unexpected("a name");
        }

        int first = _position;
        while (IsNamePart(Current))
        {
            _position++;
        }

        return Encoding.UTF8.GetString(_bytes, first, _position - first);
    }

    public bool TryReadNumber(out double value)
    {
        int first = _position;
        _position = NumberSyntax.Read(_bytes.AsSpan(0, _end), first, out value);
        return _position > first;
    }

    /// <inheritdoc cref="NumberSyntax.ReadRun"/>
    public int ReadNumbers(Span<double> values) => NumberSyntax.ReadRun(_bytes.AsSpan(0, _end), ref _position, values);

    /// <summary>Reads quoted text, in which a doubled quote stands for one.</summary>
    public string ReadText()
    {
        byte quote = _bytes[_position++];
        int first = _position;
        while (Current != quote || Peek(1) == quote)
        {
            if (Current is '\n' or '\r' or EndOfFile)
            {
                throw new ContentException($"the quoted text is not closed on its line.");
            }

            _position += Current == quote ? 2 : 1;
        }

        string text = Encoding.UTF8.GetString(_bytes, first, _position++ - first);
        return quote == '"' ? text.Replace("\"\"", "\"", StringComparison.Ordinal) : text.Replace("''", "'", StringComparison.Ordinal);
    }

    /// <summary>Passes text without running it, up to the end of the statement or subscript that it is in.</summary>
    public void SkipStatement()
    {
        int depth = 0;
        for (int previous = ' '; SkipBlanks() is not EndOfFile and int c && (depth > 0 || !(AtStatementEnd || c == ')')); previous = c)
        {
            bool transposes = !AfterBlank && (IsNamePart(previous) || previous is ')' or ']' or '}' or '.' or '\'');
            if (c == '"' || (c == '\'' && !transposes))
            {
                ReadText();
            }
            else if (!TakeLineEnd())
            {
                depth += c is '(' or '[' or '{' ? 1 : c is ')' or ']' or '}' ? -1 : 0;
                _position++;
            }
        }
    }

    public ContentException Unexpected(string expected)
    {
        const int QuotedBytes = 200;
        var rest = RestOfLine();
        string found = Current == EndOfFile ? "the end of the file; it may be truncated"
            : rest.IsEmpty ? "the end of the line"
            : $"\"{ContentException.Excerpt(Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, QuotedBytes)]))}\"";
        return new($"expected {expected}, but found {found}.");
    }

    private ReadOnlySpan<byte> RestOfLine() => Rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int length ? Rest[..length] : Rest;

    /// <summary>Passes a comment up to its line ending. Block marks count only alone on a line, and blocks nest.</summary>
    private void SkipComment()
    {
        int opened = Line, depth = 0;
        do
        {
            var line = RestOfLine();
            if (line.Trim(" \t"u8) is [(byte)'%' or (byte)'#', var mark] && (depth > 0 || StartsLine()))
            {
                depth += mark == '{' ? 1 : mark == '}' ? -1 : 0;
            }

            _position += line.Length;
        }
        while (depth > 0 && TakeLineEnd());

        if (depth > 0)
        {
            throw new ContentException($"the block comment that starts here is not closed.", opened);
        }
    }

    private bool StartsLine() => _bytes.AsSpan(_start, _position - _start).TrimEnd(" \t"u8) is [] or [.., (byte)'\n' or (byte)'\r'];
}
