namespace TwoLevelAdmm.Opf;

/// <summary>What the readers accept. A million-bus case has about 200 MB of text and 40 million numbers.</summary>
internal static class InputLimits
{
    /// <summary>The size of a file, before and after decompression.</summary>
    public const int Bytes = 1 << 30;

    /// <summary>The depth of brackets, blocks and structs. It keeps recursion far from the end of the stack.</summary>
    public const int Nesting = 64;

    /// <summary>The length of a range, and the rows or columns of a matrix.</summary>
    public const int Length = 20_000_000;

    /// <summary>The records that are kept from a PSS/E file. A million-bus case has about four million.</summary>
    public const int Records = 8_000_000;

    /// <summary>The numbers that a file of any size may create or copy.</summary>
    public const long BaseWork = 32_000_000;

    /// <summary>The further numbers allowed for each byte, which makes reading linear in the file's size.</summary>
    public const long WorkPerByte = 8;

    /// <summary>The numbers that no file may exceed: 3.2 GB if all were kept.</summary>
    public const long TotalWork = 400_000_000;
}
