using System.CommandLine;
using TwoLevelAdmm.Bench;

var root = new RootCommand("Benchmarks of TwoLevelAdmm. Each prints Markdown tables, and exits with 1 if a result is wrong.")
{
    new SweepCommand(),
    new ConsensusCommand(),
    new FinishCommand(),
    new ThreadsCommand(),
    new ResolveCommand(),
    new ScalingCommand(),
    new VectorsCommand(),
    new PartitionCommand(),
};
return root.Parse(args).Invoke();
