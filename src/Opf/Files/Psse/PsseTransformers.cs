using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>Turns transformers into branches. One of three windings becomes a branch from each of its buses to a new bus, its star point.</summary>
internal sealed class PsseTransformers(NetworkDraft draft)
{
    /// <summary>The file gives a star point no voltage limits, so it gets some that its buses' own keep from binding.</summary>
    private const double StarMinPu = 0.5, StarMaxPu = 1.5;

    private const double WattsPerMw = 1e6;

    private static readonly string[] BusFields = ["ibus", "jbus", "kbus"];
    private static readonly string[] Windings = ["1", "2", "3"];
    private static readonly string[] Pairs = ["1_2", "2_3", "3_1"];

    private readonly Dictionary<int, (double At, Complex Factor)[]> _corrections = draft.Records["impcor"]
        .Select(point => (Table: point.Code("itable", null), At: point.Number("tap"), Factor: new Complex(point.Number("refact"), point.Number("imfact"))))
        .Where(point => point.Factor != 0)
        .GroupBy(point => point.Table, point => (point.At, point.Factor))
        .ToDictionary(table => table.Key, table => table.OrderBy(point => point.At).ToArray());

    private int _lastBus = draft.Buses.Max(bus => bus.Id);

    public void Read()
    {
        foreach (var record in draft.Records["transformer"])
        {
            int first = draft.Branches.Count;
            (record.Bus("kbus", 0) == 0 ? ReadTwoWindings : (Action<PsseRecord>)ReadThreeWindings)(record);
            if (Enumerable.Range(0, draft.Branches.Count - first).Any(k => draft.IsLive(draft.Branches[first + k]) && record.Code("cod" + Windings[k], 0) > 0))
            {
                draft.Notes.Add("Transformers under automatic control, held at the file's taps and phase shifts", NetworkDraft.Name(record));
            }
        }
    }

    /// <summary>The impedance lies between both ratios, and a branch has one: so the second's square scales the impedance.</summary>
    private void ReadTwoWindings(PsseRecord record)
    {
        double second = Ratio(record, 1);
        Add(record, 0, record.Bus("jbus"), record.IsOn(), Impedance(record, 0) * Correction(record, 0) * (second * second), Ratio(record, 0) / second);
    }

    private void ReadThreeWindings(PsseRecord record)
    {
        // STAT 2 and 3 take out those windings, and 4 the first.
        int status = record.Code("stat", 1, 0, 4);
        bool IsOn(int winding) => status != 0 && status != (winding == 0 ? 4 : winding + 1);
        var star = new Bus(++_lastBus)
        {
            Name = record.Text("name") is { Length: > 0 } name ? name : FormattableString.Invariant($"{record.Bus("ibus")}-{record.Bus("jbus")}-{record.Bus("kbus")}"),
            IsStarPoint = true,
            InService = Enumerable.Range(0, 3).Any(winding => IsOn(winding) && draft.IsLive(record.Bus(BusFields[winding]))),
            Area = draft.Buses[draft.RowOf(record)].Area,
            AngleDeg = record.Number("anstar"),
            MinVoltagePu = StarMinPu,
            MaxVoltagePu = StarMaxPu,
        };
        draft.Add(star, record, record.Number("vmstar", 1), BaseKv(record, 0));

        // ZCOD 1 corrects the impedances from bus to bus, and 0 those of the windings.
        bool byPairs = record.Code("zcod", 0) == 1;
        Complex[] pairs = [.. Enumerable.Range(0, 3).Select(pair => Impedance(record, pair) * (byPairs ? Correction(record, pair) : 1))];
        for (int k = 0; k < 3; k++)
        {
            var own = (pairs[k] + pairs[(k + 2) % 3] - pairs[(k + 1) % 3]) / 2;
            Add(record, k, star.Id, IsOn(k), own * (byPairs ? 1 : Correction(record, k)), Ratio(record, k));
        }
    }

    private void Add(PsseRecord record, int winding, int to, bool inService, Complex impedance, double ratio)
    {
        var branch = new Branch(record.Bus(BusFields[winding]), to)
        {
            InService = inService,
            ResistancePu = impedance.Real,
            ReactancePu = impedance.Imaginary,
            TapRatio = ratio,
            ShiftDeg = record.Number("ang" + Windings[winding]),
            FromShunt = winding == 0 ? Magnetising(record) : null,
        };
        draft.Add(branch, record, "wdg" + Windings[winding], "xfrrat");
    }

