using System.Globalization;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports.Tests;

public class CultureTests
{
    private static readonly Network Triangle = new()
    {
        Name = "Dreieck",
        Buses = [new(1) { IsReference = true, Name = "Süd" }, new(2), new(3) { LoadMw = 150.5, LoadMvar = 40 }],
        Generators = [new(1) { MaxMw = 200, Cost = CostCurve.Polynomial(0.01, 20.5, 0) }, new(2) { MaxMw = 120, Cost = CostCurve.Polynomial(30.25, 0) }],
        Branches = [new(1, 2) { ResistancePu = 0.01, ReactancePu = 0.08 }, new(1, 3) { ReactancePu = 0.08, RatingMva = 90.5 }, new(2, 3) { ReactancePu = 0.08 }],
    };

    private static readonly Dictionary<string, OpfStudy> Studies = new()
    {
        ["plain"] = new(),
        ["contingencies"] = new() { Contingencies = Contingency.EachBranch(Triangle), ImbalancePrice = 999.5 },
        ["periods"] = new() { Periods = [new() { Hours = 0.5 }, new() { LoadFactor = 2.5 }], SoftBalance = true, RampPercent = 12.5 },
    };

    [Theory]
    [InlineData("plain")]
    [InlineData("contingencies")]
    [InlineData("periods")]
    public void Every_output_is_the_same_under_a_German_culture(string study)
    {
        var german = German();
        string[] expected = Outputs(CultureInfo.InvariantCulture, Studies[study]), found = Outputs(german, Studies[study]);

        Assert.Same(german, CultureInfo.CurrentCulture);
        Assert.Equal("1,5", $"{1.5}");
        Assert.Equal(expected, found);
        Assert.Contains("<td>90.50</td>", found[0], StringComparison.Ordinal);
        Assert.Contains("90.5", found[1], StringComparison.Ordinal);
    }

    /// <summary>Where the system has no data on cultures, its marks for numbers are set here.</summary>
    private static CultureInfo German()
    {
        try
        {
            return CultureInfo.GetCultureInfo("de-DE", predefinedOnly: true);
        }
        catch (CultureNotFoundException)
        {
            return new("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        }
    }

    private static string[] Outputs(CultureInfo culture, OpfStudy study)
    {
        CultureInfo.CurrentCulture = culture;
        var result = OpfSolver.Solve(Triangle, new() { Study = study, Threads = 1 }) with { SolveSeconds = 0.25 };
        Assert.Equal(OpfStatus.Optimal, result.Status);
        return
        [
            Written.Report(Triangle, result, study),
            Written.Text(stream => CaseFile.WriteSolved(stream, Triangle, result)),
            Written.Text(stream => ResultFile.Write(stream, result, Triangle)),
            .. CsvTables.FileNamesOf(result).Select(table => Written.Table(table, Triangle, result)),
        ];
    }
}
