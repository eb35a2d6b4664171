using TwoLevelAdmm.Cli;

Rehearsal.StartFor(args);
bool isInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return (int)App.Run(args, new Terminal(Console.Out, Console.Error, isInteractive));
