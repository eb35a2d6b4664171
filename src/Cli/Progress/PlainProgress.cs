using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>Progress as plain lines: every iteration if verbose, otherwise the first of each stage and then one a second. A pass over the contingencies also shows its end.</summary>
internal sealed class PlainProgress(Terminal terminal, bool isVerbose) : ProgressDisplay
{
    private const double SecondsBetweenLines = 1;

    private double _lastLineSeconds;
    private Stage? _lastStage;

    public override void Report(OpfIteration value)
    {
        var stage = StageOf(value);
        if (isVerbose && stage != Stage.Contingencies)
        {
            string penalty = stage == Stage.NewtonStep ? $"barrier {Figures.Small(value.Penalty)}" : $"penalty {Figures.Small(value.Penalty)}  outer {value.Outer}";
            terminal.Note($"{Describe(value)}  residual {Figures.Small(value.ResidualNorm)}  {penalty}");
            _lastStage = stage;
        }
        else if (stage != _lastStage || value is { ContingenciesDone: > 0, ContingenciesLeft: 0 } || ElapsedSeconds - _lastLineSeconds >= SecondsBetweenLines)
        {
            terminal.Note(Describe(value));
            (_lastStage, _lastLineSeconds) = (stage, ElapsedSeconds);
        }
    }
}
