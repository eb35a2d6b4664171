using System.Globalization;
using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class CaseLanguageTests
{
    [Theory]
    [InlineData("x = [50/4 -50/4]", "12.5 -12.5")]
    [InlineData("x = [1 - 2, 1 -2, 1- 2, 1 +2 + 3]", "-1 1 -2 -1 1 5")]
    [InlineData("k = 2; x = [k -1, k - 1, k (1)]", "2 -1 1 2 1")]
    [InlineData("x = [-2^2 2^-1 2^3^2 2+3*4 (2+3)*4]", "-4 0.5 64 14 20")]
    [InlineData("x = [1.e2 1d2 .5 5. 2E-1 1.5D+30]", "100 100 0.5 5 0.2 1.5E+30")]
    [InlineData("v = [1 2]; x = [2.^v 1./v v.*v v-1]", "2 4 1 0.5 1 4 0 1")]
    [InlineData("x = [1:3 3:-1:2 0:0.5:1 5:4]", "1 2 3 3 2 0 0.5 1")]
    [InlineData("x = numel(0:0.1:0.3)", "4")]
    [InlineData("x = [Inf -Inf NaN sqrt(9) sin(0) cos(pi) acos(1) isinf(-Inf) abs(-2)]", "Infinity -Infinity NaN 3 0 -1 0 1 2")]
    [InlineData("x = [1<2 1<=0 2>1 2>=3 1==1 1~=1 1&0 1|0 ~0 1&&1 0||0]", "1 0 1 0 1 0 0 1 1 1 0")]
    [InlineData("x = [1, 2,\n3, 4,]", "1 2; 3 4")]
    [InlineData("x = [1 2 ... more\n 3 % four\n 4 5 6]", "1 2 3; 4 5 6")]
    [InlineData("a = [1 2; 3 4]; x = [a' [5; 6]; 7 8 9]", "1 3 5; 2 4 6; 7 8 9")]
    [InlineData("a = [1 2 3; 4 5 6]; x = [a(end) a(end, end - 1) a(2) size(a)]", "6 5 4 2 3")]
    [InlineData("a = [1 2 3; 4 5 6]; x = a(a > 2)", "4; 5; 3; 6")]
    [InlineData("a = [1 2 3; 4 5 6]; x = find(a > 1 & a ~= 5)", "2; 3; 5; 6")]
    [InlineData("x = [1 2; 3 4] - [1 2]", "0 0; 2 2")]
    [InlineData("x = [1 2; 3 4]; x(x(:, 1) == 3, [2 1]) = [7 8]", "1 2; 8 7")]
    [InlineData("x = [1 2]; x(end + 1, :) = [3; 4]; x(1, 4) = 9", "1 2 0 9; 3 4 0 0")]
    [InlineData("x = [1 2; 3 4; 5 6]; x([1 3], :) = []", "3 4")]
    [InlineData("x = [1 2 3]; x([3 2 1]) = x", "3 2 1")]
    [InlineData("x = [1 2]; y = x; y(1) = 5", "1 2")]
    [InlineData("s.t = [1 2]; u = s; u.t(1) = 5; x = s.t", "1 2")]
    [InlineData("x = 1;\n%{\nx = 2;\n%{\n%}\nx = 3;\n%}\n", "1")]
    [InlineData("x = 1; %{\nx = 2;", "2")]
    [InlineData("x = 1; if 0, disp('it''s; end'), y = x'; elseif x == 1, x = 2; else x = 3; end", "2")]
    [InlineData("if []\n if 1\n x = 1;\n end\nelse\n x = 2;\nend", "2")]
    [InlineData("x = 1; return; x = 2;", "1")]
    [InlineData("[a, b, c, d, e, f, g] = idx_bus; x = [a d e g]", "1 4 1 3")]
    [InlineData("[~, ~, ~, ~, ~, ~, ~, ~, ~, ~, a, b, ~, ~, ~, ~, c, d, e, f] = idx_brch; x = [a b c d e f]", "11 14 19 12 13 20")]
    [InlineData("[~, ~, ~, ~, ~, ~, ~, ~, ~, a, b, ~, ~, c, d] = idx_gen; x = [a b c d]", "10 22 25 11")]
    [InlineData("define_constants; x = [PD VMIN ANGMIN PF PC1 APF MU_PMAX NCOST]", "3 13 12 14 11 21 22 4")]
    public void Statements_mean_what_they_do_in_Matlab(string script, string expected)
    {
        var x = Run(script).Find("x")!.AsMatrix();
        var rows = Enumerable.Range(0, x.Rows).Select(k => string.Join(' ', x.Row(k).ToArray().Select(value => value.ToString(CultureInfo.InvariantCulture))));
        Assert.Equal(expected, string.Join("; ", rows));
    }

    [Theory]
    [InlineData("mpc = scale_load(2, mpc);", "'scale_load(...)' is neither")]
    [InlineData("system('ls');", "calls nothing")]
    [InlineData("load extra.mat", "expected '=' after 'load'")]
    [InlineData("for k = 1:3, mpc.bus(k, PD) = 0; end", "'for' is not supported")]
    [InlineData("mpc.bus(:, PD) = mpc.bus(:, PD) * scale;", "'scale' is not defined")]
    [InlineData("x = mpc.bus * mpc.bus';", "matrix algebra")]
    [InlineData("x = mpc.load;", "'mpc' has no field 'load'")]
    [InlineData("x = mpc.bus(4, 1);", "no row 4")]
    [InlineData("x = mpc.bus(0, 1);", "index 0")]
    [InlineData("mpc.bus(:, PD) = [1 2];", "does not fit")]
    [InlineData("x = [1 2] + [1 2 3];", "do not agree")]
    [InlineData("x = sqrt(-1);", "not a real number")]
    [InlineData("x = [1 2i];", "found \"i];\"")]
    [InlineData("x = [1.2.3];", "found \".3];\"")]
    [InlineData("x = 1 2;", "the end of the statement")]
    [InlineData("x = 'open", "not closed")]
    [InlineData("if 1", "has no 'end'")]
    [InlineData("else", "no matching 'if'")]
    [InlineData("%{", "block comment")]
    [InlineData("[a, b] = deal(1, 2);", "'deal' cannot be called")]
    [InlineData("function y = sqrt(x)", "one function")]
    public void What_is_not_understood_is_refused_with_its_line(string statement, string cause)
    {
        string message = Refusal(With(statement));
        Assert.StartsWith($"three.m, line {AddedLine}: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Units_are_converted_by_the_statements_after_the_tables()
    {
        var network = Read(With("""
            Vbase = mpc.bus(1, BASE_KV) * 1e3;
            mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / (mpc.baseMVA * 1e6));
            mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
            mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(0.8));
            """));
        Assert.Equal(0.1 / 121, network.Branches[0].ReactancePu, 1e-15);
        Assert.Equal(0.06, network.Buses[2].LoadMw, 1e-15);
        Assert.Equal(0.036, network.Buses[2].LoadMvar, 1e-15);
    }

    [Theory]
    [InlineData("mpc", "grid")]
    [InlineData("function mpc = three\n", "")]
    [InlineData("function mpc = three", "function [mpc] = three() % title")]
    [InlineData(";\n    ", "\n    ")]
    [InlineData("\n    ", " ")]
    [InlineData("1 3 0 0", "1,3, 0 ,\u00A00")]
    [InlineData("mpc.version = '2';", "mpc.notes.by = \"A 'B' % C\"; helper = {1, 'x'};")]
    [InlineData("€'};", "€'};\nreturn\nend")]
    public void Layout_does_not_change_the_network(string old, string replacement) => AssertIsThreeBus(Read(Replacing(old, replacement)));

    [Theory]
    [InlineData("40.5 10", "40,5 10", "line 6: this row has 14 values, but the matrix's first row, on line 5, has 13")]
    [InlineData("];\nmpc.gen =", "mpc.gen =", "line 8: a statement starts here, but the table that starts on line 4 has no closing ']'")]
    [InlineData("mpc.branch", "mpc.lines", "the case has no 'branch'")]
    [InlineData("'2'", "'3'", "line 2: 'version' must be")]
    public void A_broken_table_is_named(string old, string replacement, string expected) => Assert.Contains(expected, Refusal(Replacing(old, replacement)));

    [Fact]
    public void Numbers_are_rounded_correctly()
    {
        var random = new Random(1);
        string Number()
        {
            string digits = random.NextInt64().ToString("D19", CultureInfo.InvariantCulture)[random.Next(19)..];
            string exponent = random.Next(3) == 0 ? FormattableString.Invariant($"e{random.Next(-30, 31)}") : "";
            return (random.Next(2) == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), random.Next(4) == 0 ? "" : ".") + exponent;
        }

        string[] numbers = [.. Enumerable.Range(0, 50_000).Select(_ => Number())];
        double[] read = Run($"x = [{string.Join(' ', numbers)}]").Find("x")!.AsMatrix().Values.ToArray();
        Assert.Equal(numbers.Select(number => double.Parse(number, CultureInfo.InvariantCulture)), read);
    }
}
