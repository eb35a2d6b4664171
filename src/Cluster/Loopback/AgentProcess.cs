using System.Diagnostics;
using System.Reflection;

namespace TwoLevelAdmm.Cluster;

/// <summary>A program, and the arguments that make it call <see cref="PipedAgent.Run"/>.</summary>
internal sealed record AgentProgram(Assembly Assembly, params string[] Arguments);

/// <summary>A child process that runs a <see cref="PipedAgent"/>.</summary>
internal sealed class AgentProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;

    public AgentProcess(AgentProgram program)
    {
        string? self = Environment.ProcessPath;
        bool isMuxer = Path.GetFileNameWithoutExtension(self) == "dotnet";
        var start = self is not null && !isMuxer && program.Assembly == Assembly.GetEntryAssembly()
            ? new ProcessStartInfo(self, program.Arguments)
            : new ProcessStartInfo(isMuxer ? self! : "dotnet", [program.Assembly.Location, .. program.Arguments]);
        start.RedirectStandardInput = start.RedirectStandardError = true;

        // An idle thread that spins takes its core from the process whose turn it is.
        start.Environment.TryAdd("DOTNET_ThreadPool_UnfairSemaphoreSpinLimit", "0");
        _process = Process.Start(start)!;
        _errors = Task.Factory.StartNew(_process.StandardError.ReadToEnd, TaskCreationOptions.LongRunning);
    }

    public Stream Input => _process.StandardInput.BaseStream;

    /// <summary>Completes when the process has ended, with what it wrote to standard error.</summary>
    public Task<string> Ended => _errors;

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _errors.Wait();
        _process.Dispose();
    }
}
