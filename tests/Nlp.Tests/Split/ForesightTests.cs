namespace TwoLevelAdmm.Nlp.Tests;

/// <summary>Two parts with curved rows and a curved valley, from random starts, so that trials are rejected and corrected.</summary>
public class ForesightTests
{
    private int _rejections;

    [Fact]
    public void Parts_that_work_ahead_give_the_same_bits_in_fewer_exchanges()
    {
        int nearExchanges = 0, farExchanges = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var (near, far) = (Ring(seed, isDistant: false, () => nearExchanges++), Ring(seed, isDistant: true, () => farExchanges++));
            var settings = new SolveSettings(new() { MaxIterations = 60 });

            Assert.Equal(new InteriorPoint(near.System).Solve(settings), new InteriorPoint(far.System).Solve(settings));
            Assert.Equal(Points(near.Parts), Points(far.Parts));
        }

        Assert.InRange(_rejections, 10, int.MaxValue);
        Assert.InRange(farExchanges, 1, nearExchanges - 1);
    }

    [Fact]
    public void A_trial_that_is_withdrawn_leaves_the_parts_where_they_were()
    {
        var (system, parts) = Ring(0, isDistant: true, () => { });
        Command[] commands =
        [
            new(Operation.Begin), new(Operation.Place, 0.1) { ObjectiveScale = 1 }, new(Operation.Prime, 0.1), new(Operation.Factor, 0.1) { HessianShift = 1e4 }, new(Operation.Substitute, 0.1),
        ];
        Array.ForEach(commands, command => system.Run(command));
        double[] before = Points(parts);

        system.Run(new(Operation.Trial, 0.1) { Length = 1e-3, DualLength = 1e-3 });
        Assert.NotEqual(before, Points(parts));
        system.Withdraw();

        Assert.Equal(before, Points(parts));
    }

    private static double[] Points(SplitPart[] parts)
    {
        Array.ForEach(parts, part => part.System.Publish());
        return [.. parts.Select(part => part.System.Point).SelectMany(point => point.Variables.Concat(point.VariableMultipliers).Concat(point.ConstraintMultipliers))];
    }

    private (SplitSystem System, SplitPart[] Parts) Ring(int seed, bool isDistant, Action onExchange)
    {
        var random = new Random(seed);
        SplitPart[] parts = [.. Enumerable.Range(0, 2).Select(k => new SplitPart(new Formulas(new double[4], x => (10 * (x[3] - (x[4] * x[4])) * (x[3] - (x[4] * x[4]))) + (20 * ((x[1] * x[1]) + (x[2] * x[2]))) - x[1] + x[3])
        {
            Zero = x => [(x[1] * x[1]) + (x[2] * x[2]) - 1 - (0.1 * x[3])],
            AtLeastZero = x => [9 - (x[2] * x[2]) - (x[4] * x[4])],
            Lower = [-5, -5, -5],
            Groups = [new([2], []) { SharedKey = k }, new([3], []) { SharedKey = 1 - k, IsCopy = true }],
        }))];
        Array.ForEach(parts, part => Array.ConvertAll(new double[4], _ => (4 * random.NextDouble()) - 2).CopyTo(part.System.Point.Variables, 0));
        Message[] requests = [new("the coordinator"), new("the coordinator")], replies = [new("part 1"), new("part 2")];
        bool isAhead = false;
        return (new(requests, replies, Exchange) { MayBeDistant = true, IsDistant = isDistant }, parts);

        void Exchange()
        {
            onExchange();
            if (requests[0].Values is [Foresight.Mark, var used, _, var wanted, var operation, ..])
            {
                _rejections += isAhead && used == 0 ? 1 : 0;
                isAhead = operation == (int)Operation.Trial && wanted > 0;
            }

            for (int k = 0; k < parts.Length; k++)
            {
                replies[k].Clear();
                parts[k].Handle(requests[k], replies[k]);
            }
        }
    }
}
