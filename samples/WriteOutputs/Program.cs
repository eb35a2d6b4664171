// Solves valley.m, and writes its report, tables, solved case and result: into the folder named on the command line, or beside the program.
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;
using TwoLevelAdmm.Reports;

string folder = Directory.CreateDirectory(args.Length > 0 ? args[0] : Path.Combine(AppContext.BaseDirectory, "outputs")).FullName;
Network network = CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "valley.m"));
OpfResult result = OpfSolver.Solve(network);

HtmlReport.Save(Path.Combine(folder, "report.html"), network, result);
CsvTables.Save(folder, network, result);
CaseFile.SaveSolved(Path.Combine(folder, "solved.m"), network, result);
ResultFile.Save(Path.Combine(folder, "result.json"), result, network);

using var stream = new MemoryStream();
CsvTables.Write(stream, "generators.csv", network, result);

stream.Position = 0;
Console.WriteLine($"The units' table begins with {new StreamReader(stream).ReadLine()}");
Console.WriteLine($"The folder holds {string.Join(", ", Directory.GetFiles(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal))}");
Console.Error.WriteLine(folder);
