using Spectre.Console;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>Progress as one line that is redrawn, and wiped at the end. It draws on its own thread, so the solver never waits for it.</summary>
internal sealed class LiveProgress : ProgressDisplay
{
    // A solve that is over by then needs no display, and does not pay for loading one.
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim _done = new();
    private readonly CancellationToken _stopping;
    private readonly Thread _painter;
    private volatile OpfIteration? _latest;

    public LiveProgress(Terminal terminal, CancellationToken stopping)
    {
        _stopping = stopping;
        _painter = new(() => PaintAfterDelay(terminal.Error)) { IsBackground = true };
        _painter.Start();
    }

    public override void Report(OpfIteration value) => _latest = value;

    public override void Dispose()
    {
        _done.Set();
        _painter.Join();
        _done.Dispose();
        base.Dispose();
    }

    private void PaintAfterDelay(TextWriter screen)
    {
        try
        {
            if (!_done.Wait(Delay))
            {
                Paint(screen);
            }
        }
        catch (IOException)
        {
            // A terminal that has gone away must not cost the user the result.
        }
    }

    private void Paint(TextWriter screen)
    {
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(screen),
            Interactive = InteractionSupport.Yes,
            Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Status().AutoRefresh(false).Start(CurrentLine(), status =>
        {
            // A second Ctrl-C ends the process at once, and would leave a hidden cursor hidden.
            console.Cursor.Show();
            do
            {
                status.Status(CurrentLine()).Refresh();
            }
            while (!_done.Wait(Refresh));
        });
    }

    private string CurrentLine() => Markup.Escape(
        _stopping.IsCancellationRequested ? "Stopping. Press Ctrl-C again to quit without a result."
        : _latest is { } step ? Describe(step)
        : $"{ElapsedSeconds,6:F1} s  preparing");
}
