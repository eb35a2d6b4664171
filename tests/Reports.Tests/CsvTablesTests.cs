using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports.Tests;

public class CsvTablesTests
{
    private static readonly OpfResult Result = new()
    {
        Case = "=case",
        Method = "central",
        Status = OpfStatus.Stopped,
        Message = "Out of time, sadly.",
        Objective = 12,
        Buses = [new() { Id = 5, Region = 1, VoltagePu = 1, AngleDeg = -3, Price = double.NaN }],
        Generators = [new() { Row = 2, Bus = 5, Mw = 7 }],
    };

    [Fact]
    public void The_stored_example_of_format_1_is_what_is_written()
    {
        Assert.Equal(
            """
            id,region,vm,vaDeg,lmp,lmpQ,muVmMin,muVmMax,name
            5,1,1,-3,,0,0,0,
            row,bus,pMw,qMvar,muPMin,muPMax,muQMin,muQMax
            2,5,7,0,0,0,0,0
            row,from,to,pFromMw,qFromMvar,pToMw,qToMvar,muRatingFrom,muRatingTo,muAngleMin,muAngleMax
            row,from,to,pFromMw,qFromMvar,pToMw,qToMvar,muPMin,muPMax,muQFromMin,muQFromMax,muQToMin,muQToMax
            outer,inner,finish,objective,residual2,residualMax,mismatchMw,penalty
            format,case,method,status,message,minimized,objective,lowerBound,regions,tieLines,balanceMw,voltagePu,generationMw,flowMva,angleDeg
            1,"'=case",central,stopped,"Out of time, sadly.",cost,12,,1,0,0,0,0,0,0

            """,
            string.Concat(CsvTables.FileNamesOf(Result).Select(table => Written.Table(table, Named(null), Result))));
    }

    [Theory]
    [InlineData("=SUM(A1)", "\"'=SUM(A1)\"")]
    [InlineData("  @cmd", "\"'  @cmd\"")]
    [InlineData("-Nord", "\"'-Nord\"")]
    [InlineData("Süd, \"A\"\nB", "\"Süd, \"\"A\"\"\nB\"")]
    public void Names_stay_text(string name, string cell)
    {
        Assert.EndsWith($",0,{cell}\n", Written.Table("buses.csv", Named(name), Result), StringComparison.Ordinal);
    }

    private static Network Named(string? name) => new() { Buses = [new(5) { Name = name }] };
}
