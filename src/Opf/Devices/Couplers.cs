using System.Numerics;
using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Branches whose impedance z is tiny or zero. Voltages cannot tell their flow, so the power s that enters z is a
/// variable. With w = |V_from|²/tap² and u = z·conj(s)/w, it sets the voltage at the far end:
/// <code>
/// ln V_from − ln V_to = ln T − ln(1 − u)
/// </code>
/// A coupler that closes a loop of couplers has the sum of these around the loop instead, over the longest |z|. That
/// row is in flows alone, and shares them out however small the impedances are.
/// <para>
/// The model's branch equations take a coupler as a line of reactance <see cref="StandInPu"/>, which keeps its buses'
/// pivots sound. What that line does not carry, the share 1 − z/(j·StandInPu) of the current, is injected here.
/// </para>
/// </summary>
internal sealed class Couplers : Device
{
    /// <summary>The reactance of an ordinary short line.</summary>
    public const double StandInPu = 0.01;

    /// <summary>A coupler's variables, the two parts of s; and its rows, for the magnitude and for the angle.</summary>
    private const int Width = 2;

    public override void AddVariables(Injections model)
    {
        foreach (var (branch, _, from, to) in In(model).Select(k => model.Grid.Branches[k]))
        {
            var share = InjectedShare(branch);
            int p = model.AddVariable(Interval.All), q = model.AddVariable(Interval.All);
            foreach (var (bus, sign) in (ReadOnlySpan<(int, int)>)[(from, -1), (to, 1)])
            {
                model.Inject(ActiveRow(bus), sign * share.Real, p);
                model.Inject(ActiveRow(bus), -sign * share.Imaginary, q);
                model.Inject(ReactiveRow(bus), sign * share.Imaginary, p);
                model.Inject(ReactiveRow(bus), sign * share.Real, q);
            }
        }
    }

    public override void AddRows(Injections model)
    {
        var grid = model.Grid;
        int[] members = In(model);
        if (members.Length == 0)
        {
            return;
        }

        var loops = CouplerLoops.Of(grid, members);
        var shared = Equipment.LinksOf(grid).Where(link => grid.IsTie(link.From, link.To)).SelectMany(link => new[] { link.From, link.To }).ToHashSet();

        // For each coupler, the pairs of rows that hold its −ln(1 − u), and with what factor.
        var drops = Array.ConvertAll(members, _ => new List<(int Row, double Factor)>());
        for (int member = 0; member < members.Length; member++)
        {
            var link = grid.Branches[members[member]];
            int first = model.NextRow, p = Power(model, member);
            bool hasRows = loops[member] is { } loop ? AddLoopRows(model, members, loop, drops) : AddVoltageRows(model, link, drops[member]);
            PivotGroup alone = new([p, p + 1], hasRows ? [first, first + 1] : []) { IsLate = true }, inSplit = grid.Owns(link.From) ? alone : new([p, p + 1], []) { IsLate = true };

            // A group that waits for a shared bus must be shared itself, even if no other region holds it.
            model.Groups.Add(alone);
            model.SplitGroups.Add(shared.Contains(link.From) || shared.Contains(link.To) ? model.Shared(inSplit, this, link.Row, link.From, link.To) : inSplit);
        }

        for (int member = 0; member < members.Length; member++)
        {
            AddCurves(model, members[member], Power(model, member), drops[member]);
        }
    }

    public override IEnumerable<Transfer> Transfers(Grid grid) => CouplerLoops.Members(grid).SelectMany((k, member) =>
    {
        var active = new Transfer(this, Width * member, grid.Branches[k].From, grid.Branches[k].To, 1, Interval.All);
        return new[] { active, active with { Offset = active.Offset + 1, IsReactive = true } };
    });

