using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class MatFileTests
{
    [Fact]
    public void Versions_6_and_7_equal_their_text_twin()
    {
        AssertIsThreeBus(Read(MatFixtures.Version6));
        AssertIsThreeBus(Read(MatFixtures.Version7));
    }

    [Fact]
    public void Separate_big_endian_tables_are_read()
    {
        var fields = (MatlabStruct)Run(ThreeBus).Find("mpc")!;
        string[] tables = ["baseMVA", "bus", "gen", "branch", "gencost"];
        byte[] file = MatFixtures.BigEndian([.. tables.Select(name => (name, fields.Find(name)!.AsMatrix()))]);
        AssertSame(Read(With("mpc.bus_name = {};")), Read(file));
    }

    [Theory]
    [InlineData("MATLAB 7.3 MAT-file, Platform: GLNXA64", "version 7.3")]
    [InlineData("# Created by Octave 9.4.0", "Octave's own")]
    public void Other_saved_formats_say_how_to_save_again(string header, string format)
    {
        Assert.Contains(format, Refusal(header));
        Assert.Contains("save('case.mat', 'mpc', '-v7')", Refusal(header));
    }

    [Fact]
    public void A_truncated_file_is_always_refused()
    {
        foreach (byte[] file in (byte[][])[MatFixtures.Version6, MatFixtures.Version7])
        {
            Assert.All(Enumerable.Range(7, file.Length - 7), length => Assert.Contains("truncated", Refusal(file[..length])));
        }
    }

    [Fact]
    public void A_field_that_text_cannot_hold_is_named_in_the_solved_case()
    {
        var writer = new StringWriter();
        CaseDocument.Read(new MemoryStream(MatFixtures.Version7), "three.mat").WriteSolved(writer, new OpfResult(), "solved");
        Assert.Contains("% mpc.notes.weights is left out: this file cannot hold a sparse matrix.\nmpc.notes.year = -2020;", writer.ToString());
    }
}
