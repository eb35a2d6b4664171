using System.Diagnostics;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>Shows a solve's iterations on standard error until it is disposed.</summary>
internal abstract class ProgressDisplay : IProgress<OpfIteration>, IDisposable
{
    private readonly long _began = Stopwatch.GetTimestamp();

    protected enum Stage
    {
        Round,
        NewtonStep,
        Contingencies,
    }

    protected double ElapsedSeconds => Stopwatch.GetElapsedTime(_began).TotalSeconds;

    /// <summary>The display that suits the terminal; null if nothing is to be shown.</summary>
    public static ProgressDisplay? Start(Terminal terminal, Verbosity verbosity, CancellationToken stopping) => verbosity switch
    {
        Verbosity.Quiet => null,
        Verbosity.Normal when terminal.IsInteractive => new LiveProgress(terminal, stopping),
        _ => new PlainProgress(terminal, isVerbose: verbosity == Verbosity.Verbose),
    };

    public abstract void Report(OpfIteration value);

    public virtual void Dispose()
    {
    }

    protected static Stage StageOf(OpfIteration step) =>
        step.ContingenciesDone + step.ContingenciesLeft > 0 ? Stage.Contingencies : step.Finish > 0 ? Stage.NewtonStep : Stage.Round;

    protected string Describe(OpfIteration step)
    {
        var stage = StageOf(step);
        string count = stage == Stage.NewtonStep ? $"Newton step {step.Finish}" : $"ADMM round {step.Inner}";
        return $"{ElapsedSeconds,6:F1} s  " + (stage == Stage.Contingencies
            ? $"contingencies    {step.ContingenciesDone} done, {step.ContingenciesLeft} left"
            : $"{count,-15}  objective {Figures.Amount(step.Objective)}  mismatch {Figures.Small(step.MismatchMw)} MW");
    }
}
