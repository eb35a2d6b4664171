using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>Refuses an inconsistent network. What is out of service, or attached to a bus that is, goes unchecked.</summary>
internal static class NetworkValidator
{
    /// <exception cref="InputException">The first fault, with its item and row.</exception>
    public static void Validate(Network network) => Validate(network, (_, _) => network.Name);

    /// <summary>As <see cref="Validate(Network)"/>, with the message led by the place of a part's row, counted from zero.</summary>
    public static void Validate(Network network, Func<NetworkPart, int, string> placeOf)
    {
        ArgumentNullException.ThrowIfNull(network);
        new Pass(network, placeOf).Run();
    }

    /// <summary>One walk over a network. It tracks where it is, so that no text is built until there is a fault.</summary>
    private sealed class Pass(Network network, Func<NetworkPart, int, string> placeOf)
    {
        private readonly Dictionary<int, int> _rowOfBus = new(network.Buses?.Count ?? 0);
        private bool[] _busInService = [];
        private NetworkPart _part;
        private int _row;

        public void Run()
        {
            if (network.Buses is null || network.Generators is null || network.Branches is null || network.DcLines is null || network.Storage is null)
            {
                throw Fault($"a list of equipment is null.");
            }

            _part = NetworkPart.BaseMva;
            Positive(network.BaseMva, "baseMVA");
            _busInService = new bool[network.Buses.Count];
            Each(network.Buses, NetworkPart.Bus, Check);
            if (Array.IndexOf(_busInService, true) < 0)
            {
                _part = NetworkPart.Whole;
                throw Fault($"no bus is in service.");
            }

            Each(network.Generators, NetworkPart.Generator, Check);
            Each(network.Branches, NetworkPart.Branch, Check);
            Each(network.DcLines, NetworkPart.DcLine, Check);
            Each(network.Storage, NetworkPart.Store, Check);
            _part = NetworkPart.Whole;
            Positive(network.PeriodHours, "the length of the period");
        }

        private void Each<T>(IReadOnlyList<T> items, NetworkPart kind, Action<T> check)
            where T : class
        {
            for (_row = 0; _row < items.Count; _row++)
            {
                _part = kind;
                check(items[_row] ?? throw new InputException(FormattableString.Invariant($"{network.Name}: row {_row + 1} of the {kind} list is null.")));
            }
        }

        private void Check(Bus bus)
        {
            if (!_rowOfBus.TryAdd(bus.Id, _row))
            {
                throw Fault($"row {_rowOfBus[bus.Id] + 1} has the same bus number.");
            }

            _busInService[_row] = bus.InService;
            if (!bus.InService)
            {
                return;
            }

            Finite(bus.LoadMw, "the load Pd");
            Finite(bus.LoadMvar, "the load Qd");
            Finite(bus.ShuntMw, "the shunt Gs");
            Finite(bus.ShuntMvar, "the shunt Bs");
            Finite(bus.AngleDeg, "the angle Va");
            Limits(bus.MinVoltagePu, bus.MaxVoltagePu, "Vmin", "Vmax");
            if (bus.MaxVoltagePu <= 0)
            {
                throw Fault($"Vmax is {bus.MaxVoltagePu}, but must be positive.");
            }
        }

        private void Check(Generator unit)
        {
            if (!unit.InService || !IsLive(unit.Bus))
            {
                return;
            }

            Limits(unit.MinMw, unit.MaxMw, "Pmin", "Pmax");
            Limits(unit.MinMvar, unit.MaxMvar, "Qmin", "Qmax");
            NotNegative(unit.RedispatchMw ?? 0, "the redispatch limit");
            NotNegative(unit.RampMwPerHour ?? 0, "the ramp rate");
            if (unit.Capability is { } curve)
            {
                Check(curve);
            }

            Check(unit.Cost, NetworkPart.GeneratorCost, "the cost");
            Check(unit.ReactiveCost, NetworkPart.ReactiveCost, "the reactive cost");
        }

        private void Check(CapabilityCurve curve)
        {
            foreach (double value in (double[])[curve.FirstMw, curve.FirstMinMvar, curve.FirstMaxMvar, curve.SecondMw, curve.SecondMinMvar, curve.SecondMaxMvar])
            {
                Finite(value, "a value of the capability curve");
            }

            if (curve.FirstMw == curve.SecondMw)
            {
                throw Fault($"the capability curve needs two different outputs, but Pc1 and Pc2 are both {curve.FirstMw}.");
            }

            if (curve.FirstMinMvar > curve.FirstMaxMvar && curve.SecondMinMvar > curve.SecondMaxMvar)
            {
                throw Fault($"the capability curve's lower line lies above its upper line.");
            }
        }

