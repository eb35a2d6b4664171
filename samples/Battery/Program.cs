// Schedules a battery in the valley's city over a day, with limits on the units' ramps.
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

double[] shareOfPeak = [0.62, 0.58, 0.56, 0.55, 0.57, 0.63, 0.74, 0.86, 0.92, 0.93, 0.92, 0.91, 0.89, 0.88, 0.88, 0.90, 0.95, 1.00, 0.99, 0.96, 0.90, 0.82, 0.73, 0.66];
Network valley = CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "valley.m"));

var battery = new Store(Bus: 9) { EnergyMwh = 20, CapacityMwh = 100, MaxChargeMw = 25, MaxDischargeMw = 25, ChargeEfficiency = 0.95, DischargeEfficiency = 0.95 };
var day = new OpfStudy
{
    Periods = [.. shareOfPeak.Select((share, hour) => new Period { Label = $"{hour:00}:00", LoadFactor = share })],
    RampPercent = 20,
    KeepEnergy = true,
};
OpfResult result = OpfSolver.Solve(valley with { Storage = [battery] }, new() { Study = day });
foreach (PeriodResult period in result.Periods)
{
    StoreResult use = period.Storage[0];
    Console.WriteLine($"{period.Label} load {period.LoadMw:F0} MW, charge {use.ChargeMw:0} MW, discharge {use.DischargeMw:0} MW, {use.EnergyMwh:0} MWh held");
}

OpfResult without = OpfSolver.Solve(valley, new() { Study = day });
Console.WriteLine($"{result.Status}: the day costs {result.Cost:F0}, and the battery saves {without.Cost - result.Cost:F0}");
