using System.Text.RegularExpressions;

namespace TwoLevelAdmm.Cli.Tests.Outputs;

public class ReportTests : Workspace
{
    [Fact]
    public void A_report_has_every_section_and_needs_nothing_else()
    {
        Tladmm("solve ring.m --regions areas --out r.html").Exits(0);
        string html = Read("r.html");
        Assert.Equal(
            ["Convergence", "Regions and tie-lines", "Voltages and prices", "Most loaded lines", "Binding limits"],
            Regex.Matches(html, "<h2>(.*?)</h2>").Select(heading => heading.Groups[1].Value));
        Assert.Equal(5, Regex.Count(html, "<svg viewBox|<svg class"));
        Assert.DoesNotMatch(@"<script|<link|src=|href=|@import|url\((?!#)", html);
        Assert.Distinct(Regex.Matches(html, " id=\"(.*?)\"").Select(id => id.Groups[1].Value));
        Assert.Matches(@"<td>Branch 1, bus 10 to 20</td><td>50\.00</td><td>50\.00</td><td>100\.0%</td>", html);
        Assert.Matches(@"Line ratings: 1</h3>.*\n.*\n<tr><td>Branch 1, bus 10 to 20</td><td>upper</td>", html);
    }
}
