using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Opf;

/// <summary>The derivatives of a branch's four flows by the two coordinates at its from end, then the two at its to end.</summary>
internal readonly record struct FlowSlopes(Vector256<double> From0, Vector256<double> From1, Vector256<double> To0, Vector256<double> To1);

/// <summary>A symmetric matrix in a branch's four voltage coordinates, numbered as in <see cref="FlowSlopes"/>.</summary>
internal struct BranchHessian
{
    public double H00, H10, H11, H20, H21, H22, H30, H31, H32, H33;

    /// <summary>Adds Σᵢ weightᵢ·gᵢgᵢᵀ, where gᵢ is lane i of the slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSquares(in FlowSlopes slopes, Vector256<double> weights)
    {
        Vector256<double> w0 = weights * slopes.From0, w1 = weights * slopes.From1, w2 = weights * slopes.To0;
        H00 += Vector256.Dot(w0, slopes.From0);
        H10 += Vector256.Dot(w0, slopes.From1);
        H20 += Vector256.Dot(w0, slopes.To0);
        H30 += Vector256.Dot(w0, slopes.To1);
        H11 += Vector256.Dot(w1, slopes.From1);
        H21 += Vector256.Dot(w1, slopes.To0);
        H31 += Vector256.Dot(w1, slopes.To1);
        H22 += Vector256.Dot(w2, slopes.To0);
        H32 += Vector256.Dot(w2, slopes.To1);
        H33 += Vector256.Dot(weights * slopes.To1, slopes.To1);
    }
}

/// <summary>
/// The π model's flows into a branch, as one vector (P_from, Q_from, P_to, Q_to). With w = |V|² at each flow's own end
/// and c + js = V_from·conj(V_to), they are linear: Own·w + Cos·c + Sin·s. Of a coupler they are only the flows in
/// its stand-in, to which <see cref="Couplers"/> adds the rest.
/// </summary>
internal readonly struct BranchFlows
{
    public BranchFlows(Branch branch)
    {
        // I_from = Y_ff·V_from + Y_ft·V_to and I_to = Y_tf·V_from + Y_tt·V_to.
        var series = branch.IsIdleLoop ? 0 : 1 / (branch.IsCoupler ? new(0, Couplers.StandInPu) : new Complex(branch.ResistancePu, branch.ReactancePu));
        var ratio = Complex.FromPolarCoordinates(branch.TapRatio, double.DegreesToRadians(branch.ShiftDeg));
        var tt = series + new Complex(branch.ConductancePu / 2, branch.ChargingPu / 2);
        Complex ff = tt / (branch.TapRatio * branch.TapRatio), ft = -series / Complex.Conjugate(ratio), tf = -series / ratio;
        Own = Vector256.Create(ff.Real, -ff.Imaginary, tt.Real, -tt.Imaginary);
        Cos = Vector256.Create(ft.Real, -ft.Imaginary, tf.Real, -tf.Imaginary);
        Sin = Vector256.Create(ft.Imaginary, ft.Real, -tf.Imaginary, -tf.Real);
        if (branch.From == branch.To)
        {
            // Both ends have one voltage, so c = w and s = 0.
            (Own, Cos, Sin) = (Own + Cos, default, default);
        }
    }

    public Vector256<double> Own { get; }

    public Vector256<double> Cos { get; }

    public Vector256<double> Sin { get; }

    /// <summary>|y|, the size of a branch's series admittance. A coupler counts as the stiffest line.</summary>
    public static double Admittance(Branch branch) => 1 / Math.Max(branch.ImpedancePu, Branch.LeastLinePu);

    /// <summary>c and s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double C, double S) Product(in Phasor from, in Phasor to) => ((from.E * to.E) + (from.F * to.F), (from.F * to.E) - (from.E * to.F));

    /// <summary>One value for the from end's two flows, and one for the to end's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> ByEnd(double from, double to) => Vector256.Create(Vector128.Create(from), Vector128.Create(to));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(in Phasor from, in Phasor to)
    {
        var (c, s) = Product(from, to);
        return (Own * ByEnd(from.V * from.V, to.V * to.V)) + (Cos * c) + (Sin * s);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FlowSlopes Slopes(Coordinates coordinates, in Phasor from, in Phasor to)
    {
        Vector256<double> ownFrom = Own * Vector256.Create(2.0, 2, 0, 0), ownTo = Own * Vector256.Create(0.0, 0, 2, 2);
        if (coordinates == Coordinates.Polar)
        {
            var (c, s) = Product(from, to);
            Vector256<double> mutual = (Cos * c) + (Sin * s), turn = (Sin * c) - (Cos * s);
            return new(turn, (mutual * from.InverseV) + (ownFrom * from.V), -turn, (mutual * to.InverseV) + (ownTo * to.V));
        }

        return new(
            (Cos * to.E) - (Sin * to.F) + (ownFrom * from.E),
            (Cos * to.F) + (Sin * to.E) + (ownFrom * from.F),
            (Cos * from.E) + (Sin * from.F) + (ownTo * to.E),
            (Cos * from.F) - (Sin * from.E) + (ownTo * to.F));
    }

    /// <summary>The Hessian of a weighted sum of the four flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BranchHessian Hessian(Coordinates coordinates, in Phasor from, in Phasor to, Vector256<double> weights)
    {
        var own = Own * weights;
        double ownFrom = 2 * Vector128.Sum(own.GetLower()), ownTo = 2 * Vector128.Sum(own.GetUpper());
        double cos = Vector256.Dot(Cos, weights), sin = Vector256.Dot(Sin, weights);
        if (coordinates == Coordinates.Rectangular)
        {
            return new() { H00 = ownFrom, H11 = ownFrom, H22 = ownTo, H33 = ownTo, H20 = cos, H31 = cos, H21 = sin, H30 = -sin };
        }

        var (c, s) = Product(from, to);
        double mutual = (cos * c) + (sin * s), turn = (sin * c) - (cos * s);
        return new()
        {
            H00 = -mutual,
            H22 = -mutual,
            H20 = mutual,
            H10 = turn * from.InverseV,
            H21 = -turn * from.InverseV,
            H30 = turn * to.InverseV,
            H32 = -turn * to.InverseV,
            H31 = mutual * from.InverseV * to.InverseV,
            H11 = ownFrom,
            H33 = ownTo,
        };
    }
}
