using System.Text;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports.Tests;

/// <summary>What the public writers put into a stream.</summary>
internal static class Written
{
    public static string Report(Network network, OpfResult result, OpfStudy? study = null) => Text(stream => HtmlReport.Write(stream, network, result, study));

    public static string Table(string fileName, Network network, OpfResult result) => Text(stream => CsvTables.Write(stream, fileName, network, result));

    public static string Text(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        Assert.True(stream.CanWrite, "The stream was closed.");
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
