using System.CommandLine;
using System.Globalization;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>--regions</c>: a number, the word <c>areas</c>, or a region file.</summary>
internal sealed class RegionsOption : Option<string?>
{
    private const string Areas = "areas";

    public RegionsOption()
        : base("--regions")
    {
        Description = $"A number, '{Areas}' for the case's areas, or a CSV file of bus,region rows. By default the network's size decides.";
        HelpName = "REGIONS";
        Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: var text }] && Choose(text) is null && !File.Exists(text))
            {
                given.AddError($"{Name} takes a whole number of at least 1, '{Areas}' or a file, and there is no file '{text}'.{Spelling.Suggest(text, [Areas])}");
            }
        });
    }

    /// <summary>The region file, if one is named.</summary>
    public string? FileOf(ParseResult parse) => parse.GetValue(this) is { } text && Choose(text) is null ? text : null;

    public RegionChoice Read(ParseResult parse, Network network) =>
        parse.GetValue(this) is { } text ? Choose(text) ?? RegionChoice.Assigned(RegionFile.Load(text, network)) : RegionChoice.Automatic;

    private static RegionChoice? Choose(string text) =>
        text.Equals(Areas, StringComparison.OrdinalIgnoreCase) ? RegionChoice.Areas
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count >= 1 ? RegionChoice.Count(count)
        : null;
}
