namespace TwoLevelAdmm.Opf;

/// <summary>Runs the statements of a case file: assignments and <c>if</c> blocks. Anything else is refused.</summary>
internal sealed class CaseScript
{
    private readonly Scanner _scanner;
    private readonly WorkBudget _budget;
    private readonly ExpressionReader _expressions;
    private readonly Func<string, int, ContentException?>? _refusal;
    private bool _returned;

    private CaseScript(ArraySegment<byte> utf8, Func<string, int, ContentException?>? refusal)
    {
        _refusal = refusal;
        _scanner = new(utf8);
        _budget = new(utf8.Count);
        _expressions = new(_scanner, Variables, _budget);
    }

    public MatlabStruct Variables { get; } = new();

    /// <summary>The names that the function line returns; none if the file has no such line.</summary>
    public List<string> Outputs { get; private set; } = [];

    /// <param name="utf8">The file's text.</param>
    /// <param name="refusal">What to report, given a field's name and line, in place of a fault in the field's assignment.</param>
    public static CaseScript Run(ArraySegment<byte> utf8, Func<string, int, ContentException?>? refusal = null)
    {
        var script = new CaseScript(utf8, refusal);
        try
        {
            script.RunFile();
            return script;
        }
        catch (ContentException error) when (error.Line == 0)
        {
            throw new ContentException($"{error.Message}", script._scanner.Line);
        }
    }

    private void RunFile()
    {
        string? closer = RunBlock(active: true, depth: 0);
        if (closer == "function" && Variables.IsEmpty)
        {
            ReadFunctionLine();
            closer = RunBlock(active: true, depth: 0);
            if (closer is "end" or "endfunction")
            {
                closer = NextStatement() ? throw _scanner.Unexpected("nothing after the function's end") : null;
            }
        }

        if (closer is not null)
        {
            throw Misplaced(closer);
        }
    }

    private static ContentException Misplaced(string keyword) =>
        keyword == "function" ? new($"a case file may hold one function, which starts on its first line of code.") : new($"'{keyword}' has no matching 'if'.");

    private void ReadFunctionLine()
    {
        Outputs = _scanner.Take('[') ? ReadNameList() : [_scanner.ReadName()];
        _scanner.Expect('=');

        // MATLAB goes by the file's name, so this one is often stale, and need not even be valid.
        _scanner.SkipStatement();
    }

    /// <summary>Runs statements, or passes them if not <paramref name="active"/>. Returns the keyword that ends them, or null at the file's end.</summary>
    private string? RunBlock(bool active, int depth)
    {
        WorkBudget.CheckNesting(depth);
        while (NextStatement())
        {
            bool runs = active && !_returned;
            string? word = _scanner.AtName ? _scanner.ReadName() : null;
            switch (word)
            {
                case "end" or "endif" or "endfunction" or "else" or "elseif" or "function":
                    return word;
                case "for" or "parfor" or "while" or "do" or "switch" or "try" or "unwind_protect":
                    throw new ContentException($"'{word}' is not supported in a case file. Run the file in MATLAB or Octave, and write it out with savecase.");
                case "if":
                    RunIf(runs, depth);
                    break;
                case var _ when !runs:
                    _scanner.SkipStatement();
                    break;
                case "return":
                    _returned = true;
                    break;
                case "define_constants":
                    DefineConstants();
                    break;
                case null:
                    AssignConstants();
                    break;
                default:
                    Assign(word);
                    break;
            }

            _scanner.SkipBlanks();
            if (!_scanner.AtStatementEnd)
            {
                throw _scanner.Unexpected("the end of the statement");
            }
        }

        return null;
    }

    private bool NextStatement()
    {
        while (_scanner.Take(';') || _scanner.Take(',') || _scanner.TakeLineEnd())
        {
        }

        return _scanner.Current != Scanner.EndOfFile;
    }

    private void RunIf(bool active, int depth)
    {
        int opened = _scanner.Line;
        string? keyword = "if";
        while (keyword is "if" or "elseif" or "else")
        {
            bool isLast = keyword == "else";
            bool taken = active && (isLast || Operators.Holds(_expressions.Read().AsMatrix(), _budget));
            if (!active && !isLast)
            {
                _scanner.SkipStatement();
            }

            keyword = RunBlock(taken, depth + 1) ?? throw new ContentException($"this 'if' has no 'end'; the file may be truncated.", opened);
            active &= !taken;
            if (isLast)
            {
                break;
            }
        }

        if (keyword is not ("end" or "endif"))
        {
            throw Misplaced(keyword);
        }
    }

