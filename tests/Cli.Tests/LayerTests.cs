using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TwoLevelAdmm.Cli.Tests;

/// <summary>The folders of each project use each other one way. A project's own folder counts as one of them.</summary>
public class LayerTests : Workspace
{
    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Path.Join(Sources.Root, "src")).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_use_each_other_in_a_circle(string project)
    {
        string[] circles = Circles(Path.Join(Sources.Root, "src", project), project == "Cli" ? "tladmm" : "TwoLevelAdmm." + project);
        Assert.True(circles is [], string.Join("\n\n", circles));
    }

    [Theory]
    [InlineData("Nlp")]
    [InlineData("Partition")]
    [InlineData("Opf")]
    [InlineData("Admm")]
    [InlineData("Reports")]
    public void A_library_below_the_cluster_brings_no_Orleans(string project) =>
        Assert.DoesNotContain("Microsoft.Orleans", File.ReadAllText(Path.Join(Sources.Root, "src", project, "obj", "project.assets.json")).Split("\"project\": {")[0], StringComparison.Ordinal);

    [Fact]
    public void A_planted_circle_is_found()
    {
        Array.ForEach(["One", "Two", "Three"], folder => Directory.CreateDirectory(PathOf(folder)));
        Write("One/A.cs", "class A { B? Next; }");
        Write("Two/B.cs", "class B { int Size => 1.Twice(); }");
        Write("Three/C.cs", "static class C { public static int Twice(this int x) => 2 * x; }");
        Assert.Empty(Circles(PathOf(""), "planted"));

        Write("Three/D.cs", "class D : A;");
        Assert.Equal("One uses Two: B in A.cs\nTwo uses Three: Twice in B.cs\nThree uses One: A in D.cs", Circles(PathOf(""), "planted")[0]);
    }

    private static string[] Circles(string root, string assemblyName)
    {
        var uses = Uses(root, assemblyName);
        return [.. uses.Select(use => ShortestCircle(uses, use.From)).OfType<Use[]>().DistinctBy(circle => string.Join(' ', circle.Select(use => use.From).Order()))
            .Select(circle => string.Join('\n', circle.Select(use => $"{use.From} uses {use.To}: {use.Examples}")))];
    }

    private static Use[]? ShortestCircle(List<Use> uses, string start)
    {
        HashSet<string> seen = [];
        var paths = new Queue<Use[]>(uses.Where(use => use.From == start).Select(use => new[] { use }));
        while (paths.TryDequeue(out var path))
        {
            if (path[^1].To == start)
            {
                return path;
            }

            if (seen.Add(path[^1].To))
            {
                uses.FindAll(use => use.From == path[^1].To).ForEach(use => paths.Enqueue([.. path, use]));
            }
        }

        return null;
    }

    private static List<Use> Uses(string root, string assemblyName)
    {
        string FolderOf(string path) => Path.GetRelativePath(root, Path.GetDirectoryName(path)!).Replace('\\', '/');
        var paths = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories).Where(path => FolderOf(path).Split('/')[0] is not ("obj" or "bin")).Order(StringComparer.Ordinal);
        var compilation = Sources.Compile(assemblyName, paths, OutputKind.DynamicallyLinkedLibrary);
        var mentions =
            from tree in compilation.SyntaxTrees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let found = model.GetSymbolInfo(name)
            from symbol in found.Symbol is null ? found.CandidateSymbols : [found.Symbol]
            where symbol is not INamespaceSymbol
            from declaration in symbol.Locations
            where declaration.IsInSource && FolderOf(declaration.SourceTree!.FilePath) != FolderOf(tree.FilePath)
            group $"{symbol.Name} in {Path.GetFileName(tree.FilePath)}" by (From: FolderOf(tree.FilePath), To: FolderOf(declaration.SourceTree!.FilePath));
        return [.. mentions.Select(group => new Use(group.Key.From, group.Key.To, string.Join(", ", group.Distinct().Take(5))))];
    }

    private sealed record Use(string From, string To, string Examples);
}
