using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Names one checkpoint of a run, which every party has a file of.</summary>
/// <param name="Token">Unique to the checkpoint.</param>
/// <param name="Slot">0 or 1. Regions write the two in turn, so the last whole checkpoint survives a fault during the next.</param>
[GenerateSerializer, Immutable]
internal readonly record struct CheckpointId(Guid Token, int Slot);

/// <summary>
/// One party's saved state. In little-endian order the file holds a signature, the format, the slot, the token, the
/// SHA-256 of what the state belongs to, the state as doubles, and the SHA-256 of all that.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="subject">What the state belongs to: the region's file, or the coordinator's split and options.</param>
internal sealed class CheckpointFile(string path, byte[] subject)
{
    /// <summary>It covers the state too, so it rises with any change to what a region or the coordinator saves.</summary>
    private const int Format = 1;
    private const int FormatAt = 8, SlotAt = 12, TokenAt = 16, SubjectAt = 32, StateAt = 64;

    private readonly byte[] _subjectHash = SHA256.HashData(subject);

    public bool Exists => File.Exists(path);

    private static ReadOnlySpan<byte> Signature => "TLADMMCP"u8;

    public void Write(CheckpointId id, ReadOnlySpan<double> state)
    {
        byte[] bytes = new byte[StateAt + (state.Length * sizeof(double)) + SHA256.HashSizeInBytes];
        Signature.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(FormatAt), Format);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(SlotAt), id.Slot);
        id.Token.ToByteArray().CopyTo(bytes, TokenAt);
        _subjectHash.CopyTo(bytes, SubjectAt);
        MemoryMarshal.AsBytes(state).CopyTo(bytes.AsSpan(StateAt));
        SHA256.HashData(bytes.AsSpan(..^SHA256.HashSizeInBytes), bytes.AsSpan(^SHA256.HashSizeInBytes));
        AtomicFile.Write(path, stream =>
        {
            stream.Write(bytes);
            ((FileStream)stream).Flush(flushToDisk: true);
        });
    }

    /// <exception cref="InputException">The file is missing, damaged, of another format, or belongs to something else.</exception>
    public (CheckpointId Id, double[] State) Read()
    {
        ReadOnlySpan<byte> bytes = InputFile.Bytes(path);
        string? fault = bytes.Length < StateAt + SHA256.HashSizeInBytes || !bytes.StartsWith(Signature) ? "this is no checkpoint."
            : BinaryPrimitives.ReadInt32LittleEndian(bytes[FormatAt..]) != Format ? "another version of the program wrote this checkpoint."
            : !bytes.EndsWith(SHA256.HashData(bytes[..^SHA256.HashSizeInBytes])) ? "the checkpoint is damaged."
            : !bytes[SubjectAt..].StartsWith(_subjectHash) ? "the checkpoint was made with other data or options."
            : null;
        return fault is null
            ? (new(new(bytes[TokenAt..SubjectAt]), bytes[SlotAt] & 1), MemoryMarshal.Cast<byte, double>(bytes[StateAt..^SHA256.HashSizeInBytes]).ToArray())
            : throw new InputException($"{path}: {fault}");
    }

    public void Delete() => File.Delete(path);
}
