namespace TwoLevelAdmm.Cluster;

/// <summary>What an operator with a case of its own tells at the join. A piece is an island of that case, without the tie-lines.</summary>
/// <param name="Name">Its region.</param>
/// <param name="Ties">Its copy of the list.</param>
/// <param name="Ends">Its ends of the tie-lines, by rising number.</param>
/// <param name="Pieces">How many pieces it has.</param>
[GenerateSerializer, Immutable]
internal sealed record Frontier(string Name, Tie[] Ties, FrontierBus[] Ends, int Pieces);

/// <param name="Piece">The piece that the bus is in.</param>
/// <param name="IsReference">Whether it is that piece's reference.</param>
/// <param name="HasMarkedReference">Whether the case marks a reference in that piece.</param>
/// <param name="AngleDeg">The angle of the piece's reference.</param>
/// <param name="MinVoltagePu">The bus's lower limit.</param>
/// <param name="MaxVoltagePu">Its upper limit.</param>
[GenerateSerializer, Immutable]
internal sealed record FrontierBus(int Piece, bool IsReference, bool HasMarkedReference, double AngleDeg, double MinVoltagePu, double MaxVoltagePu);

/// <summary>What the coordinator answers one operator, once it has every <see cref="Frontier"/>.</summary>
/// <param name="Pieces">Where each of its pieces lies.</param>
/// <param name="FarEnds">The far ends of its tie-lines, in the order of <see cref="TieList.FarEndsOf"/>.</param>
[GenerateSerializer, Immutable]
internal sealed record Settlement(Berth[] Pieces, FarBus[] FarEnds);

/// <param name="Island">The piece's island of the whole network, from 0.</param>
/// <param name="KeepsReference">Whether its reference is that island's.</param>
/// <param name="AngleDeg">The angle of the island's reference; null for a piece that no tie-line reaches.</param>
[GenerateSerializer, Immutable]
internal sealed record Berth(int Island, bool KeepsReference, double? AngleDeg);

[GenerateSerializer, Immutable]
internal sealed record FarBus(int Island, bool IsReference, double AngleDeg, double MinVoltagePu, double MaxVoltagePu);
