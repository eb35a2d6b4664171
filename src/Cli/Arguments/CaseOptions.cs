using System.CommandLine;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The options of every command that reads a case.</summary>
internal sealed class CaseOptions
{
    private readonly Option<string?> _costs = OptionKinds.Text("--costs", "FILE", "The units' costs: a PSS/E ROP file, or a CSV table by bus and unit id.");
    private readonly Option<int?> _rating = OptionKinds.Count("--rating-set", "Which of a branch's ratings is its normal one. The default is 1.");
    private readonly Option<int?> _emergency = OptionKinds.Count("--emergency-rating-set", "Which one holds after a contingency. The default is 3, or 2 where that is zero.");
    private readonly Option<bool> _leaveOut = OptionKinds.Flag("--leave-out", "Leave out PSS/E equipment that cannot be represented, and do not refuse the case.");

    public Option[] All => [_costs, _rating, _emergency, _leaveOut];

    /// <summary>The files that are named.</summary>
    public string?[] FilesOf(ParseResult parse) => [parse.GetValue(_costs)];

    public CaseDocument Load(ParseResult parse, string path) => CaseDocument.Load(path, Read(parse));

    /// <summary>For a command that this time has no case file to read.</summary>
    /// <exception cref="InputException">One of the options is given.</exception>
    public void RefuseAll(ParseResult parse)
    {
        if (Array.Find(All, option => parse.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} means nothing without a case file.");
        }
    }

    private CaseFileOptions Read(ParseResult parse) => new()
    {
        CostsPath = parse.GetValue(_costs),
        RatingSet = parse.GetValue(_rating) ?? 1,
        EmergencyRatingSet = parse.GetValue(_emergency),
        LeaveOutUnsupported = parse.GetValue(_leaveOut),
    };
}
