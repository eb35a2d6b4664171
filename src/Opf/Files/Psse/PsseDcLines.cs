namespace TwoLevelAdmm.Opf;

/// <summary>Turns two-terminal and VSC DC lines into links that are held at their schedules. Voltages are in kV, currents in kA and resistances in ohms.</summary>
internal static class PsseDcLines
{
    /// <summary>Converter losses are a hundredth of the power, so each pass gains two digits.</summary>
    private const int LossPasses = 8;

    public static Network Read(NetworkDraft draft, Network network)
    {
        List<DcLine> links = [];
        foreach (var (table, read) in new (string, Func<NetworkDraft, PsseRecord, DcLine>)[] { ("twotermdc", ReadTwoTerminal), ("vscdc", ReadVoltageSource) })
        {
            foreach (var record in draft.Records[table])
            {
                links.Add(read(draft, record));
                draft.Trace(NetworkPart.DcLine, record);
            }
        }

        return network with { DcLines = links };
    }

    private static DcLine ReadTwoTerminal(NetworkDraft draft, PsseRecord record)
    {
        const int Blocked = 0, ByCurrent = 2;
        var link = new DcLine(record.Bus("ipr"), record.Bus("ipi")) { InService = false };
        int mode = record.Code("mdc", Blocked, Blocked, ByCurrent);
        if (mode == Blocked || !Joins(draft, record, "ipr", "ipi"))
        {
            return link;
        }

        // VSCHD is the inverter's voltage plus RCOMP times the current. A negative power is meant at the inverter.
        double demand = record.Number("setvl", null), resistance = record.Number("rdc"), compounding = record.Number("rcomp"), scheduled = Voltage(record, "vschd");
        double current = mode == ByCurrent ? Math.Abs(demand) / 1000 : Current(draft, record, scheduled, demand < 0 ? compounding : compounding - resistance, Math.Abs(demand));
        double inverterKv = scheduled - (compounding * current);
        var rectifier = Converter(draft, record, 'r', inverterKv + (resistance * current), current);
        var inverter = Converter(draft, record, 'i', inverterKv, current);
        draft.Notes.Add("Two-terminal DC lines held at their schedules, with the converters' reactive power estimated at the stored voltages", Name(record));
        draft.Stored.UnknownReactivePower.UnionWith([link.From, link.To]);
        return Scheduled(new(link.From, -rectifier.Mw, -rectifier.Mvar, -rectifier.Mvar), new(link.To, inverter.Mw, -inverter.Mvar, -inverter.Mvar));
    }

    /// <summary>The size of the active power on a converter's AC side, and the reactive power that it draws, by the equations of a six-pulse bridge.</summary>
    private static (double Mw, double Mvar) Converter(NetworkDraft draft, PsseRecord record, char end, double dcKv, double current)
    {
        double bridges = record.Number($"nb{end}", 1), reactance = record.Number($"xc{end}");
        double idealKv = dcKv + ((end == 'r' ? 2 : -2) * bridges * record.Number($"rc{end}") * current);
        double valveKv = draft.Stored.Buses[draft.RowOf(record, $"ip{end}")].VoltagePu * record.Number($"ebas{end}") * record.Number($"tr{end}", 1) / record.Number($"tap{end}", 1);

        // The firing or extinction angle, and that at which commutation ends. An unsolved state may ask for less than the converter's least.
        double cosine = ((idealKv / bridges) + (3 * reactance * current / Math.PI)) / (3 * Math.Sqrt(2) / Math.PI * valveKv);
        double start = Math.Abs(cosine) < 1 ? Math.Acos(cosine) : double.DegreesToRadians(record.Number($"anmn{end}"));
        double finish = Math.Acos(Math.Cos(start) - (Math.Sqrt(2) * current * reactance / valveKv));
        double share = finish - start > 1e-6
            ? ((2 * (finish - start)) + Math.Sin(2 * start) - Math.Sin(2 * finish)) / (Math.Cos(2 * start) - Math.Cos(2 * finish))
            : Math.Tan(start);
        return (idealKv * current, idealKv * current * share);
    }