    public override GridResult Read(Injections model, PrimalDualPoint point, GridResult result)
    {
        int[] members = In(model);
        BranchResult[]? flows = members.Length > 0 ? [.. result.Branches] : null;
        for (int member = 0; flows is not null && member < members.Length; member++)
        {
            var ((branch, _, from, _), line) = (model.Grid.Branches[members[member]], flows[members[member]]);
            double[] x = point.Variables;
            double square = (model.Frame.Form == VoltageForm.Rectangular ? x[Angle(from)] * x[Angle(from)] : 0) + (x[Magnitude(from)] * x[Magnitude(from)]);
            Complex s = new(x[Power(model, member)], x[Power(model, member) + 1]), share = InjectedShare(branch) * model.Grid.BaseMva;
            Complex near = s * share, far = ((Impedance(branch) * s * Complex.Conjugate(s) * branch.TapRatio * branch.TapRatio / square) - s) * share;
            flows[members[member]] = line with { FromMw = line.FromMw + near.Real, FromMvar = line.FromMvar + near.Imaginary, ToMw = line.ToMw + far.Real, ToMvar = line.ToMvar + far.Imaginary };
        }

        return flows is null ? result : result with { Branches = flows };
    }

    public override void Write(Injections model, EarlierResult earlier, PrimalDualPoint point)
    {
        var flows = earlier.Rows(Branches);
        foreach (var (member, k) in In(model).Index())
        {
            var (branch, row, _, _) = model.Grid.Branches[k];
            if (flows.TryGetValue(row, out var flow))
            {
                var shuntMva = HalfShunt(branch) * model.Grid.BaseMva * Math.Pow(earlier.Buses[branch.From].VoltagePu / branch.TapRatio, 2);
                Set(model, point, Power(model, member), flow.FromMw - shuntMva.Real, 0);
                Set(model, point, Power(model, member) + 1, flow.FromMvar - shuntMva.Imaginary, 0);
            }
        }
    }

    /// <summary>The relaxation has variables of its own for every branch's flow.</summary>
    private static int[] In(Injections model) => model.Frame.Form == VoltageForm.Square ? [] : CouplerLoops.Members(model.Grid);

    private static Complex Impedance(Branch branch) => new(branch.ResistancePu, branch.ReactancePu);

    /// <summary>The power that the shunt at one end takes at 1 per unit.</summary>
    private static Complex HalfShunt(Branch branch) => new(branch.ConductancePu / 2, -branch.ChargingPu / 2);

    /// <summary>The share of s that does not flow in the stand-in.</summary>
    private static Complex InjectedShare(Branch branch) => Complex.Conjugate(1 - (Impedance(branch) / new Complex(0, StandInPu)));

    private static bool AddVoltageRows(Injections model, GridLink<Branch> link, List<(int Row, double Factor)> drops)
    {
        var ratio = CouplerLoops.LogRatio(link.Data);
        int magnitude = model.AddTieRow(link.From, ratio.Real), angle = model.AddTieRow(link.From, ratio.Imaginary);
        foreach (var (bus, sign) in (ReadOnlySpan<(int, int)>)[(link.From, 1), (link.To, -1)])
        {
            model.AddCurved(point => point.VoltageSquare.Log, bus, -1, (magnitude, sign / 2.0));
            if (model.Frame.Form == VoltageForm.Polar)
            {
                model.Terms.Add(new(angle, Angle(bus), sign));
            }
            else
            {
                model.AddCurved(point => point.RectangularAngle, bus, -1, (angle, sign));
            }
        }

        drops.Add((magnitude, -1));
        return true;
    }

