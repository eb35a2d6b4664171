using System.Net;

namespace TwoLevelAdmm.Reports;

/// <summary>The pieces that the report is built from. Every method but <see cref="Markup"/> treats its strings as text, and escapes them.</summary>
internal sealed class HtmlWriter(TextWriter output)
{
    /// <summary>The length of a table, whatever the size of the network or the study.</summary>
    public const int MostRows = 10;

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Writes markup as it is. Nothing from a user's file may pass through here.</summary>
    public void Markup(string markup) => output.WriteLine(markup);

    public void Element(string tag, string text) => output.Write($"<{tag}>{Escape(text)}</{tag}>");

    public void Note(string text) => Markup($"<p class=\"note\">{Escape(text)}</p>");

    public void List(IReadOnlyList<string> items)
    {
        if (items.Count > 0)
        {
            Row("ul", "li", items);
        }
    }

    public void Figure(string title, Svg picture, string caption)
    {
        Markup("<figure>");
        Element("h3", title);
        Markup(picture.Markup);
        Element("figcaption", caption);
        Markup("</figure>");
    }

    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        Markup("<div class=\"scroll\"><table>");
        Row("tr", "th", headers);
        foreach (string[] row in rows)
        {
            Row("tr", "td", row);
        }

        Markup("</table></div>");
    }

    /// <summary>Sets what is written side by side, where the page is wide enough.</summary>
    public void SideBySide(Action write)
    {
        Markup("<div class=\"pair\">");
        write();
        Markup("</div>");
    }

    /// <summary>A title over the first items of a list, which says how many there are.</summary>
    public List<T> TitleOfFirst<T>(string title, IReadOnlyList<T> items, int most = MostRows)
    {
        Element("h3", items.Count > most ? $"{title}: {most} of {items.Count}" : $"{title}: {items.Count}");
        return [.. items.Take(most)];
    }

    private void Row(string outerTag, string innerTag, IEnumerable<string> texts)
    {
        output.Write($"<{outerTag}>");
        foreach (string text in texts)
        {
            Element(innerTag, text);
        }

        Markup($"</{outerTag}>");
    }
}

/// <summary>An svg element, with any text in it already escaped.</summary>
internal readonly record struct Svg(string Markup);
