using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class ProfileFileTests
{
    [Theory]
    [InlineData("time,hours,load,load:2,pd:30,qd:30,pmax:1\n07:00,0.5,0.9,1.125,1234.5,-2,80\n")]
    [InlineData("sep=;\r\nLoad;\r\nMonday, 3 May\r\n\r\nTime;Hours;Load;Load: 2;PD:30;QD:30;Pmax:1;;\r\n;;;\r\n07:00;0,5;90 %;1,125;1.234,5;-2;80;;\r\n")]
    [InlineData(",hours,load,load:2,pd:30,qd:30,pmax:1\n\"07:00\",\"0,5\",\"0,9\",\"1,125\",\"1 234,5\",-2,8e1")]
    public void Every_form_gives_the_same_period(string text) => InCulture("fr-FR", () =>
    {
        var period = Assert.Single(Profile(text));
        Assert.Equal(("07:00", 0.5, 0.9), (period.Label, period.Hours, period.LoadFactor));
        Assert.Equal([1.125, 1234.5, -2, 80], [period.AreaLoadFactors[2], period.LoadMw[30], period.LoadMvar[30], period.MaxMw[1]]);
    });

    [Theory]
    [InlineData("load\n1\n0.75\n\n1.25")]
    [InlineData("load\n1\n0,75\n1,250")]
    [InlineData("hour load\n0 1\n1 0.75\n2 1.250")]
    [InlineData("date;time;load\n01.05.2030;0:00;1\n01.05.2030;1:00;0.75\n01.05.2030;2:00;1.250")]
    public void The_other_numbers_tell_what_a_mark_means(string text) => Assert.Equal([1, 0.75, 1.25], Profile(text).Select(period => period.LoadFactor));

    [Theory]
    [InlineData("hour,load\n0,1\n1,\n2,1", "day, line 3: column 'load': the cell is empty.")]
    [InlineData("load\n1\n#N/A\n1", "line 3: column 'load': \"#N/A\" is not a number.")]
    [InlineData("load\nNaN", "line 2: column 'load': \"NaN\" is not a number.")]
    [InlineData("hour;pd:2\n0;1,250", "line 2: column 'pd:2': \"1,250\" is ambiguous")]
    [InlineData("hour;pd:2\n0;1.250", "line 2: column 'pd:2': \"1.250\" is ambiguous")]
    [InlineData("hour\tpd:2\n0\t12,5\n1\t1.250", "line 3: column 'pd:2': \"1.250\" is ambiguous")]
    [InlineData("hour,load\n0,0,75", "line 2: the row has 3 fields, but line 1 heads 2 columns.")]
    [InlineData("hour,demand\n0,1", "line 1: column 2 ('demand'): the heading is not known.")]
    [InlineData("pd:7\n1", "line 1: column 1 ('pd:7'): three has no bus 7.")]
    [InlineData("load:3\n1", "three has no area 3.")]
    [InlineData("pmax:3\n1", "three has no generator row 3")]
    [InlineData("load,LOAD\n1,1", "column 2 ('LOAD'): the heading is repeated.")]
    [InlineData("hours\n0", "line 2: column 'hours': the value is 0, but must be positive.")]
    [InlineData("hour,load\n0,1\nTotal,1", "line 3: the row 'Total' sums up others")]
    [InlineData("hour,load\n", "there are no periods")]
    [InlineData("0.9\n1", "no line heads the columns")]
    public void A_fault_is_named_with_its_place(string text, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => Profile(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void The_limit_on_periods_holds()
    {
        string most = "load\n" + string.Concat(Enumerable.Repeat("1\n", Period.MostPeriods));
        Assert.Equal(Period.MostPeriods, Profile(most).Count);
        Assert.Contains("limit of 100,000 periods", Assert.Throws<InputException>(() => Profile(most + "1")).Message, StringComparison.Ordinal);
    }

    private static IReadOnlyList<Period> Profile(string text) => ProfileFile.Read(StreamOf(text), "day", Read(ThreeBus));
}
