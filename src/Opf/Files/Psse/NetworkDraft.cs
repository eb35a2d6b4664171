namespace TwoLevelAdmm.Opf;

/// <summary>A network while it is built from the records of a PSS/E case, with the record behind each of its rows.</summary>
internal sealed class NetworkDraft
{
    private readonly Dictionary<int, int> _rowOfBus = [];
    private readonly Dictionary<NetworkPart, List<PsseRecord>> _origins = [];
    private readonly string _normal;
    private readonly string[] _emergency;

    public NetworkDraft(PsseCase records, int ratingSet, int? emergencyRatingSet)
    {
        Records = records;
        Header = records["caseid"] is [var header, ..] ? header : new(PsseLayout.Of(PsseCase.Titles["caseid"]), new PsseLine(0, []));
        BaseMva = Header.Number("sbase", 100) is > 0 and double mva ? mva : throw Header.Fault($"SBASE must be positive.");
        int sets = records.Revision >= 34 ? 12 : 3;
        if (Math.Max(ratingSet, emergencyRatingSet ?? 0) is int set && set > sets)
        {
            throw new ContentException($"there is no set of ratings {set}: revision {records.Revision} has {sets}.");
        }

        _normal = FormattableString.Invariant($"rate{ratingSet}");
        _emergency = emergencyRatingSet is null ? ["rate3", "rate2"] : [FormattableString.Invariant($"rate{emergencyRatingSet}")];
    }

    public PsseCase Records { get; }

    public PsseRecord Header { get; }

    public double BaseMva { get; }

    public Tally Notes => Records.Notes;

    public StoredState Stored { get; } = new();

    public List<Bus> Buses { get; } = [];

    public List<Branch> Branches { get; } = [];

    /// <summary>The row, from zero, of the bus that a field names.</summary>
    public int RowOf(PsseRecord record, string field = "ibus") =>
        _rowOfBus.TryGetValue(record.Bus(field), out int row) && !Buses[row].IsStarPoint ? row : throw record.Fault($"there is no bus {record.Bus(field)}.", field);

    public bool IsLive(int bus) => _rowOfBus.TryGetValue(bus, out int row) && Buses[row].InService;

    public bool IsLive(Branch branch) => branch.InService && IsLive(branch.From) && IsLive(branch.To);

    public void Add(Bus bus, PsseRecord record, double voltagePu, double baseKv, bool holdsVoltage = false)
    {
        if (!_rowOfBus.TryAdd(bus.Id, Buses.Count))
        {
            throw record.Fault($"bus {bus.Id} is repeated from line {_origins[NetworkPart.Bus][_rowOfBus[bus.Id]].Line}.");
        }

        Buses.Add(bus);
        Stored.Buses.Add((voltagePu, baseKv, record.Code("zone", 1), holdsVoltage));
        Trace(NetworkPart.Bus, record);
    }

    /// <summary>Adds a branch with its circuit and its ratings.</summary>
    /// <param name="branch">The branch.</param>
    /// <param name="record">Its record.</param>
    /// <param name="ratingPrefix">What the names of its ratings begin with.</param>
    /// <param name="unitsField">The field of the header that says whether they are currents.</param>
    public void Add(Branch branch, PsseRecord record, string ratingPrefix, string unitsField)
    {
        double normal = record.Number(ratingPrefix + _normal), emergency = _emergency.Select(set => record.Number(ratingPrefix + set)).FirstOrDefault(mva => mva > 0);
        if (normal > 0 && IsLive(branch) && Header.Number(unitsField) > 0)
        {
            Notes.Add("Ratings of current, taken as MVA at any voltage", $"{Name(record)}");
        }

        Branches.Add(branch with { Circuit = record.Id("ckt"), RatingMva = normal == 0 ? double.PositiveInfinity : normal, EmergencyRatingMva = emergency > 0 ? emergency : null });
        Trace(NetworkPart.Branch, record);
    }

    /// <summary>Notes the record behind a part's next row.</summary>
    public void Trace(NetworkPart part, PsseRecord record) => (_origins.TryGetValue(part, out var records) ? records : _origins[part] = []).Add(record);

    public string PlaceOf(string file, NetworkPart part, int row) =>
        _origins.TryGetValue(part, out var records) ? $"{ContentException.Place(file, records[row].Line)}: {records[row].Section} data" : file;

    /// <summary>A branch's or transformer's buses and circuit, for a warning.</summary>
    public static FormattableString Name(PsseRecord record) => $"bus {record.Bus("ibus")} to {record.Bus("jbus")}, circuit {ContentException.Excerpt(record.Id("ckt"))}";

    /// <summary>A shunt from its admittance in per unit; null if that is zero.</summary>
    public BusShunt? Shunt(double conductance, double susceptance) => conductance == 0 && susceptance == 0 ? null : new(conductance * BaseMva, susceptance * BaseMva);
}
