namespace TwoLevelAdmm.Nlp;

/// <summary>
/// The vector work of the interior-point method. The method itself sees only the scalars in each report, so the
/// vectors may be held in one place or spread over many.
/// </summary>
internal interface INewtonSystem
{
    /// <summary>Rows and the objective are scaled down until no first derivative at the start exceeds this.</summary>
    const double LargestDerivative = 100;

    Report Run(in Command command);

    /// <summary>Says that the last trial will not be accepted, and that no command may follow.</summary>
    void Withdraw()
    {
    }
}
