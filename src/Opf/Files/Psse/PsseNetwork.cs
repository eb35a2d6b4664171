namespace TwoLevelAdmm.Opf;

/// <summary>Turns the records of a PSS/E case into a network. Rows keep the file's order: lines, then switching devices, then transformers.</summary>
internal static class PsseNetwork
{
    /// <summary>PSS/E's default for THRSHZ: a line with no resistance and at most this reactance has no impedance.</summary>
    private const double UsualThresholdPu = 1e-4;

    /// <summary>PSS/E's default for a unit's limits.</summary>
    private const double WideLimit = 9999;

    public static Network Read(NetworkDraft draft, bool leaveOutUnsupported)
    {
        ReadBuses(draft);
        ReadLoads(draft);
        ReadShunts(draft);
        Generator[] units = [.. draft.Records["generator"].Select(record => ReadUnit(draft, record))];
        ReadLines(draft);
        var network = PsseDcLines.Read(draft, new() { BaseMva = draft.BaseMva, Generators = units });
        PsseOmissions.Survey(draft, leaveOutUnsupported);

        // Last, since nothing else may name a star point.
        new PsseTransformers(draft).Read();
        return network with { Buses = [.. draft.Buses], Branches = [.. draft.Branches], Warnings = [.. draft.Notes.Warnings] };
    }

    private static void ReadBuses(NetworkDraft draft)
    {
        const int Generating = 2, Swing = 3, Disconnected = 4;
        foreach (var record in draft.Records["bus"])
        {
            int type = Math.Abs(record.Code("ide", 1, -Generating, Disconnected));
            var bus = new Bus(record.Bus("ibus"))
            {
                Name = record.Text("name") is { Length: > 0 } name ? name : null,
                InService = type != Disconnected,
                IsReference = type == Swing,
                AngleDeg = record.Number("va"),
                Area = record.Code("area", 1),
                ShuntMw = record.Number("gl"),
                ShuntMvar = record.Number("bl"),
                MinVoltagePu = record.Number("nvlo", 0.9),
                MaxVoltagePu = record.Number("nvhi", 1.1),
            };
            draft.Add(bus, record, record.Number("vm", 1), record.Number("baskv"), holdsVoltage: type == Generating);
            if (bus.InService && (record.Number("evlo", bus.MinVoltagePu) != bus.MinVoltagePu || record.Number("evhi", bus.MaxVoltagePu) != bus.MaxVoltagePu))
            {
                draft.Notes.Add("Emergency voltage limits left out, so that the normal ones hold after a contingency", $"at bus {bus.Id}");
            }
        }

        if (draft.Buses is [])
        {
            throw new ContentException($"bus data: there is none, so this is no PSS/E RAW case. A ROP file goes with --costs.", draft.Header.Line);
        }
    }

    /// <summary>The part of a load at constant admittance is a shunt, exactly.</summary>
    private static void ReadLoads(NetworkDraft draft)
    {
        foreach (var record in draft.Records["load"].Where(record => record.IsOn()))
        {
            int row = draft.RowOf(record);
            var (bus, voltage) = (draft.Buses[row], draft.Stored.Buses[row].VoltagePu);
            double currentMw = record.Number("ip"), currentMvar = record.Number("iq");
            var (ownMw, ownMvar) = record.Code("dgenm", 0) == 1 ? (record.Number("dgenp"), record.Number("dgenq")) : (0, 0);
            draft.Buses[row] = bus with
            {
                LoadMw = bus.LoadMw + record.Number("pl") + (currentMw * voltage) - ownMw,
                LoadMvar = bus.LoadMvar + record.Number("ql") + (currentMvar * voltage) - ownMvar,
                ShuntMw = bus.ShuntMw + record.Number("yp"),
                ShuntMvar = bus.ShuntMvar + record.Number("yq"),
            };
            draft.Stored.StatedLoadMw += bus.InService ? record.Number("pl") + currentMw + record.Number("yp") : 0;
            NoteIf(currentMw != 0 || currentMvar != 0, "Constant-current loads taken as constant power at the stored voltage");
            NoteIf(record.Number("yp") != 0 || record.Number("yq") != 0, "Constant-admittance loads counted as shunts, and not as load");
            NoteIf(ownMw != 0 || ownMvar != 0, "Distributed generation held fixed, and subtracted from its load");

            void NoteIf(bool applies, string kind)
            {
                if (applies && bus.InService)
                {
                    draft.Notes.Add(kind, $"load {ContentException.Excerpt(record.Id("loadid"))} at bus {bus.Id}");
                }
            }
        }
    }