        private void Check(Branch branch)
        {
            if (!branch.InService || !(IsLive(branch.From) & IsLive(branch.To)))
            {
                return;
            }

            Finite(branch.ResistancePu, "the resistance r");
            Finite(branch.ReactancePu, "the reactance x");
            Finite(branch.ChargingPu, "the charging b");
            Finite(branch.ConductancePu, "the conductance g");
            Check(branch.FromShunt, "the shunt at the from bus");
            Check(branch.ToShunt, "the shunt at the to bus");
            Finite(branch.ShiftDeg, "the phase shift");
            Positive(branch.TapRatio, "the tap ratio");
            Limits(branch.MinAngleDeg, branch.MaxAngleDeg, "angmin", "angmax");
            if (branch.ImpedancePu == 0 && branch.From == branch.To && !branch.IsIdleLoop)
            {
                throw Fault($"both ends are at the same bus, so its tap or shift would drive an endless current through r = x = 0.");
            }

            if (branch.From == branch.To && !(branch.MinAngleDeg <= 0 && branch.MaxAngleDeg >= 0))
            {
                throw Fault($"both ends are at the same bus, but the angle limits exclude zero.");
            }

            Rating(branch.RatingMva, "the rating");
            Rating(branch.EmergencyRatingMva ?? branch.RatingMva, "the emergency rating");
        }

        private void Check(BusShunt? shunt, string what)
        {
            Finite(shunt?.Mw ?? 0, what);
            Finite(shunt?.Mvar ?? 0, what);
        }

        private void Check(Store store)
        {
            if (!store.InService || !IsLive(store.Bus))
            {
                return;
            }

            Finite(store.EnergyMwh, "the energy");
            NotNegative(store.EnergyMwh, "the energy");
            Limits(store.EnergyMwh, store.CapacityMwh, "the energy", "the energy rating");
            NotNegative(store.MaxChargeMw, "the charge rating");
            NotNegative(store.MaxDischargeMw, "the discharge rating");
            Efficiency(store.ChargeEfficiency, "the charge efficiency");
            Efficiency(store.DischargeEfficiency, "the discharge efficiency");
            Rating(store.RatingMva, "the thermal rating");
            Limits(store.MinMvar, store.MaxMvar, "qmin", "qmax");
            Finite(store.ResistancePu, "the resistance r");
            Finite(store.ReactancePu, "the reactance x");
            Finite(store.LossMw, "the active loss");
            Finite(store.LossMvar, "the reactive loss");
        }

        private void Check(DcLine link)
        {
            if (!link.InService || !Joins(link.From, link.To))
            {
                return;
            }

            Limits(link.MinMw, link.MaxMw, "Pmin", "Pmax");
            Limits(link.MinFromMvar, link.MaxFromMvar, "QminF", "QmaxF");
            Limits(link.MinToMvar, link.MaxToMvar, "QminT", "QmaxT");
            Finite(link.LossMw, "loss0");
            Finite(link.LossFactor, "loss1");
            Check(link.Cost, NetworkPart.DcLineCost, "the cost");
        }

        private void Check(CostCurve? cost, NetworkPart kind, string what)
        {
            if (cost is not null && CostCurveCheck.FaultOf(cost) is { } fault)
            {
                _part = kind;
                throw Fault($"{what} {fault}");
            }
        }

        private bool IsLive(int bus) => _rowOfBus.TryGetValue(bus, out int busRow) ? _busInService[busRow] : throw Fault($"there is no bus {bus}.");

        private bool Joins(int from, int to)
        {
            bool live = IsLive(from) & IsLive(to);
            return live && from == to ? throw Fault($"both ends are at the same bus.") : live;
        }

        private void Finite(double value, string what)
        {
            if (!double.IsFinite(value))
            {
                throw Fault($"{what} is {value}, but must be a finite number.");
            }
        }

        private void Positive(double value, string what)
        {
            if (!(value > 0 && value < double.PositiveInfinity))
            {
                throw Fault($"{what} is {value}, but must be positive and finite.");
            }
        }

        private void NotNegative(double value, string what)
        {
            if (!(value >= 0))
            {
                throw Fault($"{what} is {value}, but must be zero or more.");
            }
        }

        private void Efficiency(double value, string what)
        {
            if (!(value > 0 && value <= 1))
            {
                throw Fault($"{what} is {value}, but must be above 0 and at most 1.");
            }
        }

        private void Rating(double mva, string what)
        {
            if (!(mva > 0))
            {
                throw Fault($"{what} is {mva} MVA, but must be positive.");
            }
        }

        private void Limits(double min, double max, string minName, string maxName)
        {
            if (!(min <= max && min < double.PositiveInfinity && max > double.NegativeInfinity))
            {
                throw min > max ? Fault($"{minName} ({min}) is above {maxName} ({max}).") : Fault($"no number lies between {minName} ({min}) and {maxName} ({max}).");
            }
        }

        private InputException Fault(FormattableString cause)
        {
            FormattableString item = _part switch
            {
                NetworkPart.Bus => $"bus {network.Buses[_row].Id} (row {_row + 1}): ",
                NetworkPart.Generator or NetworkPart.GeneratorCost or NetworkPart.ReactiveCost => $"generator row {_row + 1} (at bus {network.Generators[_row].Bus}): ",
                NetworkPart.Branch => $"branch row {_row + 1} (bus {network.Branches[_row].From} to {network.Branches[_row].To}): ",
                NetworkPart.DcLine or NetworkPart.DcLineCost => $"DC line row {_row + 1} (bus {network.DcLines[_row].From} to {network.DcLines[_row].To}): ",
                NetworkPart.Store => $"storage row {_row + 1} (at bus {network.Storage[_row].Bus}): ",
                _ => (FormattableString)$"",
            };
            return new(string.Create(CultureInfo.InvariantCulture, $"{placeOf(_part, _row)}: {item}{cause}"));
        }
    }
}
