using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace TwoLevelAdmm.Bench;

/// <summary>
/// A problem as Ipopt calls it. Ipopt asks for f and c, and for ∇f and J, separately; each pair is worked out once for
/// a point, so that Ipopt pays no more for an evaluation than our solver does.
/// </summary>
internal sealed unsafe class IpoptCallbacks
{
    private readonly NonlinearProblem _problem;
    private readonly double[] _constraints, _gradient, _jacobian;
    private double _objective;
    private bool _hasValues, _hasDerivatives;

    public IpoptCallbacks(NonlinearProblem problem)
    {
        _problem = problem;
        JacobianPattern = [.. problem.JacobianPattern];
        HessianPattern = [.. problem.HessianPattern.Select(entry => entry.Row >= entry.Column ? entry : new(entry.Column, entry.Row))];
        (_constraints, _gradient, _jacobian) = (new double[problem.ConstraintCount], new double[problem.VariableCount], new double[JacobianPattern.Length]);
    }

    public MatrixEntry[] JacobianPattern { get; }

    public MatrixEntry[] HessianPattern { get; }

    /// <summary>The factor on the objective that Ipopt sees.</summary>
    public double ObjectiveScale { get; private set; }

    /// <summary>What Ipopt reported after its last iteration.</summary>
    public (int Iterations, double Violation, double DualError) Last { get; private set; }

    private Deadline Deadline { get; set; }

    public void BeginSolve(double objectiveScale, Deadline deadline) => (ObjectiveScale, Deadline, Last, _hasValues, _hasDerivatives) = (objectiveScale, deadline, default, false, false);

    [UnmanagedCallersOnly]
    public static int Objective(int n, double* x, byte isNew, double* value, nint handle)
    {
        var self = At(handle, isNew).Evaluated(new(x, n));
        *value = self.ObjectiveScale * self._objective;
        return 1;
    }

    [UnmanagedCallersOnly]
    public static int Constraints(int n, double* x, byte isNew, int m, double* values, nint handle)
    {
        At(handle, isNew).Evaluated(new(x, n))._constraints.CopyTo(new Span<double>(values, m));
        return 1;
    }

    [UnmanagedCallersOnly]
    public static int Gradient(int n, double* x, byte isNew, double* values, nint handle)
    {
        var self = At(handle, isNew).Differentiated(new(x, n));
        TensorPrimitives.Multiply(self._gradient, self.ObjectiveScale, new Span<double>(values, n));
        return 1;
    }

    [UnmanagedCallersOnly]
    public static int Jacobian(int n, double* x, byte isNew, int m, int count, int* rows, int* columns, double* values, nint handle)
    {
        var self = At(handle, isNew);
        if (values is null)
        {
            return WritePattern(self.JacobianPattern, rows, columns);
        }

        self.Differentiated(new(x, n))._jacobian.CopyTo(new Span<double>(values, count));
        return 1;
    }

    [UnmanagedCallersOnly]
    public static int Hessian(int n, double* x, byte isNew, double objectiveFactor, int m, double* multipliers, byte areNew, int count, int* rows, int* columns, double* values, nint handle)
    {
        var self = At(handle, isNew);
        if (values is null)
        {
            return WritePattern(self.HessianPattern, rows, columns);
        }

        new Span<double>(values, count).Clear();
        self._problem.Hessian(new(x, n), objectiveFactor * self.ObjectiveScale, new(multipliers, m), new(values, count));
        return 1;
    }

    [UnmanagedCallersOnly]
    public static int AfterIteration(
        int phase, int iteration, double objective, double violation, double dualError, double barrier, double stepNorm, double shift, double dualStep, double primalStep, int trials, nint handle)
    {
        var self = At(handle, 0);
        self.Last = (iteration, violation, dualError / self.ObjectiveScale);
        return self.Deadline.Reached is null ? 1 : 0;
    }

    private static IpoptCallbacks At(nint handle, byte isNewPoint)
    {
        var self = GCHandle<IpoptCallbacks>.FromIntPtr(handle).Target;
        self._hasValues &= isNewPoint == 0;
        self._hasDerivatives &= isNewPoint == 0;
        return self;
    }

    private static int WritePattern(MatrixEntry[] pattern, int* rows, int* columns)
    {
        for (int k = 0; k < pattern.Length; k++)
        {
            (rows[k], columns[k]) = pattern[k];
        }

        return 1;
    }

    private IpoptCallbacks Evaluated(ReadOnlySpan<double> x)
    {
        _objective = _hasValues ? _objective : _problem.Evaluate(x, _constraints);
        _hasValues = true;
        return this;
    }

    private IpoptCallbacks Differentiated(ReadOnlySpan<double> x)
    {
        if (!_hasDerivatives)
        {
            Array.Clear(_gradient);
            Array.Clear(_jacobian);
            _problem.Differentiate(x, _gradient, _jacobian);
            _hasDerivatives = true;
        }

        return this;
    }
}
