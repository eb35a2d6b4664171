using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace TwoLevelAdmm.Cli;

/// <summary>Kinds of option whose values are checked while parsing. An option that is absent has the value null.</summary>
internal static class OptionKinds
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string valueName, string description) => new(name) { Description = description, HelpName = valueName };

    public static Argument<string> Case() => new("CASE") { Description = "A MATPOWER case (.m or .mat) or a PSS/E case (.raw or .rawx), plain or gzip." };

    public static Option<int?> Count(string name, string description, int least = 1) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = given => int.TryParse(given.Tokens[0].Value, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count >= least
            ? count
            : Refuse<int>(given, name, $"a whole number of at least {least}"),
    };

    public static Option<double?> Positive(string name, string description) => Number(name, description, "above 0", value => value > 0);

    public static Option<double?> AtLeast(double least, string name, string description) => Number(name, description, $"of at least {least}", value => value >= least);

    public static Option<double?> Number(string name, string description, string range, Func<double, bool> isInRange) => new(name)
    {
        Description = description,
        HelpName = "X",
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) && isInRange(value)
                ? value
                : Refuse<double>(given, name, $"a number {range}", text.Contains(',', StringComparison.Ordinal) ? " The decimal mark is a point." : "");
        },
    };

    /// <summary>One of a few words, in any letter case. The help lists them after the description.</summary>
    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = Array.ConvertAll(choices, choice => choice.Word);
        string listed = $"{string.Join(", ", words, 0, words.Length - 1)} or {words[^1]}";
        return new(name)
        {
            Description = $"{description}: {listed}.",
            HelpName = "WORD",
            CustomParser = given =>
            {
                string text = given.Tokens[0].Value;
                int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
                return index >= 0 ? choices[index].Value : Refuse<T>(given, name, listed, Spelling.Suggest(text, words));
            },
        };
    }

    /// <summary>Refuses an option that is given without any of the others.</summary>
    public static void Needs(this Option option, params Option[] others) => option.Validators.Add(given =>
    {
        if (!given.Implicit && !Array.Exists(others, other => given.GetResult(other) is { Implicit: false }))
        {
            given.AddError($"{option.Name} means nothing without {string.Join(" or ", others.Select(other => other.Name))}.");
        }
    });

    private static T? Refuse<T>(ArgumentResult given, string name, string wanted, string advice = "")
        where T : struct
    {
        given.AddError($"{name} takes {wanted}, not '{given.Tokens[0].Value}'.{advice}");
        return null;
    }
}