    private static void ReadShunts(NetworkDraft draft)
    {
        foreach (var record in draft.Records["fixshunt"].Where(record => record.IsOn()))
        {
            Add(record, record.Number("gl"), record.Number("bl"));
        }

        foreach (var record in draft.Records["swshunt"].Where(record => record.IsOn()))
        {
            if (Add(record, 0, record.Number("binit")) is { InService: true } bus)
            {
                draft.Notes.Add("Switched shunts held at the file's setting", $"at bus {bus.Id}");
            }
        }

        Bus Add(PsseRecord record, double mw, double mvar)
        {
            int row = draft.RowOf(record);
            return draft.Buses[row] = draft.Buses[row] with { ShuntMw = draft.Buses[row].ShuntMw + mw, ShuntMvar = draft.Buses[row].ShuntMvar + mvar };
        }
    }

    private static Generator ReadUnit(NetworkDraft draft, PsseRecord record)
    {
        const int WithinPowerFactor = 2, AtPowerFactor = 3;
        var unit = new Generator(record.Bus("ibus"))
        {
            InService = record.IsOn(),
            UnitId = record.Id("machid"),
            MinMw = record.Number("pb", -WideLimit),
            MaxMw = record.Number("pt", WideLimit),
            MinMvar = record.Number("qb", -WideLimit),
            MaxMvar = record.Number("qt", WideLimit),
        };
        double mw = record.Number("pg"), voltage = record.Number("vs", 1);
        if (unit.InService && record.Code("wmod", 0) is (WithinPowerFactor or AtPowerFactor) and int mode)
        {
            double mvar = mw * record.ReactiveShare("wpf");
            unit = mode == AtPowerFactor ? unit with { MinMvar = mvar, MaxMvar = mvar } : unit with { MinMvar = -Math.Abs(mvar), MaxMvar = Math.Abs(mvar) };
            draft.Notes.Add("Units whose power factor sets their reactive limits, held as at the stored output", $"unit {ContentException.Excerpt(record.Id("machid"))} at bus {unit.Bus}");
        }

        // MATPOWER's set point is for the unit's own bus.
        if (unit.InService && record.Bus("ireg", 0) is not 0 and int regulated && regulated != unit.Bus)
        {
            voltage = draft.Stored.Buses[draft.RowOf(record)].VoltagePu;
        }

        draft.Stored.Units.Add((mw, record.Number("qg"), voltage, record.Number("mbase", draft.BaseMva)));
        draft.Trace(NetworkPart.Generator, record);

        // A pump's limits would otherwise mark it as a load of constant power factor.
        return unit.LoadPowerRatio is null ? unit : unit with { MaxMw = 1e-9 };
    }

    private static void ReadLines(NetworkDraft draft)
    {
        double thresholdPu = draft.Records["general"] is [var general, ..] ? general.Number("thrshz", UsualThresholdPu) : UsualThresholdPu;
        foreach (var record in draft.Records["acline"].Concat(draft.Records["sysswd"]))
        {
            double resistance = record.Number("rpu"), reactance = record.Number("xpu", record.Section == PsseCase.Titles["sysswd"] ? UsualThresholdPu : null);
            var branch = new Branch(record.Bus("ibus"), record.Bus("jbus"))
            {
                InService = record.IsOn(),
                ResistancePu = resistance,
                ReactancePu = resistance == 0 && Math.Abs(reactance) <= thresholdPu ? 0 : reactance,
                ChargingPu = record.Number("bpu"),
                FromShunt = draft.Shunt(record.Number("gi"), record.Number("bi")),
                ToShunt = draft.Shunt(record.Number("gj"), record.Number("bj")),
            };
            if (branch.ReactancePu != reactance && draft.IsLive(branch))
            {
                draft.Notes.Add("Lines and switches within the zero-impedance threshold, which join their buses at one voltage", NetworkDraft.Name(record));
            }

            draft.Add(branch, record, "", "nxfrat");
        }
    }
}
