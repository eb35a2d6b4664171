using System.Runtime.InteropServices;

namespace TwoLevelAdmm.Bench;

/// <summary>Ipopt's C interface (IpStdCInterface.h). A truth value is read as one byte, which suits both the int of old versions and the bool of new ones.</summary>
internal static unsafe partial class IpoptLibrary
{
    private const string Name = "ipopt";

    /// <summary>Checks that Ipopt can be loaded, and names the BLAS under it.</summary>
    public static string Describe()
    {
        if (!NativeLibrary.TryLoad(Name, typeof(IpoptLibrary).Assembly, null, out nint library))
        {
            throw new InputException("Ipopt is not installed. On Debian: apt-get install coinor-libipopt-dev libopenblas0-serial");
        }

        return NativeLibrary.TryGetExport(library, "openblas_get_config", out nint config)
            ? $"Ipopt runs on {Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)config)())}."
            : "Ipopt does not run on OpenBLAS here. With the reference BLAS it is slower than it should be, and the comparison is unfair.";
    }

    [LibraryImport(Name)]
    public static partial nint CreateIpoptProblem(
        int variables, double[] variableLower, double[] variableUpper, int constraints, double[] constraintLower, double[] constraintUpper, int jacobianEntries, int hessianEntries, int firstIndex,
        delegate* unmanaged<int, double*, byte, double*, nint, int> objective,
        delegate* unmanaged<int, double*, byte, int, double*, nint, int> constraintValues,
        delegate* unmanaged<int, double*, byte, double*, nint, int> gradient,
        delegate* unmanaged<int, double*, byte, int, int, int*, int*, double*, nint, int> jacobian,
        delegate* unmanaged<int, double*, byte, double, int, double*, byte, int, int*, int*, double*, nint, int> hessian);

    [LibraryImport(Name)]
    public static partial void FreeIpoptProblem(nint problem);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial byte AddIpoptStrOption(nint problem, string name, string value);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial byte AddIpoptNumOption(nint problem, string name, double value);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial byte AddIpoptIntOption(nint problem, string name, int value);

    [LibraryImport(Name)]
    public static partial byte SetIntermediateCallback(nint problem, delegate* unmanaged<int, int, double, double, double, double, double, double, double, double, int, nint, int> afterIteration);

    [LibraryImport(Name)]
    public static partial int IpoptSolve(
        nint problem, [In, Out] double[] x, double* constraints, out double objective, [In, Out] double[] multipliers, [In, Out] double[] lowerMultipliers, [In, Out] double[] upperMultipliers, nint userData);
}
