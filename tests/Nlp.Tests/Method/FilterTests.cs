namespace TwoLevelAdmm.Nlp.Tests;

public class FilterTests
{
    private readonly Filter _filter = new();

    public FilterTests() => _filter.Start(1);

    [Fact]
    public void An_entry_bars_what_is_no_better_in_both_measures()
    {
        _filter.Add(new(1, 10));

        Assert.False(_filter.Admits(new(1, 10)));
        Assert.True(_filter.Admits(new(0.9, 1000)));
        Assert.True(_filter.Admits(new(100, 9)));
        Assert.False(_filter.Admits(new(1e5, 9)));
    }

    [Fact]
    public void Near_feasibility_a_descent_step_must_lower_the_objective()
    {
        Assert.False(_filter.Improves(new(1e-6, 10), new(0, 10.1), slope: -1, alpha: 1));
        Assert.True(_filter.Improves(new(1e-6, 10), new(1e-3, 9.9), slope: -1, alpha: 1));
        Assert.True(_filter.Improves(new(1, 10), new(0.5, 10.1), slope: -1, alpha: 1));
    }

    [Fact]
    public void Only_a_step_towards_feasibility_leaves_an_entry()
    {
        _filter.Record(new(1e-6, 10), new(1e-6, 9), slope: -1, alpha: 1);
        Assert.True(_filter.Admits(new(1e-6, 10)));

        _filter.Record(new(1, 10), new(0.5, 11), slope: 1, alpha: 1);
        Assert.False(_filter.Admits(new(1, 10)));
    }
}
