using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Priced imbalance: for each balance row a shortfall and an excess, neither negative and both at one price. Each is in
/// that row alone, so the Newton system folds it into the row's diagonal and grows no larger.
/// </summary>
internal sealed class Imbalance : Device
{
    public override void AddVariables(Injections model)
    {
        if (model.Asked.ImbalancePrice is not { } price)
        {
            return;
        }

        double[] cost = [price * model.Grid.BaseMva, 0];
        for (int row = 0; row < CountFor(model.Grid.OwnBusCount); row++)
        {
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                int variable = model.AddVariable(Interval.NotNegative);
                model.Inject(row, sign, variable);
                model.Costs.Add(variable, cost);
            }
        }
    }

    public override GridResult Read(Injections model, PrimalDualPoint point, GridResult result)
    {
        if (model.Asked.ImbalancePrice is null)
        {
            return result;
        }

        int first = model.FirstVariable(this);
        BusResult[] buses = [.. result.Buses];
        double total = 0;
        for (int bus = 0; bus < buses.Length; bus++)
        {
            double mw = Short(ActiveRow(bus)), mvar = Short(ReactiveRow(bus));
            buses[bus] = mw == 0 && mvar == 0 ? buses[bus] : buses[bus] with { ShortMw = mw, ShortMvar = mvar };
            total += Math.Abs(mw) + Math.Abs(mvar);
        }

        return result with { Buses = buses, ImbalanceMw = total };

        double Short(int row) => point.Variables[first + (2 * row)] - point.Variables[first + (2 * row) + 1] is var net && Math.Abs(net) <= SolutionCheck.TolerancePu ? 0 : net * model.Grid.BaseMva;
    }

    public override void Write(Injections model, EarlierResult earlier, PrimalDualPoint point)
    {
        if (model.Asked.ImbalancePrice is not { } price)
        {
            return;
        }

        int first = model.FirstVariable(this);
        for (int bus = 0; bus < model.Grid.OwnBusCount; bus++)
        {
            var solved = earlier.Buses[model.Grid.Buses[bus].Data.Id];
            SetRow(ActiveRow(bus), solved.ShortMw, solved.Price);
            SetRow(ReactiveRow(bus), solved.ShortMvar, solved.ReactivePrice);
        }

        void SetRow(int row, double shortfall, double busPrice)
        {
            Set(model, point, first + (2 * row), Above(shortfall), -Above(price - busPrice));
            Set(model, point, first + (2 * row) + 1, Below(shortfall), -Above(price + busPrice));
        }
    }
}
