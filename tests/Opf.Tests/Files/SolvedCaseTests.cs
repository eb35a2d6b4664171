using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class SolvedCaseTests
{
    private const string DcLine = "mpc.dcline = [1 30 1 0 0 0 0 1 1 2 25 -3 4 -5 6 0.5 0.02];";

    private static readonly OpfResult Result = new()
    {
        Case = "three",
        Objective = 1.0 / 3,
        Buses =
        [
            new() { Id = 1, VoltagePu = 1.04 },
            new() { Id = 30, VoltagePu = 1.02, AngleDeg = -3, Price = 21, ReactivePrice = 22, MaxVoltageMultiplier = 23, MinVoltageMultiplier = 24 },
        ],
        Generators = [new() { Row = 2, Bus = 30, Mw = 31, Mvar = 32, MaxMwMultiplier = 33, MinMwMultiplier = 34, MaxMvarMultiplier = 35, MinMvarMultiplier = 36 }],
        Branches =
        [
            new() { Row = 2, FromMw = 41, FromMvar = 42, ToMw = 43, ToMvar = 44, FromRatingMultiplier = 45, ToRatingMultiplier = 46, MinAngleMultiplier = 47, MaxAngleMultiplier = 48 },
        ],
        DcLines =
        [
            new()
            {
                Row = 1, From = 1, To = 30, FromMw = 51, ToMw = 52, FromMvar = 53, ToMvar = 54, MinMwMultiplier = 55, MaxMwMultiplier = 56,
                MinFromMvarMultiplier = 57, MaxFromMvarMultiplier = 58, MinToMvarMultiplier = 59, MaxToMvarMultiplier = 60,
            },
        ],
    };

    [Fact]
    public void Results_land_in_Matpowers_columns()
    {
        var mpc = Fields(Solved(Document(With(DcLine)), Result));
        Assert.Equal([30, 1, 60, 20, 0, 5, 2, 1.02, -3, 110, 1, 1.05, 0.95, 21, 22, 23, 24], Row(mpc, "bus", 2));
        Assert.Equal([30, 31, 32, 30, -30, 1.02, 100, 1, 50, 10, .. new double[11], 33, 34, 35, 36], Row(mpc, "gen", 1));
        Assert.Equal([2, 30, 0.02, 0.2, 0, 0, 0, 0, 0, 0, 1, -360, 360, 41, 42, 43, 44, 45, 46, 47, 48], Row(mpc, "branch", 1));
        Assert.Equal([1, 30, 1, 51, 52, 53, 54, 1.04, 1.02, 2, 25, -3, 4, -5, 6, 0.5, 0.02, 55, 56, 57, 58, 59, 60], Row(mpc, "dcline", 0));
        Assert.Equal([1.0 / 3], Row(mpc, "f", 0));
        Assert.Equal([1], Row(mpc, "success", 0));
    }

    [Theory]
    [InlineData(DcLine)]
    [InlineData("mpc.bus(:, PD) = mpc.bus(:, PD) / 7e9; mpc.gen(1, [QMIN QMAX]) = [-Inf Inf];")]
    [InlineData("mpc.gen(1, PC1:QC2MAX) = [0 200 -80 80 -40 50];")]
    [InlineData("mpc.version = '1'; mpc.branch(:, 12:17) = 5; mpc.gen(:, 11:14) = 5;")]
    public void A_solved_case_reads_back_unchanged(string change)
    {
        var result = Result with { DcLines = change == DcLine ? Result.DcLines : [] };
        var document = Document(With(change + "mpc.bus(3, VA) = -3;"));
        string solved = Solved(document, result);
        AssertSame(document.Network, Read(solved));
        Assert.Equal(solved, Solved(Document(solved), result));
    }

    [Fact]
    public void Other_fields_are_kept_and_earlier_results_are_not()
    {
        var document = Document(With("mpc.reserves.req = [60; 20]; mpc.fuel = {'wind', 1}; mpc.success = 1; mpc.et = 2; mpc.gen(1, [PG MU_PMAX 26]) = 9;"));
        var mpc = Fields(Solved(document, Result with { DcLines = [] }));
        Assert.Equal([20], Row((MatlabStruct)mpc.Find("reserves")!, "req", 1));
        Assert.Equal("wind", ((MatlabText)((MatlabCells)mpc.Find("fuel")!).Items[0]).Text);
        Assert.Null(mpc.Find("et"));
        Assert.Equal((0, 0, 9), (Row(mpc, "gen", 0)[1], Row(mpc, "gen", 0)[21], Row(mpc, "gen", 0)[25]));
    }

    [Theory]
    [InlineData(OpfStatus.Stopped, "% NOT A SOLUTION")]
    [InlineData(OpfStatus.Failed, "% NOT A SOLUTION")]
    [InlineData(OpfStatus.Infeasible, "% NOT A SOLUTION")]
    [InlineData(OpfStatus.Consensus, "not a certified optimum")]
    public void Only_an_optimum_is_marked_as_a_success(OpfStatus status, string verdict)
    {
        var result = new OpfResult { Status = status, Objective = double.NaN, Buses = [new() { Id = 1, VoltagePu = double.NaN, AngleDeg = double.NaN }] };
        string solved = Solved(Document(ThreeBus), result);
        Assert.Contains(verdict, solved.Split('\n')[1]);
        Assert.Equal([0], Row(Fields(solved), "success", 0));
        AssertIsThreeBus(Read(solved));
    }

    [Theory]
    [InlineData("'; mpc.baseMVA = 1; x = '")]
    [InlineData("two\r\nmpc.baseMVA = 1;\n")]
    [InlineData("=<script>\"%{ ... \\n\0")]
    [InlineData("{")]
    public void Text_stays_text(string text)
    {
        var network = new Network { Buses = [new(1) { Name = text }, new(2)] };
        var result = new OpfResult { Status = OpfStatus.Infeasible, Case = text, Message = text, Causes = [text] };
        AssertSame(network, Read(Solved(CaseDocument.From(network), result, text)));
    }

    [Theory]
    [InlineData("grid_2030", "grid_2030")]
    [InlineData("30-bus süd", "case_30_bus_s_d")]
    [InlineData("case", "case_case")]
    public void The_function_gets_a_valid_name(string wanted, string name) => Assert.StartsWith($"function mpc = {name}\n", Solved(Document(ThreeBus), new OpfResult(), wanted));

    [Fact]
    public void A_network_built_in_code_reads_back_unchanged()
    {
        var rich = Read(With(DcLine + """
            mpc.dclinecost = [2 0 0 2 7 0]; mpc.gen(1, PC1:QC2MAX) = [0 200 -80 80 -40 50]; mpc.gen(2, GEN_STATUS) = 0; mpc.bus(2, BUS_TYPE) = NONE;
            mpc.gencost = [1 0 0 2 0 0 10 100; 2 0 0 1 3 0 0 0; 2 0 0 4 1 2 3 4; 2 0 0 2 1 2 0 0];
            """));
        Assert.All([rich, SampleNetwork.Create()], network => AssertSame(network, Read(Solved(CaseDocument.From(network), new OpfResult()))));
    }

    [Fact]
    public void Conventions_of_the_format_do_not_turn_a_restriction_into_none()
    {
        var network = Read(ThreeBus);
        network = network with
        {
            Generators = [network.Generators[0], network.Generators[1] with { Cost = null }],
            Branches = [network.Branches[0] with { MinAngleDeg = 0, MaxAngleDeg = 0 }],
        };
        var back = Read(Solved(CaseDocument.From(network), new OpfResult()));
        Assert.Null(back.Generators[1].Cost);
        Assert.Equal(0, back.Branches[0].MaxAngleDeg, 1e-8);
    }

    private static string Solved(CaseDocument document, OpfResult result, string name = "solved")
    {
        var writer = new StringWriter();
        document.WriteSolved(writer, result, name);
        return writer.ToString();
    }

    private static MatlabStruct Fields(string solved) => (MatlabStruct)Run(solved).Find("mpc")!;

    private static double[] Row(MatlabStruct fields, string table, int row) => fields.Find(table)!.AsMatrix().Row(row).ToArray();
}
