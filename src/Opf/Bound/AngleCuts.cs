using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// The linear rows that a pair's angle and voltage limits imply. With the cone, they keep c + js in the convex hull of
/// its sector of a ring, so the usual bounds on c and s follow from them and need no rows.
/// </summary>
internal static class AngleCuts
{
    /// <summary>Narrower ranges are widened to twice this, in radians, to leave the solver an interior.</summary>
    private const double LeastHalfWidth = 1e-6;

    /// <summary>Rows of the form coefficients·(w_from, p, q, m) ≥ least.</summary>
    public static IEnumerable<(Vector256<double> Coefficients, double Least)> Of(BusPair pair, Bus from, Bus to)
    {
        double lower = pair.MinAngleRadians, upper = pair.MaxAngleRadians;
        double middle = (lower + upper) / 2, half = Math.Max((upper - lower) / 2, LeastHalfWidth);
        if (half >= Math.PI)
        {
            // The range holds a whole turn, as a one-sided one does, so c + js can point anywhere.
            yield break;
        }

        var (sin, cos) = Math.SinCos(half);
        var along = (pair.Cos * Math.Cos(middle)) + (pair.Sin * Math.Sin(middle));
        var across = (pair.Sin * Math.Cos(middle)) - (pair.Cos * Math.Sin(middle));
        double fromLow = Math.Max(0, from.MinVoltagePu), toLow = Math.Max(0, to.MinVoltagePu);
        double low = fromLow * toLow, high = from.MaxVoltagePu * to.MaxVoltagePu;
        if (half >= Math.PI / 2)
        {
            // The sector is not convex. Only the chord between its outer corners is valid.
            if (double.IsFinite(high))
            {
                yield return (along, high * cos);
            }

            yield break;
        }

        yield return ((along * sin) - (across * cos), 0);
        yield return ((along * sin) + (across * cos), 0);
        if (double.IsFinite(high))
        {
            yield return Lifted(from.MaxVoltagePu, to.MaxVoltagePu, low - high);
            yield return Lifted(fromLow, toLow, high - low);
        }
        else
        {
            yield return (along, low * cos);
        }

        // A lifted nonlinear cut of Coffrin, Hijazi and Van Hentenryck (2017), at one corner of the voltage limits.
        (Vector256<double>, double) Lifted(double fromCorner, double toCorner, double spread)
        {
            double fromSum = fromLow + from.MaxVoltagePu, toSum = toLow + to.MaxVoltagePu;
            return (along - (BusPair.FromSquare * (cos * toCorner / fromSum)) - (pair.ToSquare * (cos * fromCorner / toSum)), cos * fromCorner * toCorner * spread / (fromSum * toSum));
        }
    }
}
