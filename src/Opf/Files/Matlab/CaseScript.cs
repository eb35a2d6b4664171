namespace TwoLevelAdmm.Opf;

/// <summary>Runs the statements of a case file: assignments and <c>if</c> blocks. Anything else is refused.</summary>
internal sealed class CaseScript
{
    private readonly Scanner scanner;
    private readonly WorkBudget budget;
    private readonly ExpressionReader expressions;
    private bool returned;

    private CaseScript(ArraySegment<byte> utf8)
    {
        scanner = new(utf8);
        budget = new(utf8.Count);
        expressions = new(scanner, Variables, budget);
    }

    public MatlabStruct Variables { get; } = new();

    /// <summary>The names that the function line returns; none if the file has no such line.</summary>
    public List<string> Outputs { get; private set; } = [];

    public static CaseScript Run(ArraySegment<byte> utf8)
    {
        var script = new CaseScript(utf8);
        try
        {
            script.RunFile();
            return script;
        }
        catch (ContentException error) when (error.Line == 0)
        {
            throw new ContentException($"{error.Message}", script.scanner.Line);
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
                closer = NextStatement() ? throw scanner.Unexpected("nothing after the function's end") : null;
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
        Outputs = scanner.Take('[') ? ReadNameList() : [scanner.ReadName()];
        scanner.Expect('=');

        // MATLAB goes by the file's name, so this one is often stale, and need not even be valid.
        scanner.SkipStatement();
    }

    /// <summary>Runs statements, or passes them if not <paramref name="active"/>. Returns the keyword that ends them, or null at the file's end.</summary>
    private string? RunBlock(bool active, int depth)
    {
        WorkBudget.CheckNesting(depth);
        while (NextStatement())
        {
            bool runs = active && !returned;
            string? word = scanner.AtName ? scanner.ReadName() : null;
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
                    scanner.SkipStatement();
                    break;
                case "return":
                    returned = true;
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

            scanner.SkipBlanks();
            if (!scanner.AtStatementEnd)
            {
                throw scanner.Unexpected("the end of the statement");
            }
        }

        return null;
    }

    private bool NextStatement()
    {
        while (scanner.Take(';') || scanner.Take(',') || scanner.TakeLineEnd())
        {
        }

        return scanner.Current != Scanner.EndOfFile;
    }

    private void RunIf(bool active, int depth)
    {
        int opened = scanner.Line;
        string? keyword = "if";
        while (keyword is "if" or "elseif" or "else")
        {
            bool isLast = keyword == "else";
            bool taken = active && (isLast || Operators.Holds(expressions.Read().AsMatrix(), budget));
            if (!active && !isLast)
            {
                scanner.SkipStatement();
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
            budget.Spend(WorkBudget.ObjectCost);
            Store(Variables, name, MatlabMatrix.Scalar(value), scanner.Line);
        }
    }

    /// <summary>Runs <c>[A, B, ...] = idx_bus</c>, which binds by position.</summary>
    private void AssignConstants()
    {
        var names = scanner.Take('[') ? ReadNameList() : throw scanner.Unexpected("a statement of a MATPOWER case file");
        scanner.Expect('=');
        string function = scanner.ReadName();
        var constants = ColumnNames.Of(function)
            ?? throw new ContentException($"'{ContentException.Excerpt(function)}' cannot be called here: only idx_bus, idx_brch, idx_gen and idx_cost return several values.");
        if (names.Count > constants.Length)
        {
            throw new ContentException($"{function} returns {constants.Length} values, not {names.Count}.");
        }

        if (scanner.Take('('))
        {
            scanner.Expect(')');
        }

        for (int k = 0; k < names.Count; k++)
        {
            Store(Variables, names[k], MatlabMatrix.Scalar(constants[k].Value), scanner.Line);
        }
    }

    private List<string> ReadNameList()
    {
        List<string> names = [];
        while (!scanner.Take(']'))
        {
            budget.Spend(WorkBudget.ObjectCost);
            names.Add(scanner.Take('~') ? "~" : scanner.ReadName());
            scanner.Take(',');
        }

        return names;
    }

    private void Assign(string name)
    {
        int line = scanner.Line, depth = 0;
        var owner = Variables;
        while (scanner.Take('.'))
        {
            WorkBudget.CheckNesting(++depth);
            if (owner.Find(name) is not { IsEmpty: false } inner)
            {
                budget.Spend(WorkBudget.StructCost);
                inner = Store(owner, name, new MatlabStruct(), line);
            }

            owner = inner as MatlabStruct ?? throw new ContentException($"'{ContentException.Excerpt(name)}' is {inner.Kind}, and has no fields.");
            name = scanner.ReadName();
        }

        try
        {
            if (scanner.SkipBlanks() == '(' && AssignsSlice())
            {
                AssignSlice(owner, name, line);
            }
            else if (scanner.Take('='))
            {
                Store(owner, name, expressions.Read(), line);
            }
            else
            {
                throw scanner.Unexpected($"'=' after '{ContentException.Excerpt(name)}' (a MATPOWER case file holds assignments, and calls nothing)");
            }
        }
        catch (ContentException) when (depth == 1 && UnsupportedFields.Refusal(name, line) is { } refusal)
        {
            // That the table is not supported matters more than the call, often sparse(), that would build it.
            throw refusal;
        }
    }

    /// <summary>Tells <c>x(1) = 2</c> from a call such as <c>disp(1)</c>.</summary>
    private bool AssignsSlice()
    {
        var mark = scanner.Mark;
        scanner.Advance();
        do
        {
            scanner.SkipStatement();
        }
        while (scanner.Take(','));

        bool assigns = scanner.Take(')') && scanner.Take('=');
        scanner.Mark = mark;
        return assigns;
    }

    private void AssignSlice(MatlabStruct owner, string name, int line)
    {
        var target = (owner.Find(name) ?? Store(owner, name, new MatlabMatrix(0, 0, []), line)).AsMatrix();
        scanner.Expect('(');
        var subscripts = expressions.ReadSubscripts(target);
        scanner.Expect('=');
        bool isLiteral = scanner.SkipBlanks() == '[';
        var value = expressions.Read().AsMatrix();
        if (isLiteral && value is { Rows: 0, Columns: 0 })
        {
            Store(owner, name, new Slices(budget).Without(target, subscripts), line);
        }
        else
        {
            // Rows that were appended have no line of their own, and are reported at the latest change.
            new Slices(budget).Assign(target, subscripts, value);
            target.Line = line;
        }
    }

    private MatlabValue Store(MatlabStruct owner, string name, MatlabValue value, int line)
    {
        var held = budget.Hold(value);
        held.Line = line;
        owner.Set(name, held);
        return held;
    }
}
