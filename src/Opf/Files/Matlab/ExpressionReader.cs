namespace TwoLevelAdmm.Opf;

/// <summary>Evaluates expressions as it reads them, with MATLAB's precedence.</summary>
internal sealed class ExpressionReader(Scanner scanner, MatlabStruct variables, WorkBudget budget)
{
    private int _depth;

    /// <summary>Directly inside [ ] or { }, where a blank can end an element.</summary>
    private bool _inBrackets;

    /// <summary>What <c>end</c> stands for in the subscript being read.</summary>
    private int? _lastIndex;

    private enum Precedence
    {
        None,
        OrElse,
        AndAlso,
        Or,
        And,
        Comparison,
        Range,
        Sum,
        Product,
    }

    /// <summary>Whether a blank has just ended an element, so that a following bracket or quote starts the next.</summary>
    private bool ElementEnded => _inBrackets && scanner.AfterBlank;

    public MatlabValue Read() => ReadAbove(Precedence.None);

    /// <summary>Reads one or two subscripts and the closing parenthesis; ':' gives null.</summary>
    public List<MatlabMatrix?> ReadSubscripts(MatlabMatrix indexed)
    {
        var (outerBrackets, outerIndex) = (_inBrackets, _lastIndex);
        _inBrackets = false;
        List<MatlabMatrix?> subscripts = [];
        do
        {
            _lastIndex = subscripts.Count > 0 ? indexed.Columns : HasSecondSubscript() ? indexed.Rows : indexed.Count;
            subscripts.Add(scanner.Take(':') ? null : Read().AsMatrix());
        }
        while (subscripts.Count < 2 && scanner.Take(','));

        scanner.Expect(')');
        (_inBrackets, _lastIndex) = (outerBrackets, outerIndex);
        return subscripts;
    }

    private bool HasSecondSubscript()
    {
        var mark = scanner.Mark;
        scanner.SkipStatement();
        bool found = scanner.Current == ',';
        scanner.Mark = mark;
        return found;
    }

    private MatlabValue ReadAbove(Precedence floor)
    {
        var left = ReadSigned(isExponent: false);
        while (NextOperator() is var (symbol, precedence) && precedence > floor)
        {
            scanner.Advance(symbol.Length);
            var right = ReadAbove(precedence).AsMatrix();
            left = precedence == Precedence.Range ? ReadRange(left.AsMatrix().AsScalar(), right.AsScalar()) : Operators.Binary(symbol, left.AsMatrix(), right, budget);
        }

        return left;
    }

    private MatlabMatrix ReadRange(double first, double second) => scanner.Take(':')
        ? Operators.Range(first, second, ReadAbove(Precedence.Range).AsMatrix().AsScalar(), budget)
        : Operators.Range(first, 1, second, budget);

    private (string Symbol, Precedence Precedence) NextOperator() => (scanner.SkipBlanks(), scanner.Peek(1)) switch
    {
        // [a -b] has two elements, [a - b] and [a-b] have one.
        ('+' or '-', not (' ' or '\t')) when ElementEnded => ("", Precedence.None),
        ('+', _) => ("+", Precedence.Sum),
        ('-', _) => ("-", Precedence.Sum),
        ('*', _) => ("*", Precedence.Product),
        ('/', _) => ("/", Precedence.Product),
        ('.', '*') => (".*", Precedence.Product),
        ('.', '/') => ("./", Precedence.Product),
        (':', _) => (":", Precedence.Range),
        ('=', '=') => ("==", Precedence.Comparison),
        ('~' or '!', '=') => ("~=", Precedence.Comparison),
        ('<', '=') => ("<=", Precedence.Comparison),
        ('>', '=') => (">=", Precedence.Comparison),
        ('<', _) => ("<", Precedence.Comparison),
        ('>', _) => (">", Precedence.Comparison),
        ('&', '&') => ("&&", Precedence.AndAlso),
        ('|', '|') => ("||", Precedence.OrElse),
        ('&', _) => ("&", Precedence.And),
        ('|', _) => ("|", Precedence.Or),
        _ => ("", Precedence.None),
    };

    /// <summary>Powers bind tighter than signs and group from the left, yet an exponent may have a sign: -2^-2^3 is -((2^-2)^3).</summary>
    private MatlabValue ReadSigned(bool isExponent)
    {
        WorkBudget.CheckNesting(++_depth);
        MatlabValue value;
        if (scanner.SkipBlanks() is ('+' or '-' or '~' or '!') and int sign)
        {
            scanner.Advance();
            value = Operators.Unary(sign, ReadSigned(isExponent).AsMatrix(), budget);
        }
        else
        {
            value = isExponent ? ReadOperand() : ReadPowers();
        }

        _depth--;
        return value;
    }

