using System.Text;
using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class CaseEncodingTests
{
    private static readonly byte[] Plain = Encoding.UTF8.GetBytes(ThreeBus);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Encodings_are_found_from_the_content(string name, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(ThreeBus)];
        AssertIsThreeBus(Read(bytes));
        AssertIsThreeBus(Read(Gzip(bytes)));
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() => AssertIsThreeBus(Read([.. Plain, (byte)'%', 0xE9]));

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Every_line_ending_counts_once(string ending)
    {
        AssertIsThreeBus(Read(ThreeBus.ReplaceLineEndings(ending)));
        Assert.StartsWith($"three.m, line {AddedLine}:", Refusal(With("x = ;").ReplaceLineEndings(ending)));
    }

    [Fact]
    public void Gzip_may_have_several_members() => AssertIsThreeBus(Read([.. Gzip(Plain[..100]), .. Gzip(Plain[100..])]));

    [Fact]
    public void Truncated_gzip_is_never_taken_for_a_shorter_file()
    {
        byte[] packed = Gzip(Plain);
        Assert.All(Enumerable.Range(2, packed.Length - 2), length => Assert.Equal("three.m: the gzip data is truncated or damaged.", Refusal(packed[..length])));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_culture_changes_no_network_message_or_output(string culture)
    {
        static string Solved()
        {
            var writer = new StringWriter();
            Document(ThreeBus).WriteSolved(writer, new OpfResult { Status = OpfStatus.Infeasible, Objective = -1234.5 }, "x");
            return writer.ToString();
        }

        var (network, solved) = (Read(ThreeBus), Solved());
        InCulture(culture, () =>
        {
            AssertSame(network, Read(ThreeBus));
            Assert.Equal(solved, Solved());
            Assert.EndsWith("Vmin (1.25) is above Vmax (1.1).", Refusal(With("mpc.bus(1, VMIN) = 1.25;")));
            Assert.Contains("NCOST is 2.5", Refusal(With("mpc.gencost(1, NCOST) = 2.5;")));
        });
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData(" \r\n", "the file is empty")]
    [InlineData("PK\u0003\u0004", "zip archive")]
    [InlineData("\0\0\0\0\u0001", "not a text file")]
    [InlineData("{\"bus\": []}", "expected a statement of a MATPOWER case file")]
    [InlineData("function mpc = three\nmpc.bus = [\n1 3", "line 3: the file ends inside the table that starts on line 2")]
    public void What_is_no_case_is_said_to_be_none(string content, string cause) => Assert.Contains(cause, Refusal(content));

    [Theory]
    [InlineData("cases/grid.m", "grid")]
    [InlineData("grid.M.GZ", "grid")]
    [InlineData("grid.2030.mat", "grid.2030")]
    public void The_network_is_named_after_the_file(string file, string name) => Assert.Equal(name, CaseFile.Read(new MemoryStream(Plain), file).Name);

    [Fact]
    public void A_path_is_read_or_its_fault_is_named()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            string path = Path.Combine(folder.FullName, "grid.m");
            Assert.Equal($"{path}: there is no such file.", Assert.Throws<InputException>(() => CaseFile.Load(path)).Message);
            Assert.EndsWith("this is a folder, not a file.", Assert.Throws<InputException>(() => CaseFile.Load(folder.FullName)).Message);
            File.WriteAllBytes(path, Plain);
            AssertIsThreeBus(CaseFile.Load(path));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
