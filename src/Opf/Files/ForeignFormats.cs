using System.Text;

namespace TwoLevelAdmm.Opf;

/// <summary>Names the format of a file that could not be read as a case, and says how to get one that can.</summary>
internal static class ForeignFormats
{
    /// <summary>How much of a file is searched for its marks.</summary>
    private const int SampleBytes = 1 << 16;

    public static ContentException? Refusal(ArraySegment<byte> bytes, string name) =>
        Recognise(bytes, Path.GetExtension(name).ToLowerInvariant()) is var (format, advice) ? new($"this is {format}, which cannot be read. {advice}") : null;

    private static (string Format, string Advice)? Recognise(ArraySegment<byte> bytes, string ending)
    {
        // Without its zero bytes, UTF-16 text shows the same marks.
        var sample = bytes[..Math.Min(bytes.Count, SampleBytes)];
        string text = Encoding.Latin1.GetString(sample).Replace("\0", "", StringComparison.Ordinal).TrimStart('ï', '»', '¿', 'ÿ', 'þ', ' ', '\t', '\r', '\n');
        bool Has(string mark) => text.Contains(mark, StringComparison.OrdinalIgnoreCase);
        bool Leads(string mark) => text.Split('\n', '\r').Any(line => line.Replace(" ", "", StringComparison.Ordinal).StartsWith(mark, StringComparison.OrdinalIgnoreCase));
        bool isBinary = sample.AsSpan().Contains((byte)0), isJson = text.StartsWith('{') && !Has("\"caseid\"");
        const string FromPowerWorld = "In Simulator, use File > Save Case As, with the type PTI Raw Data.";
        const string FromPslf = "In PSLF, export the case as a PSS/E RAW file.";
        return text switch
        {
            _ when MatFile.Matches(bytes) || Leads("mpc.") => null,
            _ when text.StartsWith("FuP_pHyS", StringComparison.Ordinal) => ("a PSS/E saved case (SAV)", "In PSS/E, use File > Save, and choose Power Flow Raw Data."),
            _ when isBinary && ending == ".sav" => ("a saved case (SAV) of PSS/E or PSLF", "Open it there, and export it as a PSS/E RAW file."),
            _ when sample.AsSpan() is [0x98, 0x3A, 0, 0, 0, 0, 0, 0, ..] || (isBinary && ending == ".pwb") => ("a PowerWorld binary case (PWB)", FromPowerWorld),
            _ when Leads("DATA(") || Leads("Bus(Number") || Leads("Bus(BusNum") || ending == ".aux" => ("a PowerWorld auxiliary file (AUX)", FromPowerWorld),
            _ when (Leads("title") && (Leads("solutionparameters") || Leads("busdata["))) || ending == ".epc" => ("a PSLF case (EPC)", FromPslf),
            ['<', ..] or ['P', 'K', '\u0003', ..] when Has("iec.ch/TC57") || (text[0] == 'P' && Has(".xml") && (Has("_EQ") || Has("_SSH") || Has("_TP") || Has("_SV"))) =>
                ("a CGMES (CIM) model", "Load it in a tool such as PowSyBl or PowerFactory, and export it as a MATPOWER or PSS/E RAW file."),
            _ when isJson && Has("pandapower") => ("a pandapower network in JSON", "In Python, load it with pandapower.from_json, and write a MAT-file with to_mpc(net, 'case.mat')."),
            _ when isJson && (Has("\"per_unit\"") || Has("\"baseMVA\"") || Has("\"source_id\"") || Has("\"bus_i\"") || Has("\"f_bus\"")) =>
                ("a PowerModels network in JSON", "In Julia, load it with parse_file, and write it with export_matpower(\"case.m\", data)."),
            _ => null,
        };
    }
}