    private MatlabValue ReadPowers()
    {
        var value = ReadOperand();
        while (true)
        {
            int dot = scanner.SkipBlanks() == '.' ? 1 : 0;
            int symbol = scanner.Peek(dot);
            if (symbol != '^' && (symbol != '\'' || ElementEnded))
            {
                return value;
            }

            scanner.Advance(dot + 1);
            value = symbol == '^'
                ? Operators.Binary(dot == 1 ? ".^" : "^", value.AsMatrix(), ReadSigned(isExponent: true).AsMatrix(), budget)
                : Operators.Transpose(value, budget);
        }
    }

    private MatlabValue ReadOperand()
    {
        switch (scanner.SkipBlanks())
        {
            case '[':
                return ReadBrackets(new MatrixBuilder(scanner, budget), ']');
            case '{':
                return ReadBrackets(new CellsBuilder(budget), '}');
            case '\'' or '"':
                return new MatlabText(scanner.ReadText());
            case '(':
                scanner.Advance();
                return ReadArguments() is [var inner] ? inner : throw new ContentException($"parentheses must hold one value.");
            default:
                return scanner.AtName ? ReadReference()
                    : scanner.TryReadNumber(out double number) ? MatlabMatrix.Scalar(number)
                    : throw scanner.Unexpected("a value");
        }
    }

    private MatlabValue ReadReference()
    {
        string name = scanner.ReadName();
        if (name == "end" && _lastIndex is int last)
        {
            return MatlabMatrix.Scalar(last);
        }

        if (variables.Find(name) is not { } value)
        {
            return Functions.Call(name, TakeParenthesis() ? ReadArguments() : [], budget);
        }

        while (scanner.Current == '.' && Scanner.IsLetter(scanner.Peek(1)))
        {
            scanner.Advance();
            string field = scanner.ReadName();
            value = (value as MatlabStruct)?.Find(field)
                ?? throw new ContentException($"'{ContentException.Excerpt(name)}' has no field '{ContentException.Excerpt(field)}'.");
            name = field;
        }

        return TakeParenthesis() ? new Slices(budget).Read(value.AsMatrix(), ReadSubscripts(value.AsMatrix())) : value;
    }

    private bool TakeParenthesis() => scanner.SkipBlanks() == '(' && !ElementEnded && scanner.Take('(');

    private List<MatlabValue> ReadArguments()
    {
        bool outer = _inBrackets;
        _inBrackets = false;
        List<MatlabValue> arguments = [];
        while (!scanner.Take(')'))
        {
            if (arguments.Count > 0 && !scanner.Take(','))
            {
                throw scanner.Unexpected("')'");
            }

            budget.Spend(WorkBudget.ObjectCost);
            arguments.Add(Read());
        }

        _inBrackets = outer;
        return arguments;
    }

    private MatlabValue ReadBrackets(IBracketContent content, char closer)
    {
        bool outer = _inBrackets;
        _inBrackets = true;
        int opened = scanner.Line, rowLine = opened;
        bool afterElement = false;
        scanner.Advance();
        while (scanner.SkipBlanks() is int c && c != closer)
        {
            if (c is ';' or '\n' or '\r')
            {
                _ = scanner.TakeLineEnd() || scanner.Take(';');
                content.EndRow(rowLine);
                (rowLine, afterElement) = (scanner.Line, false);
            }
            else if (c == Scanner.EndOfFile)
            {
                throw new ContentException($"the file ends inside the table that starts on line {opened}; it may be truncated.");
            }
            else if (c == ',' && afterElement)
            {
                scanner.Advance();
                afterElement = false;
            }
            else
            {
                ReadElements(content, closer, opened);
                afterElement = true;
            }
        }

        content.EndRow(rowLine);
        scanner.Advance();
        _inBrackets = outer;
        return content.Finish();
    }

    private void ReadElements(IBracketContent content, char closer, int opened)
    {
        if (content.TryAddNumbers())
        {
            return;
        }

        if (scanner.AtAssignment())
        {
            throw new ContentException($"a statement starts here, but the table that starts on line {opened} has no closing '{closer}'.");
        }

        content.Add(Read());
        if (scanner.SkipBlanks() != closer && !scanner.AtStatementEnd && !scanner.AfterBlank)
        {
            throw scanner.Unexpected($"a blank, ',', ';' or '{closer}' after the value");
        }
    }
}
