using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>Progress as plain lines: every iteration if verbose, otherwise the first of each stage and then one a second.</summary>
internal sealed class PlainProgress(Terminal terminal, bool isVerbose) : ProgressDisplay
{
    private const double SecondsBetweenLines = 1;

    private double _lastLineSeconds;
    private bool? _wasNewtonStep;

    public override void Report(OpfIteration value)
    {
        bool isNewtonStep = value.Finish > 0;
        if (isVerbose)
        {
            string penalty = isNewtonStep ? $"barrier {Figures.Small(value.Penalty)}" : $"penalty {Figures.Small(value.Penalty)}  outer {value.Outer}";
            terminal.Note($"{Describe(value)}  residual {Figures.Small(value.ResidualNorm)}  {penalty}");
        }
        else if (isNewtonStep != _wasNewtonStep || ElapsedSeconds - _lastLineSeconds >= SecondsBetweenLines)
        {
            terminal.Note(Describe(value));
            (_wasNewtonStep, _lastLineSeconds) = (isNewtonStep, ElapsedSeconds);
        }
    }
}
