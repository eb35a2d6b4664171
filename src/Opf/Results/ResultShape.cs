namespace TwoLevelAdmm.Opf;

/// <summary>A numeric field of a result file. One that is not required reads as zero when it is absent.</summary>
internal sealed record ResultField(string Name, bool IsWhole = false, bool IsRequired = false)
{
    /// <summary>Whether, on a line between two regions, the one at the to end knows the value. Otherwise the one at the from end does.</summary>
    public bool IsAtToEnd { get; init; }

    /// <summary>Which results have the field; null for all. Such fields come last in their row.</summary>
    public Func<OpfResult, bool>? Applies { get; init; }

    /// <summary>The first fields of a row, as far as a result has them.</summary>
    public static ResultField[] In(OpfResult result, ResultField[] fields) => [.. fields.TakeWhile(column => column.Applies?.Invoke(result) ?? true)];

    /// <summary>A field of results in which imbalance is priced.</summary>
    public static ResultField OfImbalance(string name) => new(name) { Applies = result => result.ImbalancePrice is not null };

    /// <summary>A field of results with several states.</summary>
    public static ResultField OfStates(string name) => new(name) { Applies = result => result.Contingencies.Count + result.Periods.Count > 0 };

    public static ResultField Key(string name) => new(name, IsWhole: true, IsRequired: true);

    public static ResultField Count(string name) => new(name, IsWhole: true);

    public static ResultField Required(string name) => new(name, IsRequired: true);
}

/// <summary>How a record maps to and from a row of named numbers.</summary>
/// <param name="Name">The key of the record, or of its list, in the file.</param>
/// <param name="Fields">The row's fields, in order.</param>
/// <param name="ToRow">A record's numbers.</param>
/// <param name="FromRow">The record with these numbers.</param>
internal sealed record ResultShape<T>(string Name, ResultField[] Fields, Func<T, double[]> ToRow, Func<double[], T> FromRow);