    private double BaseKv(PsseRecord record, int winding) => draft.Stored.Buses[draft.RowOf(record, BusFields[winding])].BaseKv;

    /// <summary>A voltage in per unit of a winding's bus. Zero stands for that bus's base.</summary>
    private double PerUnit(PsseRecord record, int winding, string field) => (record.Number(field), BaseKv(record, winding)) switch
    {
        (0, _) => 1,
        (double kv, > 0 and double baseKv) => kv / baseKv,
        _ => throw record.Fault($"{field.ToUpperInvariant()} is in kV, but bus {record.Bus(BusFields[winding])} has no base voltage.", field),
    };

    private double Ratio(PsseRecord record, int winding)
    {
        string field = "windv" + Windings[winding];
        return record.Code("cw", 1, 1, 3) switch
        {
            1 => record.Number(field, 1),
            2 => PerUnit(record, winding, field),
            _ => record.Number(field, 1) * PerUnit(record, winding, "nomv" + Windings[winding]),
        };
    }

    private double PairMva(PsseRecord record, int pair) => record.Number("sbase" + Pairs[pair]) is not 0 and double mva ? mva : draft.BaseMva;

    /// <summary>A pair of windings' impedance on the system's base. CZ 3 gives the load loss in watts, and the impedance's size.</summary>
    private Complex Impedance(PsseRecord record, int pair)
    {
        double r = record.Number("r" + Pairs[pair]), x = record.Number("x" + Pairs[pair], null), mva = PairMva(record, pair);
        return record.Code("cz", 1, 1, 3) switch
        {
            1 => new(r, x),
            2 => new Complex(r, x) * (draft.BaseMva / mva),
            _ => FromLoss(record, r / WattsPerMw / mva, x, "x" + Pairs[pair]) * (draft.BaseMva / mva),
        };
    }

    /// <summary>CM 2 gives the no-load loss in watts, and the exciting current on the first winding's bases.</summary>
    private BusShunt? Magnetising(PsseRecord record)
    {
        var admittance = new Complex(record.Number("mag1"), record.Number("mag2"));
        if (record.Code("cm", 1, 1, 2) == 2 && admittance != 0)
        {
            double mva = PairMva(record, 0), nominal = PerUnit(record, 0, "nomv1");
            admittance = Complex.Conjugate(FromLoss(record, admittance.Real / WattsPerMw / mva, Math.Abs(admittance.Imaginary), "mag2")) * (mva / draft.BaseMva / (nominal * nominal));
        }

        return draft.Shunt(admittance.Real, admittance.Imaginary);
    }

    private Complex FromLoss(PsseRecord record, double real, double size, string field)
    {
        if (Math.Abs(size) < Math.Abs(real) && record.IsOn())
        {
            draft.Notes.Add($"Transformers whose loss exceeds what their {field.ToUpperInvariant()} allows, read without the reactive part", NetworkDraft.Name(record));
        }

        return new(real, Math.CopySign(Math.Sqrt(Math.Max(0, (size * size) - (real * real))), size));
    }

    /// <summary>The factor on a winding's impedance, at its phase shift if it is a shifter and else at its ratio. Beyond a table's ends it stays as there.</summary>
    private Complex Correction(PsseRecord record, int winding)
    {
        string field = "tab" + Windings[winding];
        int number = record.Code(field, 0);
        if (number == 0)
        {
            return 1;
        }

        if (!_corrections.TryGetValue(number, out var points))
        {
            draft.Notes.Add("Windings whose impedance correction table is missing, read without it", $"table {number} of {NetworkDraft.Name(record)}");
            return 1;
        }

        bool shifts = Math.Abs(record.Code("cod" + Windings[winding], 0)) is 3 or 5 || points[0].At <= 0;
        double at = shifts ? record.Number("ang" + Windings[winding]) : Ratio(record, winding);
        int next = Array.BinarySearch(points, (at, Complex.Zero), Comparer<(double At, Complex)>.Create((one, other) => one.At.CompareTo(other.At)));
        if (next >= 0 || ~next == 0 || ~next == points.Length)
        {
            return points[Math.Min(next >= 0 ? next : ~next, points.Length - 1)].Factor;
        }

        var (below, above) = (points[~next - 1], points[~next]);
        return below.Factor + ((above.Factor - below.Factor) * ((at - below.At) / (above.At - below.At)));
    }
}