    private static DcLine ReadVoltageSource(NetworkDraft draft, PsseRecord record)
    {
        const int HoldsVoltage = 1, HoldsPower = 2;
        int first = record.Code("type1", 0, 0, HoldsPower), second = record.Code("type2", 0, 0, HoldsPower);
        if (!record.IsOn("mdc") || first == 0 || second == 0 || !Joins(draft, record, "ibus1", "ibus2"))
        {
            return new(record.Bus("ibus1"), record.Bus("ibus2")) { InService = false };
        }

        var (slack, fixedEnd) = first == second ? throw record.Fault($"one converter must have TYPE 1, and the other TYPE 2.") : first == HoldsVoltage ? ('1', '2') : ('2', '1');
        double dcKv = Voltage(record, $"dcset{slack}"), fedMw = record.Number($"dcset{fixedEnd}", null), current = 0;
        double LossMw(char end) => Math.Max(record.Number($"aloss{end}") + (record.Number($"bloss{end}") * 1000 * Math.Abs(current)), record.Number($"minloss{end}")) / 1000;
        for (int pass = 1; pass <= LossPasses; pass++)
        {
            current = Current(pass == LossPasses ? draft : null, record, dcKv, record.Number("rdc"), fedMw + LossMw(fixedEnd));
        }

        Terminal End(char end, double mw)
        {
            int bus = record.Bus($"ibus{end}");
            if (record.Code($"mode{end}", 1, 1, 2) == 2)
            {
                double mvar = mw * record.ReactiveShare($"acset{end}");
                return new(bus, mw, mvar, mvar);
            }

            draft.Stored.UnknownReactivePower.Add(bus);
            return new(bus, mw, record.Number($"minq{end}", -9999), record.Number($"maxq{end}", 9999));
        }

        draft.Notes.Add("VSC DC lines held at their scheduled active power", Name(record));
        var (one, other) = (End(slack, -(dcKv * current) - LossMw(slack)), End(fixedEnd, fedMw));
        return one.Mw <= other.Mw ? Scheduled(one, other) : Scheduled(other, one);
    }

    private static DcLine Scheduled(Terminal from, Terminal to) => new(from.Bus, to.Bus)
    {
        MinMw = -from.Mw,
        MaxMw = -from.Mw,
        LossMw = -from.Mw - to.Mw,
        MinFromMvar = from.MinMvar,
        MaxFromMvar = from.MaxMvar,
        MinToMvar = to.MinMvar,
        MaxToMvar = to.MaxMvar,
    };

    /// <summary>The current I at which (kv − ohms·I)·I is the power.</summary>
    private static double Current(NetworkDraft? noted, PsseRecord record, double kv, double ohms, double mw)
    {
        double square = (kv * kv) - (4 * ohms * mw);
        if (square < 0)
        {
            noted?.Notes.Add("DC lines that cannot carry their schedule at their voltage, whose losses are therefore a guess", Name(record));
        }

        return square < 0 ? mw / kv : 2 * mw / (kv + Math.Sqrt(square));
    }

    private static double Voltage(PsseRecord record, string field) =>
        record.Number(field, null) is > 0 and double kv ? kv : throw record.Fault($"{field.ToUpperInvariant()} is a DC voltage, and must be positive.", field);

    private static bool Joins(NetworkDraft draft, PsseRecord record, string one, string other) => draft.Buses[draft.RowOf(record, one)].InService & draft.Buses[draft.RowOf(record, other)].InService;

    private static FormattableString Name(PsseRecord record) => $"'{ContentException.Excerpt(record.Text("name"))}'";

    /// <summary>What one end gives its bus.</summary>
    private readonly record struct Terminal(int Bus, double Mw, double MinMvar, double MaxMvar);
}
