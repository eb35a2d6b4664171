namespace TwoLevelAdmm.Opf;

/// <summary>A grid's share of a result: its own buses, and all the equipment that touches them.</summary>
internal sealed record GridResult : StateResult
{
    public OpfResult Fill(OpfResult outline) => Fill<OpfResult>(outline);

    /// <summary>A state with these buses and this equipment.</summary>
    public T Fill<T>(T outline)
        where T : StateResult => (T)Device.Listed.Aggregate((StateResult)outline with { Buses = Buses }, (state, kind) => kind.Copy(this, state));
}
