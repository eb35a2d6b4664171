using System.CommandLine;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm convert</c>.</summary>
internal sealed class ConvertCommand : CliCommand
{
    private readonly Argument<string> _casePath = OptionKinds.Case();
    private readonly Option<string?> _outPath = OptionKinds.Text("--out", "FILE.m", "Where to write the MATPOWER case.");
    private readonly CaseOptions _case = new();

    public ConvertCommand()
        : base("convert", "Write a case as plain MATPOWER tables, with its stored voltages and outputs.")
    {
        _outPath.Required = true;
        Arguments.Add(_casePath);
        AddOptions([_outPath, .. _case.All]);
    }

    public override IReadOnlyList<string> Examples => ["convert grid.raw --costs grid.rop --out grid.m", "convert grid.mat --out grid.m"];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        string path = parse.GetRequiredValue(_casePath), target = parse.GetRequiredValue(_outPath)!;
        if (!target.EndsWith(".m", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--out '{target}': a MATPOWER case's name ends in .m.");
        }

        OutputPath.CheckFile(target, inputs: [path, .. _case.FilesOf(parse)]);
        var document = _case.Load(parse, path);
        var branches = Grid.Of(document.Network).Branches;
        List<string> warnings = [.. document.Network.Warnings];
        if (branches.Count(branch => branch.Data.ImpedancePu == 0) is > 0 and int couplers)
        {
            warnings.Add($"Branches without impedance, to which MATPOWER itself needs a small reactance given: {couplers}.");
        }

        if (branches.Count(branch => branch.Data.ConductancePu != 0 && double.IsFinite(branch.Data.RatingMva)) is > 0 and int rated)
        {
            warnings.Add($"Rated branches whose conductance moves to their buses, and so no longer counts against the rating: {rated}.");
        }

        OutputPath.WriteText(target, text => document.WritePlain(text, Path.GetFileNameWithoutExtension(target)));
        Summary.Warn(warnings, terminal, Verbosity.Verbose);
        terminal.Print("Wrote", target);
        return ExitCode.Success;
    }
}