    /// <summary>Adds the loss, the voltage drop and the ratings, all as functions of s and the from bus's voltage.</summary>
    private static void AddCurves(Injections model, int k, int p, List<(int Row, double Factor)> drops)
    {
        var (branch, _, from, to) = model.Grid.Branches[k];
        var (z, shunt, inner) = (Impedance(branch), HalfShunt(branch), 1 / (branch.TapRatio * branch.TapRatio));
        if (z != 0 && model.Grid.Owns(to))
        {
            var loss = z * InjectedShare(branch);
            model.AddCurved(CurrentSquare, from, p, (ActiveRow(to), loss.Real), (ReactiveRow(to), loss.Imaginary));
        }

        if (z != 0 && drops.Count > 0)
        {
            model.AddCurved(point => Drop(point).Real, from, p, [.. drops]);
            model.AddCurved(point => Drop(point).Imaginary, from, p, [.. drops.Select(drop => (drop.Row + 1, drop.Factor))]);
        }

        var (fromRow, toRow) = model.Frame.RatingRows(k);
        double scale = model.Grid.BaseMva / branch.RatingMva / 2;
        if (fromRow >= 0)
        {
            model.AddCurved(point => Loading(point.P, point.Q, point.VoltageSquare * inner), from, p, (fromRow, scale));
        }

        if (toRow >= 0)
        {
            model.AddCurved(FarLoading, from, p, (toRow, scale));
        }

        Jet CurrentSquare(TermPoint point) => point.PowerSquare * (point.VoltageSquare * inner).Inverse;

        // u + u²/2 + u³/3, which is −ln(1 − u) for any flow that such a branch can carry. The logarithm would round most of u away.
        (Jet Real, Jet Imaginary) Drop(TermPoint point)
        {
            var inverse = (point.VoltageSquare * inner).Inverse;
            Jet a = ((point.P * z.Real) + (point.Q * z.Imaginary)) * inverse, b = ((point.P * z.Imaginary) - (point.Q * z.Real)) * inverse;
            Jet aa = a.Squared, bb = b.Squared;
            return (a + ((aa - bb) * 0.5) + (a * ((aa * (1.0 / 3)) - bb)), b + (a * b) + (b * (aa - (bb * (1.0 / 3)))));
        }

        Jet Loading(in Jet active, in Jet reactive, in Jet square) => (active + (square * shunt.Real)).Squared + (reactive + (square * shunt.Imaginary)).Squared;

        Jet FarLoading(TermPoint point)
        {
            var current = CurrentSquare(point);
            var square = (point.VoltageSquare * inner) - (point.P * (2 * z.Real)) - (point.Q * (2 * z.Imaginary)) + (current * (z.Magnitude * z.Magnitude));
            return Loading((current * z.Real) - point.P, (current * z.Imaginary) - point.Q, square);
        }
    }

    /// <summary>Adds a closing coupler's two rows, and tells whether they hold anything.</summary>
    private bool AddLoopRows(Injections model, int[] members, List<(int Member, int Sign)> loop, List<(int Row, double Factor)>[] drops)
    {
        var links = loop.ConvertAll(step => model.Grid.Branches[members[step.Member]]);
        double longest = links.Max(link => link.Data.ImpedancePu);

        // With no impedance, the flow may take any way that the ratings allow. If they all do, it divides as over equal lines.
        if (longest == 0 && links.Exists(link => double.IsFinite(link.Data.RatingMva)))
        {
            model.Damped.AddRange(Power(model, loop[0].Member), Power(model, loop[0].Member) + 1);
            return false;
        }

        var turn = longest == 0 ? 0 : loop.Zip(links).Aggregate(Complex.Zero, (sum, step) => sum + (step.First.Sign * CouplerLoops.LogRatio(step.Second.Data))) / longest;
        int first = model.AddTieRow(links[0].From, -turn.Real), second = model.AddTieRow(links[0].From, -turn.Imaginary);
        foreach (var (member, sign) in loop)
        {
            if (longest == 0)
            {
                model.Terms.AddRange(new LinearTerm(first, Power(model, member), sign), new LinearTerm(second, Power(model, member) + 1, sign));
            }
            else
            {
                drops[member].Add((first, sign / longest));
            }
        }

        return true;
    }

    private int Power(Injections model, int member) => model.FirstVariable(this) + (Width * member);
}
