using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Cluster;

/// <summary>Vectors travel as bytes, which Orleans copies in bulk, where it would encode doubles one by one.</summary>
internal static class Packing
{
    public static byte[] Pack(this Message message) => MemoryMarshal.AsBytes(message.Values).ToArray();

    /// <summary>Replaces a message's content. Its reader finds out whether the length is the right one.</summary>
    /// <exception cref="ProtocolException">The bytes are no vector of finite numbers.</exception>
    public static void Unpack(this Message message, byte[]? bytes, bool mustBeFinite = true)
    {
        if (bytes is null || bytes.Length % sizeof(double) != 0)
        {
            throw message.Refuse("has the wrong size");
        }

        ReadOnlySpan<double> values = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        if (mustBeFinite && !values.IsEmpty && !TensorPrimitives.IsFiniteAll(values))
        {
            throw message.Refuse("holds a value that is not finite");
        }

        message.Set(values);
    }

    /// <exception cref="ProtocolException">The batch does not hold that many vectors.</exception>
    public static void RequireCount(byte[][]? batch, int count, string sender)
    {
        if (batch?.Length != count)
        {
            throw new Message(sender).Refuse("has the wrong size");
        }
    }
}
