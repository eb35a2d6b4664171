using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace TwoLevelAdmm.Opf.Tests.Files;

/// <summary>A three-bus case, and ways to read variants of it.</summary>
internal static class Fixtures
{
    /// <summary>The bus rows are on lines 5 to 7, generators on 10 and 11, branches on 14 and 15, costs on 18 and 19.</summary>
    public const string ThreeBus = """
        function mpc = three
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
            2 1 40.5 10 0 0 1 1 0 110 1 1.1 0.9;
            30 1 60 20 0 5 2 1 0 110 1 1.05 0.95;
        ];
        mpc.gen = [
            1 0 0 80 -80 1 100 1 200 0;
            30 0 0 30 -30 1 100 1 50 10;
        ];
        mpc.branch = [
            1 2 0.01 0.1 0.02 90 0 0 0 0 1 -30 30;
            2 30 0.02 0.2 0 0 0 0 0 0 1 -360 360;
        ];
        mpc.gencost = [
            2 0 0 3 0.01 20 5;
            2 0 0 2 35 0 0;
        ];
        mpc.bus_name = {'Zürich'; 'O''Hare'; 'Süd €'};

        """;

    /// <summary>The line on which <see cref="With"/> puts its statements.</summary>
    public const int AddedLine = 23;

    public static string With(string statements) => ThreeBus + "define_constants;\n" + statements;

    public static string Replacing(string old, string replacement)
    {
        Assert.Contains(old, ThreeBus, StringComparison.Ordinal);
        return ThreeBus.Replace(old, replacement, StringComparison.Ordinal);
    }

    public static CaseDocument Document(string text) => CaseDocument.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "three.m");

    public static Network Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    public static Network Read(byte[] bytes) => CaseFile.Read(new MemoryStream(bytes), "three.m");

    public static string Refusal(string text) => Refusal(Encoding.UTF8.GetBytes(text));

    public static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;

    public static MemoryStream StreamOf(string text) => new(Encoding.UTF8.GetBytes(text));

    public static MatlabStruct Run(string script) => CaseScript.Run(Encoding.UTF8.GetBytes(script)).Variables;

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static void InCulture(string name, Action action)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(name);
        try
        {
            action();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    public static void AssertIsThreeBus(Network network) => AssertSame(Read(ThreeBus), network);

    /// <summary>Compares everything but the name, bit for bit.</summary>
    public static void AssertSame(Network expected, Network actual)
    {
        static IEnumerable<double[]?> Costs(Network network) => network.Generators
            .SelectMany(unit => new[] { unit.Cost, unit.ReactiveCost })
            .Concat(network.DcLines.Select(link => link.Cost))
            .Select(cost => cost?.Coefficients.Concat(cost.Points.SelectMany(point => new[] { point.Output, point.Cost })).Append(cost.Points.Count).ToArray());
        static IEnumerable<Generator> Units(Network network) => network.Generators.Select(unit => unit with { Cost = null, ReactiveCost = null });

        Assert.Equal(expected.BaseMva, actual.BaseMva);
        Assert.Equal(expected.Buses, actual.Buses);
        Assert.Equal(expected.Branches, actual.Branches);
        Assert.Equal(expected.Storage, actual.Storage);
        Assert.Equal(expected.PeriodHours, actual.PeriodHours);
        Assert.Equal(Units(expected), Units(actual));
        Assert.Equal(expected.DcLines.Select(link => link with { Cost = null }), actual.DcLines.Select(link => link with { Cost = null }));
        Assert.Equal(Costs(expected), Costs(actual));
    }
}
