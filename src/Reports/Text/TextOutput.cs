using System.Globalization;

namespace TwoLevelAdmm.Reports;

/// <summary>Text as every output has it: UTF-8, with the same line ends and the same numbers on every system.</summary>
internal static class TextOutput
{
    /// <summary>Leaves the stream open.</summary>
    public static void Write(Stream stream, Action<TextWriter> write)
    {
        // The plotting library and every interpolated string in this project rely on it. Other threads are not touched.
        var callersCulture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            using var text = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(text);
        }
        finally
        {
            CultureInfo.CurrentCulture = callersCulture;
        }
    }
}
