using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class InputLimitsTests
{
    [Theory]
    [InlineData("x = 1:1e12;", "limit of 20,000,000 elements")]
    [InlineData("x = 1:Inf;", "limit of 20,000,000 elements")]
    [InlineData("x = zeros(1e300, 0);", "more rows or columns than the limit")]
    [InlineData("x = zeros(1e6);", "the limit for its size")]
    [InlineData("x = (1:1e5)' + (1:1e5);", "the limit for its size")]
    [InlineData("mpc.bus(1e7, 1e7) = 1;", "the limit for its size")]
    [InlineData("k = ones(1, 1e5); mpc.bus(k, k) = 1;", "the limit for its size")]
    public void One_oversized_value_is_refused(string statement, string cause) => Assert.Contains(cause, Refusal(With(statement)));

    [Theory]
    [InlineData("x = 1:1e5;", "y = x;", "the limit for its size")]
    [InlineData("x = 'ab';", "x = [x x];", "the limit for its size")]
    [InlineData("x = {1};", "x = {x x};", "the limit for its size")]
    [InlineData("x.a = 1;", "x.a = x; x.b = x;", "the limit for its size")]
    [InlineData("x = {1};", "x = {x};", "nesting")]
    [InlineData("x.a = 1;", "x.a = x;", "nesting")]
    [InlineData("x = ", "(", "nesting")]
    [InlineData("x = ", "[", "nesting")]
    [InlineData("x = ", "-", "nesting")]
    [InlineData("x", ".x", "nesting")]
    [InlineData("", "if 1\n", "nesting")]
    public void Repetition_cannot_exhaust_time_memory_or_stack(string start, string repeated, string cause) =>
        Assert.Contains(cause, Refusal(With(start + string.Concat(Enumerable.Repeat(repeated, 1000)))));

    [Fact]
    public void A_table_built_row_by_row_stays_within_the_linear_budget()
    {
        const int Rows = 20_000;
        string rows = string.Concat(Enumerable.Repeat("mpc.branch(end + 1, :) = mpc.branch(1, :); mpc.branch(end, BR_X) = 0.3;\n", Rows));
        Assert.Equal(Rows, Read(With(rows)).Branches.Count(branch => branch.ReactancePu == 0.3));
    }

    [Fact]
    public void The_size_limit_holds_before_and_after_decompression()
    {
        const int Limit = 5000;
        Assert.Equal(Limit, InputBytes.Read(new MemoryStream(Gzip(new byte[Limit])), Limit).Count);
        Assert.All(
            [new byte[Limit + 1], Gzip(new byte[Limit + 1])],
            bytes => Assert.Contains("larger than the limit", Assert.Throws<ContentException>(() => InputBytes.Read(new MemoryStream(bytes), Limit)).Message));
    }
}
