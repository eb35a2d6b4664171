namespace TwoLevelAdmm.Admm;

/// <summary>The price at which the offers meet the demand, were there no wires.</summary>
internal static class MeritOrder
{
    /// <summary>The prices searched first, per MWh. The result only sets scales, so bisection of its logarithm to a few percent is enough.</summary>
    private const double LowestPrice = 1e-4, HighestPrice = 1e6, Span = HighestPrice / LowestPrice;
    private const int Bisections = 10;

    /// <summary>Losses, as a share of demand.</summary>
    private const double LossAllowance = 0.02;

    /// <summary>An offer this many times dearer than those that cover the demand is a last resort.</summary>
    private const double LastResort = 30;

    /// <param name="demandMw">The demand.</param>
    /// <param name="offered">The output in MW that the units offer at a price per MWh.</param>
    public static double Price(double demandMw, Func<double, double> offered)
    {
        double withLosses = demandMw * (1 + LossAllowance);
        double price = Within(LowestPrice, HighestPrice, withLosses) ?? Within(HighestPrice, HighestPrice * Span, withLosses)
            ?? Within(LowestPrice / Span, LowestPrice, withLosses) ?? Math.Sqrt(LowestPrice * HighestPrice);

        // A last resort that only the rough allowance for losses calls on must not set the level.
        return offered(price / LastResort) >= demandMw ? Within(price / Span, price / LastResort, demandMw) ?? price : price;

        // Null if the offers are the same throughout the range.
        double? Within(double low, double high, double demand)
        {
            double least = offered(low), most = offered(high);
            if (most <= least)
            {
                return null;
            }

            // Where free or must-run units cover the demand, the next unit up sets the level.
            demand = Math.Clamp(demand, least + Math.Min((most - least) / 100, Math.Max(Math.Abs(demand), Math.Abs(least)) / 10), most);
            for (int step = 0; step < Bisections; step++)
            {
                double middle = Math.Sqrt(low * high);
                (low, high) = offered(middle) < demand ? (middle, high) : (low, middle);
            }

            return Math.Sqrt(low * high);
        }
    }
}