    private void DefineConstants()
    {
        foreach (var (name, value) in ColumnNames.All)
        {
            _budget.Spend(WorkBudget.ObjectCost);
            Store(Variables, name, MatlabMatrix.Scalar(value), _scanner.Line);
        }
    }

    /// <summary>Runs <c>[A, B, ...] = idx_bus</c>, which binds by position.</summary>
    private void AssignConstants()
    {
        var names = _scanner.Take('[') ? ReadNameList() : throw _scanner.Unexpected("a statement of a MATPOWER case file");
        _scanner.Expect('=');
        string function = _scanner.ReadName();
        var constants = ColumnNames.Of(function)
            ?? throw new ContentException($"'{ContentException.Excerpt(function)}' cannot be called here: only idx_bus, idx_brch, idx_gen, idx_cost and idx_ct return several values.");
        if (names.Count > constants.Length)
        {
            throw new ContentException($"{function} returns {constants.Length} values, not {names.Count}.");
        }

        if (_scanner.Take('('))
        {
            _scanner.Expect(')');
        }

        for (int k = 0; k < names.Count; k++)
        {
            Store(Variables, names[k], MatlabMatrix.Scalar(constants[k].Value), _scanner.Line);
        }
    }

    private List<string> ReadNameList()
    {
        List<string> names = [];
        while (!_scanner.Take(']'))
        {
            _budget.Spend(WorkBudget.ObjectCost);
            names.Add(_scanner.Take('~') ? "~" : _scanner.ReadName());
            _scanner.Take(',');
        }

        return names;
    }

    private void Assign(string name)
    {
        int line = _scanner.Line, depth = 0;
        var owner = Variables;
        while (_scanner.Take('.'))
        {
            WorkBudget.CheckNesting(++depth);
            if (owner.Find(name) is not { IsEmpty: false } inner)
            {
                _budget.Spend(WorkBudget.StructCost);
                inner = Store(owner, name, new MatlabStruct(), line);
            }

            owner = inner as MatlabStruct ?? throw new ContentException($"'{ContentException.Excerpt(name)}' is {inner.Kind}, and has no fields.");
            name = _scanner.ReadName();
        }

        try
        {
            if (_scanner.SkipBlanks() == '(' && AssignsSlice())
            {
                AssignSlice(owner, name, line);
            }
            else if (_scanner.Take('='))
            {
                Store(owner, name, _expressions.Read(), line);
            }
            else
            {
                throw _scanner.Unexpected($"'=' after '{ContentException.Excerpt(name)}' (a MATPOWER case file holds assignments, and calls nothing)");
            }
        }
        catch (ContentException) when (depth == 1 && _refusal?.Invoke(name, line) is { } refusal)
        {
            // That the table is not supported matters more than the call, often sparse(), that would build it.
            throw refusal;
        }
    }

    /// <summary>Tells <c>x(1) = 2</c> from a call such as <c>disp(1)</c>.</summary>
    private bool AssignsSlice()
    {
        var mark = _scanner.Mark;
        _scanner.Advance();
        do
        {
            _scanner.SkipStatement();
        }
        while (_scanner.Take(','));

        bool assigns = _scanner.Take(')') && _scanner.Take('=');
        _scanner.Mark = mark;
        return assigns;
    }

    private void AssignSlice(MatlabStruct owner, string name, int line)
    {
        var target = (owner.Find(name) ?? Store(owner, name, new MatlabMatrix(0, 0, []), line)).AsMatrix();
        _scanner.Expect('(');
        var subscripts = _expressions.ReadSubscripts(target);
        _scanner.Expect('=');
        bool isLiteral = _scanner.SkipBlanks() == '[';
        var value = _expressions.Read().AsMatrix();
        if (isLiteral && value is { Rows: 0, Columns: 0 })
        {
            Store(owner, name, new Slices(_budget).Without(target, subscripts), line);
        }
        else
        {
            // Rows that were appended have no line of their own, and are reported at the latest change.
            new Slices(_budget).Assign(target, subscripts, value);
            target.Line = line;
        }
    }

    private MatlabValue Store(MatlabStruct owner, string name, MatlabValue value, int line)
    {
        var held = _budget.Hold(value);
        held.Line = line;
        owner.Set(name, held);
        return held;
    }
}
