using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The targets of <c>--out</c>: checked when this is made, before the solve, and written after it.</summary>
internal sealed class OutputFiles
{
    // Folders come first, since the files may go into them.
    private readonly (string Path, Kind Kind)[] _targets;

    /// <param name="paths">The files and folders to write.</param>
    /// <param name="inputs">Files that no output may replace.</param>
    /// <exception cref="InputException">A path has an unknown ending, or cannot be written.</exception>
    public OutputFiles(string[] paths, string?[] inputs)
    {
        _targets = paths is [] ? [] : [.. paths.Distinct().Select(path => (Path: path, Kind: KindOf(path))).OrderBy(target => target.Kind != Kind.Tables)];
        var newFolders = new HashSet<string?>();
        foreach (var (path, kind) in _targets)
        {
            if (kind == Kind.Tables && !Directory.Exists(path))
            {
                OutputPath.CheckNewFolder(path);
                newFolders.Add(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
            }
            else if (kind == Kind.Tables)
            {
                foreach (string name in CsvTables.FileNames)
                {
                    OutputPath.CheckFile(Path.Join(path, name), inputs);
                }
            }
            else if (!newFolders.Contains(Path.GetDirectoryName(Path.GetFullPath(path))))
            {
                OutputPath.CheckFile(path, inputs);
            }
        }
    }

    private enum Kind
    {
        Result,
        SolvedCase,
        Report,
        Tables,
    }

    /// <summary>Writes every target that can still be written, and tells whether all were.</summary>
    /// <param name="result">The result.</param>
    /// <param name="document">Its case.</param>
    /// <param name="terminal">Told of each file.</param>
    /// <param name="withinCase">If the result also lists tie-lines that the case lacks, the same without them, for the outputs that follow the case.</param>
    /// <param name="study">What was solved, for the report.</param>
    public bool Write(OpfResult result, CaseDocument document, Terminal terminal, OpfResult? withinCase = null, OpfStudy? study = null)
    {
        bool wroteAll = true;
        foreach (var (path, kind) in _targets)
        {
            try
            {
                Write(path, kind, kind is Kind.SolvedCase or Kind.Report ? withinCase ?? result : result, document, study);
                terminal.Print("Wrote", path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                terminal.Fail($"{path} could not be written: {error.Message}");
                wroteAll = false;
            }
        }

        return wroteAll;
    }

    private static void Write(string path, Kind kind, OpfResult result, CaseDocument document, OpfStudy? study)
    {
        switch (kind)
        {
            case Kind.Result:
                ResultFile.Save(path, result, document.Network);
                break;
            case Kind.SolvedCase:
                OutputPath.WriteText(path, text => document.WriteSolved(text, result, Path.GetFileNameWithoutExtension(path)));
                break;
            case Kind.Report:
                HtmlReport.Save(path, document.Network, result, study);
                break;
            case Kind.Tables:
                CsvTables.Save(path, document.Network, result);
                break;
        }
    }

    private static Kind KindOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".json" => Kind.Result,
        ".m" => Kind.SolvedCase,
        ".html" or ".htm" => Kind.Report,
        _ when Path.EndsInDirectorySeparator(path) || Directory.Exists(path) => Kind.Tables,
        _ => throw new InputException($"--out '{path}': the name must end in .json, .m or .html, or in a slash for a folder of CSV tables."),
    };
}
