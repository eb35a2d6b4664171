using TwoLevelAdmm.Cli;

bool isInteractive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return (int)App.Run(args, new Terminal(Console.Out, Console.Error, isInteractive));
