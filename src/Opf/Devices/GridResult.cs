namespace TwoLevelAdmm.Opf;

/// <summary>A grid's share of a result: its own buses, and all the equipment that touches them.</summary>
internal sealed record GridResult : StateResult
{
    /// <summary>A state's buses and equipment.</summary>
    public static GridResult Of(StateResult state) => Fill(state, new GridResult());

    public OpfResult Fill(OpfResult outline) => Fill<OpfResult>(outline);

    /// <summary>A state with these buses and this equipment.</summary>
    public T Fill<T>(T outline)
        where T : StateResult => Fill(this, outline);

    private static T Fill<T>(StateResult source, T outline)
        where T : StateResult => (T)Device.Listed.Aggregate((StateResult)outline with { Buses = source.Buses }, (state, kind) => kind.Copy(source, state));
}
