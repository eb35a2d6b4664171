using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Cluster;

/// <summary>Carries the mail of an agent's regions: by hand between its own, and in one bag for each neighbouring agent.</summary>
internal sealed class PostOffice
{
    private readonly Guid _postmark;
    private readonly string _address;
    private readonly (Message From, Message To)[] _localRoutes;
    private readonly Peer[] _peers;
    private readonly Dictionary<(long Post, string Sender), TaskCompletionSource<MailBag>> _boxes = [];
    private readonly Lock _gate = new();
    private long _collected;
    private bool _isClosed;
    private Traffic _sent;

    /// <param name="borders">The borders of each of the agent's regions.</param>
    /// <param name="attachment">The session, and who hosts what.</param>
    /// <param name="members">The way to the other agents.</param>
    /// <param name="names">What to call their regions.</param>
    public PostOffice(Dictionary<int, Border[]> borders, Attachment attachment, IMembers members, RegionNames names)
    {
        (_postmark, _address) = (attachment.Postmark, attachment.Hosts[borders.Keys.First()]);
        var sides = borders.SelectMany(region => region.Value.Select(border => (Region: region.Key, Border: border))).ToLookup(side => borders.ContainsKey(side.Border.Neighbour));
        _localRoutes = [.. sides[true].Select(side => (side.Border.Outgoing, borders[side.Border.Neighbour].First(other => other.Neighbour == side.Region).Incoming))];
        _peers = [.. sides[false].GroupBy(side => attachment.Hosts[side.Border.Neighbour]).Select(shared => new Peer(
            shared.Key,
            $"the agent of {names.Of(shared.Select(side => side.Border.Neighbour).Distinct())}",
            members.Reach(shared.Key),
            [.. shared.OrderBy(side => (side.Region, side.Border.Neighbour)).Select(side => side.Border.Outgoing)],
            [.. shared.OrderBy(side => (side.Border.Neighbour, side.Region)).Select(side => side.Border.Incoming)]))];
    }

    /// <summary>Sends every border's outgoing mail, and waits until each has its incoming mail.</summary>
    /// <exception cref="OperationCanceledException">The session has ended.</exception>
    /// <exception cref="ProtocolException">A neighbour's mail is refused.</exception>
    public async Task Exchange()
    {
        long post = _collected + 1;
        foreach (var peer in _peers)
        {
            // Nothing is acknowledged. If a bag is lost, its receiver does not answer the coordinator, which starts a new session.
            byte[][] letters = Array.ConvertAll(peer.Outgoing, Packing.Pack);
            peer.Agent.Deliver(new(_postmark, post, _address, letters)).Ignore();
            _sent += Traffic.Of(letters);
        }

        foreach (var (from, to) in _localRoutes)
        {
            to.Set(from.Values);
        }

        foreach (var peer in _peers)
        {
            var bag = await BoxFor(post, peer.Address).Task;
            Packing.RequireCount(bag.Letters, peer.Incoming.Length, peer.Name);
            for (int k = 0; k < peer.Incoming.Length; k++)
            {
                peer.Incoming[k].Unpack(bag.Letters[k]);
            }
        }

        lock (_gate)
        {
            _collected = post;
            Array.ForEach(_peers, peer => _boxes.Remove((post, peer.Address)));
        }
    }

    /// <summary>Keeps the first bag of each post. A neighbour can be one post ahead, and no further.</summary>
    public void Receive(MailBag bag)
    {
        lock (_gate)
        {
            if (bag.Postmark == _postmark && bag.Post - _collected is 1 or 2 && Array.Exists(_peers, peer => peer.Address == bag.Sender))
            {
                BoxFor(bag.Post, bag.Sender).TrySetResult(bag);
            }
        }
    }

    /// <summary>What was sent since this was last asked.</summary>
    public Traffic TakeTraffic()
    {
        (var sent, _sent) = (_sent, default);
        return sent;
    }

    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            foreach (var box in _boxes.Values)
            {
                box.TrySetCanceled();
            }
        }
    }

    private TaskCompletionSource<MailBag> BoxFor(long post, string sender)
    {
        lock (_gate)
        {
            if (!_boxes.TryGetValue((post, sender), out var box))
            {
                _boxes[(post, sender)] = box = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            if (_isClosed)
            {
                box.TrySetCanceled();
            }

            return box;
        }
    }

    private sealed record Peer(string Address, string Name, IAgent Agent, Message[] Outgoing, Message[] Incoming);
}
