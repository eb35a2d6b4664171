namespace TwoLevelAdmm.Opf;

/// <summary>A numeric field of a result file. One that is not required reads as zero when it is absent.</summary>
internal sealed record ResultField(string Name, bool IsWhole = false, bool IsRequired = false)
{
    /// <summary>Whether, on a line between two regions, the one at the to end knows the value. Otherwise the one at the from end does.</summary>
    public bool IsAtToEnd { get; init; }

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
