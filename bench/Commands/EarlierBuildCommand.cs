using System.CommandLine;
using System.Runtime.Loader;

namespace TwoLevelAdmm.Bench;

/// <summary>This build against an earlier one, loaded beside it and called through its public types.</summary>
internal sealed class EarlierBuildCommand : BenchCommand
{
    private readonly Option<string> _folder;
    private readonly Option<string[]> _names;
    private readonly Option<int> _repeats, _threads;

    public EarlierBuildCommand()
        : base("earlier", "Compare steps, rounds, objectives and times with those of an earlier build.")
    {
        _folder = Setting("--build", "The folder that holds the earlier build's tladmm.dll and its libraries.", "");
        _names = Setting<string[]>("--case", "The cases.", [.. CaseFolder.SpeedSet]);
        _threads = CountSetting("--threads", "The threads of each solve.", Environment.ProcessorCount);
        _repeats = RepeatsSetting();
    }

    protected override bool Run()
    {
        var earlier = new Build(Path.GetFullPath(Value(_folder) is "" ? throw new InputException("Give the earlier build's folder with --build.") : Value(_folder)));
        var table = new Table("Case", "Method", "Rounds + steps", "Earlier", "Objective's change", "Seconds", "Earlier", "Share of the earlier time");
        List<double> shares = [];
        bool right = true;
        foreach (string name in Value(_names))
        {
            foreach (var method in (OpfMethod[])[OpfMethod.Central, OpfMethod.TwoLevel])
            {
                var (network, options) = (Cases.Load(name), new OpfOptions { Method = method, Threads = Value(_threads) });
                var runs = Timing.Alternate(Value(_repeats), () => (object)OpfSolver.Solve(network, options), earlier.Solver(Cases.PathOf(name), options));
                var (now, then) = ((OpfResult)runs[0].Result, (dynamic)runs[1].Result);
                right &= Cases.ReferenceOf(name).IsMatchedBy(now);
                shares.Add(runs[0].Seconds / runs[1].Seconds);
                table.Row(
                    CaseFolder.ShortName(name), now.Method, $"{now.Iterations.Inner} + {now.Iterations.Finish}", $"{then.Iterations.Inner} + {then.Iterations.Finish}",
                    (now.Objective / (double)then.Objective) - 1, runs[0].Seconds, runs[1].Seconds, shares[^1]);
            }
        }

        table.Row("Geometric mean", null, null, null, null, null, null, Timing.GeometricMean(shares));
        return right;
    }

    private sealed class Build(string folder) : AssemblyLoadContext
    {
        public Func<object> Solver(string path, OpfOptions options)
        {
            object? network = Twin(typeof(CaseFile)).GetMethod(nameof(CaseFile.Load), [typeof(string)])!.Invoke(null, [path]);
            object settings = Activator.CreateInstance(Twin(typeof(OpfOptions)))!;
            settings.GetType().GetProperty(nameof(options.Method))!.SetValue(settings, Enum.ToObject(Twin(typeof(OpfMethod)), (int)options.Method));
            settings.GetType().GetProperty(nameof(options.Threads))!.SetValue(settings, options.Threads);
            var solve = Twin(typeof(OpfSolver)).GetMethod(nameof(OpfSolver.Solve))!;
            return () => solve.Invoke(null, [network, settings, null, CancellationToken.None])!;
        }

        protected override System.Reflection.Assembly? Load(System.Reflection.AssemblyName assemblyName) =>
            Path.Join(folder, assemblyName.Name + ".dll") is var path && (File.Exists(path) || assemblyName.Name!.StartsWith(nameof(TwoLevelAdmm), StringComparison.Ordinal))
                ? LoadFromAssemblyPath(path)
                : null;

        private Type Twin(Type type) => LoadFromAssemblyName(new(type.Assembly.GetName().Name!)).GetType(type.FullName!, throwOnError: true)!;
    }
}
