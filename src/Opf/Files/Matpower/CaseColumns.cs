namespace TwoLevelAdmm.Opf;

/// <summary>The columns of MATPOWER's bus table, counted from zero.</summary>
internal static class BusColumn
{
    public const int Id = 0, Type = 1, Pd = 2, Qd = 3, Gs = 4, Bs = 5, Area = 6, Vm = 7, Va = 8, BaseKv = 9, Zone = 10, Vmax = 11, Vmin = 12;
    public const int LamP = 13, LamQ = 14, MuVmax = 15, MuVmin = 16;
    public const int Required = 13, Solved = 17;
}

/// <summary>The values of <see cref="BusColumn.Type"/>.</summary>
internal static class BusType
{
    public const int Unset = 0, Load = 1, Generator = 2, Reference = 3, Isolated = 4;
}

/// <summary>The columns of the generator table.</summary>
internal static class GenColumn
{
    public const int Bus = 0, Pg = 1, Qg = 2, Qmax = 3, Qmin = 4, Vg = 5, MBase = 6, Status = 7, Pmax = 8, Pmin = 9;
    public const int Pc1 = 10, Pc2 = 11, Qc1Min = 12, Qc1Max = 13, Qc2Min = 14, Qc2Max = 15;
    public const int Ramp10 = 17, Ramp30 = 18;
    public const int MuPmax = 21, MuPmin = 22, MuQmax = 23, MuQmin = 24;
    public const int Required = 10, Version2 = 21, Solved = 25;
}

/// <summary>The columns of the branch table.</summary>
internal static class BranchColumn
{
    public const int From = 0, To = 1, R = 2, X = 3, B = 4, RateA = 5, RateB = 6, RateC = 7, Tap = 8, Shift = 9, Status = 10, AngMin = 11, AngMax = 12;
    public const int Pf = 13, Qf = 14, Pt = 15, Qt = 16, MuSf = 17, MuSt = 18, MuAngMin = 19, MuAngMax = 20;
    public const int Required = 11, Version2 = 13, Solved = 21;

    /// <summary>An angle limit of this size or more is none.</summary>
    public const double NoAngleLimitDeg = 360;

    /// <summary>A rating of this size or more is none, and so is zero.</summary>
    public const double NoRatingMva = 1e10;
}

/// <summary>The columns of a cost table, and the values of its first.</summary>
internal static class CostColumn
{
    public const int Model = 0, Count = 3, Terms = 4;
    public const int Required = 4;
    public const int PiecewiseLinear = 1, Polynomial = 2;
}
