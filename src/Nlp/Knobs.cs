namespace TwoLevelAdmm.Nlp;
internal static class Knobs
{
    static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Map = new();
    public static double Get(string name, double d) => Map.TryGetValue(name, out var v) ? (double.IsNaN(v) ? d : v) : double.IsNaN(Map[name] = Environment.GetEnvironmentVariable(name) is { } s ? double.Parse(s) : double.NaN) ? d : Map[name];
    public static readonly int Trace = (int)Get("TRACE", 0);
    public static long Factors, Solves; public static double Steps;
}
