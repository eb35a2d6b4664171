namespace TwoLevelAdmm.Opf;

/// <summary>The fields of a case, with its tables found and their shapes checked.</summary>
internal sealed class CaseTables
{
    /// <summary>What a version 1 function returns, in order. The last two are optional.</summary>
    private static readonly string[] SeparateTables = ["baseMVA", "bus", "gen", "branch", "areas", "gencost"];

    public CaseTables(MatlabStruct fields)
    {
        Fields = fields;
        foreach (string name in fields.Names)
        {
            if (fields.Find(name) is { IsEmpty: false } value && (value is not MatlabMatrix numbers || numbers.Values.ContainsAnyExcept(0.0)) && UnsupportedFields.Refusal(name, value.Line) is { } refusal)
            {
                throw refusal;
            }
        }

        Bus = Table("bus", BusColumn.Required);
        Gen = Table("gen", GenColumn.Required);
        Branch = Table("branch", BranchColumn.Required);
        BaseMva = Table("baseMVA", 1);
        if (!BaseMva.IsScalar)
        {
            throw new ContentException($"'baseMVA' must be one number, but is {BaseMva.Kind}.", BaseMva.Line);
        }

        GenCost = Table("gencost", CostColumn.Required, optional: true);
        Conductance = Table("branch_g", 1, optional: true);
        if (!Conductance.IsEmpty && (Conductance.Count != Branch.Rows || Math.Min(Conductance.Rows, Conductance.Columns) > 1))
        {
            throw new ContentException($"'branch_g' must hold one number for each of the {Branch.Rows} branches, but is {Conductance.Kind}.", Conductance.Line);
        }

        bool version2 = IsVersion2();
        HasCapabilityCurves = version2 && Gen.Columns > GenColumn.Qc2Max;
        HasAngleLimits = version2 && Branch.Columns > BranchColumn.AngMax;
        if (version2 && Branch.Columns == BranchColumn.AngMax)
        {
            throw new ContentException($"'branch' has a column for angmin but none for angmax.", Branch.LineOf(0));
        }
    }

    public MatlabStruct Fields { get; }

    public MatlabMatrix BaseMva { get; }

    public MatlabMatrix Bus { get; }

    public MatlabMatrix Gen { get; }

    public MatlabMatrix Branch { get; }

    public MatlabMatrix GenCost { get; }

    /// <summary>Each branch's shunt conductance, as pandapower writes it; empty if the case has none.</summary>
    public MatlabMatrix Conductance { get; }

    /// <summary>Whether the generator table has these columns. Version 1 keeps results in their place.</summary>
    public bool HasCapabilityCurves { get; }

    /// <summary>Whether the branch table has these columns. Version 1 keeps results in their place.</summary>
    public bool HasAngleLimits { get; }

    /// <summary>Finds the case among a file's variables: what its function returns, else its case struct, else its separate tables.</summary>
    public static CaseTables Find(MatlabStruct variables, List<string> outputs)
    {
        if (outputs is [string output])
        {
            return new(variables.Find(output) as MatlabStruct
                ?? throw new ContentException($"the function returns '{ContentException.Excerpt(output)}', but gives it no tables; the file may be truncated."));
        }

        if (outputs.Count > 0)
        {
            return new(Returned(variables, outputs));
        }

        string[] cases = [.. variables.Names.Where(name => variables.Find(name) is MatlabStruct candidate && candidate.Find("bus") is not null)];
        return cases switch
        {
            [string only] => new((MatlabStruct)variables.Find(only)!),
            _ when cases.Contains("mpc") => new((MatlabStruct)variables.Find("mpc")!),
            [] => new(variables),
            _ => throw new ContentException($"the file holds several cases ({ContentException.Excerpt(string.Join(", ", cases))}). Name the one to solve 'mpc'."),
        };
    }

    /// <summary>Moves the chosen sets of ratings, counted from 1, into the columns that are read, so that the tables say what is solved.</summary>
    public void ChooseRatings(int normal, int? emergency)
    {
        if (Math.Max(normal, emergency ?? 0) is > 3 and int set)
        {
            throw new ContentException($"there is no set of ratings {set}: a MATPOWER case has 3.");
        }

        for (int k = 0; k < Branch.Rows && (normal, emergency) != (1, null); k++)
        {
            var ratings = Branch.Row(k)[BranchColumn.RateA..];
            (ratings[0], ratings[1], ratings[2]) = (ratings[normal - 1], ratings[(emergency ?? 2) - 1], ratings[(emergency ?? 3) - 1]);
        }
    }

    /// <summary>The line of a part's row, counted from zero.</summary>
    public int LineOf(NetworkPart part, int row) => part switch
    {
        NetworkPart.BaseMva => BaseMva.Line,
        NetworkPart.Bus => Bus.LineOf(row),
        NetworkPart.Generator => Gen.LineOf(row),
        NetworkPart.GeneratorCost => GenCost.LineOf(row),
        NetworkPart.ReactiveCost => GenCost.LineOf(Gen.Rows + row),
        NetworkPart.Branch => Branch.LineOf(row),
        _ => DeviceTable.All.Select(kind => kind.FieldOf(part)).OfType<string>().FirstOrDefault() is { } field ? Table(field, 0, optional: true).LineOf(row) : Bus.Line,
    };

    private static MatlabStruct Returned(MatlabStruct variables, List<string> outputs)
    {
        if (outputs.Count > SeparateTables.Length)
        {
            throw new ContentException($"the function returns {outputs.Count} values, but a version 1 case has at most these: {string.Join(", ", SeparateTables)}.");
        }

        var fields = new MatlabStruct();
        for (int k = 0; k < outputs.Count; k++)
        {
            // Some files leave out the areas, and return the costs in their place.
            string field = outputs[k] == "gencost" ? "gencost" : SeparateTables[k];
            fields.Set(field, variables.Find(outputs[k])
                ?? throw new ContentException($"the function returns '{ContentException.Excerpt(outputs[k])}', but never sets it; the file may be truncated."));
        }

        return fields;
    }

    private bool IsVersion2() => Fields.Find("version") switch
    {
        MatlabText { Text: "2" } or MatlabMatrix { Values: [2] } => true,
        MatlabText { Text: "1" } or MatlabMatrix { Values: [1] } => false,

        // Version 1 tables never have these widths.
        null => Gen.Columns >= GenColumn.Version2 || Branch.Columns is BranchColumn.Version2 or >= BranchColumn.Solved,
        var other => throw new ContentException($"'version' must be '1' or '2'.", other.Line),
    };

    /// <summary>A table of at least so many columns. One that is optional and absent is empty.</summary>
    public MatlabMatrix Table(string name, int columns, bool optional = false) => Fields.Find(name) switch
    {
        null when !optional => throw new ContentException($"the case has no '{name}'. A MATPOWER case needs baseMVA, bus, gen and branch; the file may be truncated."),
        null => new(0, 0, []),
        { IsEmpty: true } empty => new(0, 0, []) { Line = empty.Line },
        MatlabMatrix table when table.Columns >= columns => table,
        MatlabMatrix table => throw new ContentException($"'{name}' has {table.Columns} columns, but needs at least {columns}.", table.LineOf(0)),
        var other => throw new ContentException($"'{name}' must hold real numbers, but is {other.Kind}.", other.Line),
    };
}
