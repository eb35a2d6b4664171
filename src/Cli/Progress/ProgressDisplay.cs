using System.Diagnostics;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>Shows a solve's iterations on standard error until it is disposed.</summary>
internal abstract class ProgressDisplay : IProgress<OpfIteration>, IDisposable
{
    private readonly long _began = Stopwatch.GetTimestamp();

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

    protected string Describe(OpfIteration step)
    {
        string stage = step.Finish > 0 ? $"Newton step {step.Finish}" : $"ADMM round {step.Inner}";
        return $"{ElapsedSeconds,6:F1} s  {stage,-15}  objective {Figures.Amount(step.Objective)}  mismatch {Figures.Small(step.MismatchMw)} MW";
    }
}
