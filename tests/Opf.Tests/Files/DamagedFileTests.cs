using System.Text;
using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

/// <summary>A damaged file gives a network or an <see cref="InputException"/> that names it, and nothing else.</summary>
public class DamagedFileTests
{
    private const int Trials = 4000;

    private static readonly string[] Tokens =
    [
        "[", "]", "(", ")", "{", "}", ";", ",", ":", "'", "\"", "\n", " ", "-", "=", ".", "...", "%", "%{\n", "^", "*", "&", "~", "[]", "''", "0", "-1", "0.5", "1e9", "1e999",
        "NaN", "Inf", "end", "if ", "else", "mpc", "mpc.bus", "k", "zeros(0, 3)", "(:)", "(:, :)", "\0", "é",
    ];

    private static readonly string Rich = With("""
        k = find(mpc.gen(:, PMAX) > 60 & ~isinf(mpc.gen(:, QMAX)));
        if numel(k) == 1, mpc.gen(k, PC1:QC2MAX) = [0 200 -80 80 -40 50]; else mpc.gen(end, :) = []; end
        mpc.branch(end + 1, :) = mpc.branch(1, :) .* ones(1, 13); v = (1:3)'; v(2) = []; v(end + 1) = 2^-1;
        mpc.gencost = [1 0 0 3 0 0 10 100 50 900; mpc.gencost(2, :) zeros(1, 3)];
        mpc.dcline = [1 30 1 0 0 0 0 1 1 2 25 -3 4 -5 6 0.5 0.02]; mpc.dclinecost = [2 0 0 2 7 0];
        mpc.notes.list = {['a' char(10)], v(v > 1); {}, "b"};
        """);

    [Fact]
    public void Edited_text_never_crashes_the_reader_or_the_writer() => Survives(seed: 1, random => Encoding.UTF8.GetBytes(Edit(Rich, random)), ReadAndWriteBack);

    [Fact]
    public void Changed_bytes_never_crash_the_reader_or_the_writer()
    {
        byte[][] files = [Encoding.UTF8.GetBytes(Rich), Encoding.Unicode.GetBytes(Rich), Gzip(Encoding.UTF8.GetBytes(Rich)), MatFixtures.Version6, MatFixtures.Version7];
        Survives(seed: 2, random => Corrupt(files[random.Next(files.Length)], random), ReadAndWriteBack);
    }

    [Fact]
    public void Edited_region_files_never_crash_the_reader()
    {
        var network = Read(ThreeBus);
        Survives(
            seed: 3,
            random => Encoding.UTF8.GetBytes(Edit("Title\nbus,region\n1,\"North\"\n2,1\n30,1,\n", random)),
            stream => Assert.Equal([1, 2, 30], RegionFile.Read(stream, "damaged", network).Keys));
    }

    private static void ReadAndWriteBack(Stream stream)
    {
        var document = CaseDocument.Read(stream, "damaged");
        var writer = new StringWriter();
        document.WriteSolved(writer, new OpfResult(), "solved");
        AssertSame(document.Network, Read(writer.ToString()));
    }

    private static void Survives(int seed, Func<Random, byte[]> damage, Action<Stream> read)
    {
        var random = new Random(seed);
        int refused = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            if (Record.Exception(() => read(new MemoryStream(damage(random)))) is { } error)
            {
                Assert.True(error is InputException && error.Message.StartsWith("damaged", StringComparison.Ordinal), $"Trial {trial}: {error}");
                Assert.DoesNotContain(error.Message, char.IsControl);
                refused++;
            }
        }

        Assert.InRange(refused, Trials / 4, Trials - (Trials / 50));
    }

    private static string Edit(string text, Random random)
    {
        for (int edits = random.Next(1, 3); edits > 0; edits--)
        {
            int at = random.Next(text.Length);
            text = text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, random.Next(4) == 0 ? "" : Tokens[random.Next(Tokens.Length)]);
        }

        return text;
    }

    private static byte[] Corrupt(byte[] file, Random random)
    {
        byte[] bytes = file[..(random.Next(8) == 0 ? random.Next(1, file.Length) : file.Length)];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(random.Next(2) == 0 ? 20 : 256);
        }

        return bytes;
    }
}
