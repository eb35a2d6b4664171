using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A result as one HTML page, which needs no network and runs no script.</summary>
public static class HtmlReport
{
    /// <summary>Writes the page as UTF-8, and leaves the stream open.</summary>
    /// <param name="stream">Where it goes.</param>
    /// <param name="network">The network that was solved.</param>
    /// <param name="result">Its result.</param>
    /// <param name="study">The study that was solved, if any. With it the page names what each contingency loses, and knows a period's loads and limits.</param>
    /// <exception cref="InputException">The result is not one of this network.</exception>
    public static void Write(Stream stream, Network network, OpfResult result, OpfStudy? study = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(result);
        TextOutput.Write(stream, text => ReportPage.Write(text, network, result, study));
    }

    /// <summary>Writes the page to a file. An existing file is replaced only once the new one is whole.</summary>
    /// <inheritdoc cref="Write" path="/exception"/>
    public static void Save(string path, Network network, OpfResult result, OpfStudy? study = null) =>
        AtomicFile.Write(path, stream => Write(stream, network, result, study));
}
