using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Names one checkpoint of a run, which every party has a file of.</summary>
/// <param name="Token">Unique to the checkpoint.</param>
/// <param name="Slot">0 or 1. Regions write the two in turn, so the last whole checkpoint survives a fault during the next.</param>
[GenerateSerializer, Immutable]
internal readonly record struct CheckpointId(Guid Token, int Slot);

/// <summary>
/// One party's saved state. In little-endian order the file holds a signature, the format, the slot, the token, the
/// SHA-256 of what the state belongs to, the state, and the SHA-256 of all that. The state is a list of vectors, each
/// with its name and its length.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="subject">What the state belongs to: the region's file, or the coordinator's split and options.</param>
internal sealed class CheckpointFile(string path, byte[] subject)
{
    /// <summary>It covers the state too: when a saved vector is added or changes its meaning, it rises, and the earlier formats get a migration.</summary>
    private const int Format = 2;

    private const int FormatAt = 8, SlotAt = 12, TokenAt = 16, SubjectAt = 32, StateAt = 64;

    private readonly byte[] _subjectHash = SHA256.HashData(subject);

    public bool Exists => File.Exists(path);

    private static ReadOnlySpan<byte> Signature => "TLADMMCP"u8;

    public void Write(CheckpointId id, SavedState state)
    {
        byte[] vectors = Encode(state), bytes = new byte[StateAt + vectors.Length + SHA256.HashSizeInBytes];
        Signature.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(FormatAt), Format);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(SlotAt), id.Slot);
        id.Token.ToByteArray().CopyTo(bytes, TokenAt);
        _subjectHash.CopyTo(bytes, SubjectAt);
        vectors.CopyTo(bytes, StateAt);
        SHA256.HashData(bytes.AsSpan(..^SHA256.HashSizeInBytes), bytes.AsSpan(^SHA256.HashSizeInBytes));
        AtomicFile.Write(path, stream =>
        {
            stream.Write(bytes);
            ((FileStream)stream).Flush(flushToDisk: true);
        });
    }

    /// <param name="migrate">Names the numbers of a state in format 1.</param>
    /// <exception cref="InputException">The file is missing, damaged, of a later format, or belongs to something else.</exception>
    public (CheckpointId Id, SavedState State) Read(Func<double[], SavedState> migrate)
    {
        ReadOnlySpan<byte> bytes = InputFile.Bytes(path);
        string? fault = bytes.Length < StateAt + SHA256.HashSizeInBytes || !bytes.StartsWith(Signature) ? "this is no checkpoint."
            : BinaryPrimitives.ReadInt32LittleEndian(bytes[FormatAt..]) is < 1 or > Format ? "another version of the program wrote this checkpoint."
            : !bytes.EndsWith(SHA256.HashData(bytes[..^SHA256.HashSizeInBytes])) ? "the checkpoint is damaged."
            : !bytes[SubjectAt..].StartsWith(_subjectHash) ? "the checkpoint was made with other data or options."
            : null;
        if (fault is not null)
        {
            throw new InputException($"{path}: {fault}");
        }

        var state = bytes[StateAt..^SHA256.HashSizeInBytes];
        return (new(new(bytes[TokenAt..SubjectAt]), bytes[SlotAt] & 1), bytes[FormatAt] == 1 ? migrate(Doubles(state)) : Decode(state.ToArray()));
    }

    public void Delete() => File.Delete(path);

    private static double[] Doubles(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, double>(bytes).ToArray();

    private static byte[] Encode(SavedState state)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (var (name, values) in state.Vectors)
        {
            writer.Write(name);
            writer.Write(values.Length);
            writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        return stream.ToArray();
    }

    private static SavedState Decode(byte[] bytes)
    {
        var state = new SavedState();
        using var reader = new BinaryReader(new MemoryStream(bytes));
        while (reader.BaseStream.Position < bytes.Length)
        {
            state.Vectors[reader.ReadString()] = Doubles(reader.ReadBytes(reader.ReadInt32() * sizeof(double)));
        }

        return state;
    }
}
