using TwoLevelAdmm.Opf;
using static System.FormattableString;

namespace TwoLevelAdmm.Admm;

/// <summary>Refuses a study that does not fit its network, or options that do not work with it.</summary>
internal static class StudyRules
{
    /// <exception cref="ArgumentException">An option is out of range, or does not work with the study.</exception>
    public static void Require(OpfOptions options)
    {
        var study = options.Study;
        bool hasPeriods = study.Periods.Count > 0;
        string states = hasPeriods ? "Periods" : "Contingencies";
        string? fault = study.RedispatchPercent is not (null or (>= 0 and < double.PositiveInfinity)) ? "The redispatch limit must be a finite number, at least 0."
            : study.RampPercent is not (null or (>= 0 and < double.PositiveInfinity)) ? "The ramp limit must be a finite number, at least 0."
            : !study.HasStates ? null
            : hasPeriods && study.Contingencies.Count > 0 ? "Periods and contingencies cannot be solved together. Solve the schedule, and then secure a period of it."
            : options.Regions != RegionChoice.Automatic ? $"{states} cannot be solved in regions: each state is a part of its own. Leave out --regions."
            : options.Preset == AdmmPreset.Paper || options.Parameters.FlatStart == true ? $"{states} cannot be solved with the paper's preset or from a flat start, which are for regions."
            : hasPeriods && options.Bound ? "There is no lower bound for periods. Leave out --bound."
            : hasPeriods && options.Starts > 1 ? "Periods are solved from one start. Leave out --starts."
            : study.Periods.Count > Period.MostPeriods ? Invariant($"A schedule may have {Period.MostPeriods} periods at most.")
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }
    }

    /// <exception cref="InputException">The study names equipment that the network lacks, or holds a value out of range.</exception>
    public static void Require(OpfStudy study, Network network, Grid grid)
    {
        if (study.Contingencies.Count > 0 && grid.Stores.Length > 0)
        {
            throw new InputException($"{network.Name}: contingencies cannot be solved with storage. Take the stores out of service, or give their output as load.");
        }

        HashSet<string> names = new(StringComparer.Ordinal);
        foreach (var contingency in study.Contingencies)
        {
            Refuse($"contingency '{contingency.Name}'", !names.Add(contingency.Name) ? "another has the same name"
                : Unknown(contingency.Branches, row => row >= 1 && row <= network.Branches.Count, "branch row") ?? Unknown(contingency.Generators, IsUnit, "generator row"));
        }

        var buses = network.Buses.Select(bus => bus.Id).ToHashSet();
        var areas = network.Buses.Select(bus => bus.Area).ToHashSet();
        foreach (var (index, period) in study.Periods.Index())
        {
            Refuse(Invariant($"period {index + 1}"), period.Hours is not (> 0 and < double.PositiveInfinity) ? "its hours must be positive and finite"
                : !period.AreaLoadFactors.Values.Concat(period.LoadMw.Values).Concat(period.LoadMvar.Values).Concat(period.MaxMw.Values).Append(period.LoadFactor).All(double.IsFinite)
                    ? "a load, a factor or an output is not a finite number"
                : Unknown(period.AreaLoadFactors.Keys, areas.Contains, "area") ?? Unknown(period.LoadMw.Keys.Concat(period.LoadMvar.Keys), buses.Contains, "bus")
                    ?? Unknown(period.MaxMw.Keys, IsUnit, "generator row"));
        }

        bool IsUnit(int row) => row >= 1 && row <= network.Generators.Count;

        void Refuse(string item, string? cause)
        {
            if (cause is not null)
            {
                throw new InputException($"{network.Name}: {item}: {cause}.");
            }
        }
    }

    private static string? Unknown(IEnumerable<int> numbers, Func<int, bool> exists, string kind) =>
        numbers.Where(number => !exists(number)).Select(number => Invariant($"there is no {kind} {number}")).FirstOrDefault();
}
