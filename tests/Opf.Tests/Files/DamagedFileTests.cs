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

    [Theory]
    [InlineData(30)]
    [InlineData(33)]
    [InlineData(35)]
    public void Edited_raw_files_give_a_case_or_a_line_and_a_section(int revision)
    {
        string text = PsseFixtures.Raw(revision, PsseFixtures.Everything(revision));
        Survives(seed: revision, random => Encoding.UTF8.GetBytes(Edit(text, random)), stream => ReadAndConvert(stream, isPlaced: true));
    }

    [Fact]
    public void Edited_rawx_files_give_a_case_or_a_line() => Survives(seed: 4, random => Encoding.UTF8.GetBytes(Edit(PsseFixtures.Rawx, random)), stream => ReadAndConvert(stream, isPlaced: false));

    [Fact]
    public void Changed_bytes_never_crash_the_psse_readers()
    {
        byte[][] files = [Encoding.UTF8.GetBytes(PsseFixtures.Raw(35, PsseFixtures.Everything(35))), Encoding.UTF8.GetBytes(PsseFixtures.Rawx)];
        Survives(seed: 5, random => Corrupt(files[random.Next(files.Length)], random), stream => ReadAndConvert(stream, isPlaced: false));
    }

    [Theory]
    [InlineData("name,kind,row,from,to,circuit\na,branch,1\nb,,,2,30,1\nb,generator,2\n")]
    [InlineData("function t = list\ndefine_constants;\nt = [1 0 CT_TBRCH 1 BR_STATUS CT_REP 0; 2 0 CT_TGEN 2 GEN_STATUS CT_REP 0];\n")]
    [InlineData("CONTINGENCY 'a'\nOPEN BRANCH FROM BUS 1 TO BUS 2 CIRCUIT 1\nREMOVE UNIT 1 FROM BUS 30\nDISCONNECT BUS 2\nEND\nEND\n")]
    public void Edited_contingency_lists_never_crash_the_reader(string list) => SurvivesEdits(list, (stream, network) => ContingencyFile.Read(stream, "damaged", network));

    [Fact]
    public void Edited_profiles_never_crash_the_reader() =>
        SurvivesEdits("Monday\ntime;hours;load:2;pd:30;pmax:1\n07:00;0,5;90%;1.234,5;80\n07:30;0,5;1;12;80\n", (stream, network) => ProfileFile.Read(stream, "damaged", network));

    [Theory]
    [InlineData("bus,id,mw,cost\n1,1,0,0\n1,1,50,500\n30,1,0,10\n30,1,60,900\n")]
    [InlineData(CostFileTests.Rop)]
    public void Edited_cost_files_never_crash_the_reader(string costs) => SurvivesEdits(costs, (stream, network) => CostFile.Read(stream, "damaged", network));

    private static void SurvivesEdits(string text, Action<Stream, Network> read)
    {
        var network = Read(ThreeBus);
        Survives(seed: 6, random => Encoding.UTF8.GetBytes(Edit(text, random)), stream => read(stream, network));
    }

    /// <param name="stream">The file.</param>
    /// <param name="isPlaced">Whether a message must have a line and a section, as long as the file is still RAW text.</param>
    private static void ReadAndConvert(Stream stream, bool isPlaced)
    {
        byte[] bytes = ((MemoryStream)stream).ToArray();
        try
        {
            var document = CaseDocument.Read(stream, "damaged", new() { LeaveOutUnsupported = true });
            var writer = new StringWriter();
            document.WritePlain(writer, "converted");
            document.Balance(Grid.Of(document.Network));
            Assert.Equal(document.Network.Branches.Count, Read(writer.ToString()).Branches.Count);
        }
        catch (InputException error) when (isPlaced && RawFile.Matches(bytes) && !bytes.Contains((byte)0))
        {
            Assert.Matches(@"^damaged, line \d+: [\w -]+ data: ", error.Message);
            throw;
        }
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
