namespace TwoLevelAdmm.Admm;

/// <summary>The price at which the offers meet the demand, were there no wires.</summary>
internal static class MeritOrder
{
    /// <summary>The prices searched, per MWh. The result only sets scales, so bisection of its logarithm to a few percent is enough.</summary>
    private const double LowestPrice = 1e-4, HighestPrice = 1e6;
    private const int Bisections = 10;

    /// <summary>Losses, as a share of demand.</summary>
    private const double LossAllowance = 0.02;

    /// <param name="demandMw">The demand.</param>
    /// <param name="offered">The output in MW that the units offer at a price per MWh.</param>
    public static double Price(double demandMw, Func<double, double> offered)
    {
        // Where free or must-run units cover the demand, the next unit up sets the level.
        double least = offered(LowestPrice), most = offered(HighestPrice);
        double demand = Math.Clamp(demandMw * (1 + LossAllowance), least + ((most - least) / 100), Math.Max(least, most));
        double low = LowestPrice, high = HighestPrice;
        for (int step = 0; step < Bisections && most > least; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = offered(middle) < demand ? (middle, high) : (low, middle);
        }

        return Math.Sqrt(low * high);
    }
}
