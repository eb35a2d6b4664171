namespace TwoLevelAdmm.Opf;

/// <summary>Writes a solved MATPOWER case: the input's fields, the result columns, and the verdict.</summary>
internal static class SolvedCaseWriter
{
    /// <summary>The version of the fields under <c>mpc.tladmm</c>.</summary>
    private const int Format = 1;

    /// <summary>The fields that are always written anew.</summary>
    private static readonly string[] OwnFields = ["version", "baseMVA", "bus", "gen", "branch", "dcline", "f", "success", "tladmm"];

    /// <summary>What MATPOWER adds to a case that it has solved. It would contradict the new result.</summary>
    private static readonly string[] EarlierResults = ["et", "iterations", "order", "om", "x", "mu", "var", "lin", "nle", "nli", "qdc", "nlc", "cost", "raw"];

    public static void Write(TextWriter writer, CaseTables input, Network network, OpfResult result, string functionName)
    {
        var solved = new SolvedTables(input, network, result);
        var output = new MatlabWriter(writer);
        output.Line($"function mpc = {MatlabWriter.FunctionName(functionName)}");
        foreach (string line in (string[])[Verdict(result), .. result.Causes, .. result.Warnings])
        {
            output.Comment(line);
        }

        output.Line();
        output.Field("mpc", "version", new MatlabText("2"));
        output.Field("mpc", "baseMVA", input.BaseMva);
        output.Field("mpc", "success", MatlabMatrix.Logical(result.Status == OpfStatus.Optimal));
        output.Field("mpc", "f", MatlabMatrix.Scalar(result.Objective));
        output.Field("mpc", "tladmm", Summary(result));

        void Table(string name, MatlabValue table, string? headings = null)
        {
            output.Line();
            if (headings is not null)
            {
                output.Line("%\t" + headings.Replace(' ', '\t'));
            }

            output.Field("mpc", name, table);
        }

        Table("bus", solved.Bus, "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin lam_P lam_Q mu_Vmax mu_Vmin");
        Table("gen", solved.Gen, "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max ramp_agc ramp_10 ramp_30 ramp_q apf mu_Pmax mu_Pmin mu_Qmax mu_Qmin");
        Table("branch", solved.Branch, "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax Pf Qf Pt Qt mu_Sf mu_St mu_angmin mu_angmax");
        if (!solved.DcLine.IsEmpty)
        {
            Table("dcline", solved.DcLine, "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1 mu_Pmin mu_Pmax mu_QminF mu_QmaxF mu_QminT mu_QmaxT");
        }

        bool wasSolved = input.Fields.Find("success") is not null;
        foreach (string name in input.Fields.Names.Where(name => !OwnFields.Contains(name) && !(wasSolved && EarlierResults.Contains(name))))
        {
            Table(name, input.Fields.Find(name)!);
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
