using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace TwoLevelAdmm.Cli.Tests;

/// <summary>The checkout, and a compiler for its files.</summary>
internal static class Sources
{
    private static readonly string[] ImplicitUsings = ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks"];

    private static readonly PortableExecutableReference[] Assemblies =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Compiles files against everything that the tests can load, but for an assembly of the same name.</summary>
    public static CSharpCompilation Compile(string assemblyName, IEnumerable<string> paths, OutputKind kind) => CSharpCompilation.Create(
        assemblyName,
        [.. paths.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)), CSharpSyntaxTree.ParseText(string.Concat(ImplicitUsings.Select(name => $"global using {name};")))],
        Assemblies.Where(assembly => Path.GetFileNameWithoutExtension(assembly.FilePath) != assemblyName),
        new(kind, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Enable));

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "TwoLevelAdmm.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
