using System.Runtime.Intrinsics;
using TwoLevelAdmm.Opf;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Admm;

/// <summary>The neighbours' own values of what a region holds copies of: ghost voltages, and the power that their devices send.</summary>
internal sealed class OwnerValues
{
    private readonly AcModel _model;
    private readonly Border[] _borders;

    /// <summary>For each border, the variables that the region owns and the neighbour copies; and the reverse.</summary>
    private readonly int[][] _own, _copies;

    /// <summary>Indexed like the model's variables; only the copies' entries are used.</summary>
    private readonly double[] _values;
    private readonly Vector128<double>[] _mismatch;

    public OwnerValues(AcModel model, Border[] borders)
    {
        (_model, _borders) = (model, borders);
        _own = Array.ConvertAll(borders, border => VariablesOf(border.OwnBuses, border, owned: true));
        _copies = Array.ConvertAll(borders, border => VariablesOf(border.Ghosts, border, owned: false));
        _values = new double[model.VariableCount];
        _mismatch = new Vector128<double>[model.Grid.OwnBusCount];

        int[] VariablesOf(int[] buses, Border border, bool owned) =>
        [
            .. buses.SelectMany(bus => new[] { Angle(bus), Magnitude(bus) }),
            .. border.Transfers.Select(place => model.Injections.Transfers[place]).Where(sent => model.Grid.Owns(sent.From) == owned).Select(sent => model.Injections.VariableOf(sent)),
        ];
    }

    /// <summary>All that carries from one round to the next.</summary>
    public double[] State => _values;

    /// <summary>Mails the region's own values.</summary>
    public void Post(double[] x) => Mail.Post(_borders, _own, x);

    public void Collect() => Mail.Collect(_borders, _copies, _values, add: false);

    /// <summary>Mails the copies' multipliers. A fixed variable's is the sum of its owner's and its copies'.</summary>
    public void PostMultipliers(double[] z) => Mail.Post(_borders, _copies, z);

    public void CollectMultipliers(double[] z) => Mail.Collect(_borders, _own, z, add: true);

    /// <summary>Replaces the copies in x with their owners' values.</summary>
    public void Impose(double[] x)
    {
        foreach (int variable in _copies.SelectMany(variables => variables))
        {
            x[variable] = _values[variable];
        }
    }

    /// <summary>The most that an own bus's balance changes, in per unit, when the copies in x take their owners' values.</summary>
    public double WorstMismatch(double[] x)
    {
        var grid = _model.Grid;
        var voltages = _model.VoltagesAt(x);
        Array.Clear(_mismatch);
        foreach (var border in _borders)
        {
            foreach (int tie in border.Branches)
            {
                var (_, _, from, to) = grid.Branches[tie];
                int ghost = Math.Max(from, to);
                var actual = Phasor.Of(_model.Coordinates, _values[Angle(ghost)], _values[Magnitude(ghost)]);
                var change = _model.FlowsOf(tie).At(from == ghost ? actual : voltages[from], to == ghost ? actual : voltages[to]) - _model.FlowsOf(tie).At(voltages[from], voltages[to]);
                _mismatch[Math.Min(from, to)] += to == ghost ? change.GetLower() : change.GetUpper();
            }

            foreach (int place in border.Transfers)
            {
                var transfer = _model.Injections.Transfers[place];
                int power = _model.Injections.VariableOf(transfer);
                if (grid.Owns(transfer.To))
                {
                    _mismatch[transfer.To] += Vector128<double>.Zero.WithElement(transfer.IsReactive ? 1 : 0, transfer.Delivered * (x[power] - _values[power]));
                }
            }
        }

        double worst = 0;
        foreach (var border in _borders)
        {
            foreach (int bus in border.OwnBuses)
            {
                worst = Math.Max(worst, Math.Max(Math.Abs(_mismatch[bus][0]), Math.Abs(_mismatch[bus][1])));
            }
        }

        return worst;
    }
}
