namespace TwoLevelAdmm.Opf;

/// <summary>Writes a MATPOWER case: the input's fields alone, or with the result columns and the verdict.</summary>
internal sealed class CaseWriter
{
    /// <summary>The version of the fields under <c>mpc.tladmm</c>.</summary>
    private const int Format = 1;

    private const string BusHeadings = "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin lam_P lam_Q mu_Vmax mu_Vmin";
    private const string GenHeadings = "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max ramp_agc ramp_10 ramp_30 ramp_q apf mu_Pmax mu_Pmin mu_Qmax mu_Qmin";
    private const string BranchHeadings = "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax Pf Qf Pt Qt mu_Sf mu_St mu_angmin mu_angmax";

    /// <summary>The fields that are always written anew.</summary>
    private static readonly string[] OwnFields = ["version", "baseMVA", "bus", "gen", "branch", "f", "success", "tladmm", .. DeviceTable.All.Select(kind => kind.Name)];

    private readonly MatlabWriter _output;
    private readonly CaseTables _input;

    private CaseWriter(TextWriter writer, CaseTables input, string functionName, IEnumerable<string> comments)
    {
        (_output, _input) = (new(writer), input);
        _output.Line($"function mpc = {MatlabWriter.FunctionName(functionName)}");
        foreach (string line in comments)
        {
            _output.Comment(line);
        }

        _output.Line();
        _output.Field("mpc", "version", new MatlabText("2"));
        _output.Field("mpc", "baseMVA", input.BaseMva);
    }

    public static void WriteSolved(TextWriter writer, CaseTables input, Network network, OpfResult result, string functionName)
    {
        var solved = new SolvedTables(input);
        var voltageAt = solved.Fill(network, result);
        var file = new CaseWriter(writer, input, functionName, [Verdict(result), .. Scope(result), .. result.Causes, .. result.Warnings]);
        file._output.Field("mpc", "success", MatlabMatrix.Logical(result.Status == OpfStatus.Optimal));
        file._output.Field("mpc", "f", MatlabMatrix.Scalar(result.Objective));
        file._output.Field("mpc", "tladmm", Summary(result));
        file.Tables(solved.Bus, solved.Gen, solved.Branch, kind => kind.Solved(input, result, voltageAt));
    }

    /// <summary>Writes the version 2 columns with the stored state. Branches' conductance moves to their buses, where MATPOWER sees it.</summary>
    public static void WritePlain(TextWriter writer, CaseTables input, Network network, string functionName)
    {
        var wide = new SolvedTables(input);
        NetworkTables.FoldShunts(network, wide.Bus, branch =>
        {
            double halfMw = branch.ConductancePu / 2 * network.BaseMva;
            return (new(halfMw / (branch.TapRatio * branch.TapRatio), 0), new(halfMw, 0));
        });
        for (int k = 0; k < wide.Bus.Rows; k++)
        {
            wide.Bus[k, BusColumn.Type] = Math.Max(wide.Bus[k, BusColumn.Type], BusType.Load);
        }

        new CaseWriter(writer, input, functionName, [$"{network.Name}, converted by TwoLevelAdmm.", .. network.Warnings]).Tables(
            Narrow(wide.Bus, BusColumn.Required), Narrow(wide.Gen, GenColumn.Version2), Narrow(wide.Branch, BranchColumn.Version2), kind => Narrow(kind.Find(input), kind.Columns), leftOut: "branch_g");
    }

    private static MatlabMatrix Narrow(MatlabMatrix table, int columns) =>
        TableCells.Table([.. Enumerable.Range(0, table.Rows)], columns, (int k, Span<double> row) => table.Row(k)[..columns].CopyTo(row));

    private void Tables(MatlabMatrix bus, MatlabMatrix gen, MatlabMatrix branch, Func<DeviceTable, MatlabMatrix> tableOf, string? leftOut = null)
    {
        Table("bus", bus, BusHeadings);
        Table("gen", gen, GenHeadings);
        Table("branch", branch, BranchHeadings);
        foreach (var kind in DeviceTable.All.Where(kind => !kind.Find(_input).IsEmpty))
        {
            Table(kind.Name, tableOf(kind), kind.Headings);
        }

        bool wasSolved = _input.Fields.Find("success") is not null;
        foreach (string name in _input.Fields.Names.Where(name => name != leftOut && !OwnFields.Contains(name) && !(wasSolved && UnsupportedFields.EarlierResults.Contains(name))))
        {
            _output.Line();
            _output.Field("mpc", name, _input.Fields.Find(name)!);
        }
    }

    private void Table(string name, MatlabMatrix table, string headings)
    {
        _output.Line();
        _output.Line("%\t" + string.Join('\t', headings.Split(' ').Take(table.Columns)));
        _output.Field("mpc", name, table);
    }

    /// <summary>What a reader of the tables must know, since they hold one state and no imbalance.</summary>
    private static IEnumerable<string> Scope(OpfResult result)
    {
        if (result.Periods.Count > 0)
        {
            yield return "The result columns are those of the first period. Loads and limits are the case's own, not that period's; f is the whole schedule's.";
        }

        if (result.Contingencies.Count > 0)
        {
            yield return $"The result columns are those of the base state, which is {(result.Secure == true ? "" : "NOT ")}secure against all its contingencies.";
        }

        if (result.Buses.Any(bus => bus.ShortMw != 0 || bus.ShortMvar != 0))
        {
            yield return "Some buses are short or in excess, so these outputs do not balance these loads. f includes the price of that.";
        }
    }

    private static string Verdict(OpfResult result) => result.Status switch
    {
        OpfStatus.Optimal => $"{result.Case}, solved to a local optimum by TwoLevelAdmm.",
        OpfStatus.Consensus => FormattableString.Invariant(
            $"{result.Case} at the regions' consensus, which is not a certified optimum. The worst bus mismatch is {result.Violation.BalanceMw:G3} MW."),
        _ => $"NOT A SOLUTION of {result.Case}: the run ended as '{ResultFile.Spell(result.Status)}'. {result.Message}",
    };

    private static MatlabStruct Summary(OpfResult result)
    {
        var summary = new MatlabStruct();
        summary.Set("format", MatlabMatrix.Scalar(Format));
        summary.Set("status", new MatlabText(ResultFile.Spell(result.Status)));
        summary.Set("message", new MatlabText(result.Message ?? ""));
        summary.Set("method", new MatlabText(result.Method));
        summary.Set("minimized", new MatlabText(ResultFile.Spell(result.Minimized)));
        summary.Set("mismatch_mw", MatlabMatrix.Scalar(result.Violation.BalanceMw));
        return summary;
    }
}
