namespace TwoLevelAdmm.Opf;

/// <summary>A file or a network that cannot be used. The message names the file, the place and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
