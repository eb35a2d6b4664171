using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Nlp;

/// <summary>A message from one party is not what the protocol allows.</summary>
internal sealed class ProtocolException(string message) : Exception(message);

/// <summary>A reusable vector of doubles, written at its end and read from its start. Everything that parts exchange is one.</summary>
/// <param name="sender">Who writes it, for errors.</param>
internal sealed class Message(string sender)
{
    private const long DroppedBits = (1L << 46) - 1;

    private const string OutOfRange = "holds a count or an index that is out of range";

    private double[] _values = [];
    private int _length;
    private int _read;

    public string Sender => sender;

    public Span<double> Values => _values.AsSpan(0, _length);

    public int Unread => _length - _read;

    /// <summary>Rounds a size up to seven binary digits, so that a maximum or a total does not give away the one figure behind it.</summary>
    public static double Coarse(double value) =>
        !double.IsFinite(value) ? value : BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) + DroppedBits) & ~DroppedBits);

    public void Clear() => (_length, _read) = (0, 0);

    /// <summary>Replaces the content.</summary>
    public void Set(ReadOnlySpan<double> values)
    {
        Clear();
        Write(values);
    }

    /// <summary>Lengthens the message, and returns the new part for the caller to fill.</summary>
    public Span<double> Extend(int count)
    {
        if (_length + count > _values.Length)
        {
            Array.Resize(ref _values, Math.Max(_length + count, 2 * _values.Length));
        }

        _length += count;
        return _values.AsSpan(_length - count, count);
    }

    public void Write(params ReadOnlySpan<double> values) => values.CopyTo(Extend(values.Length));

    public ReadOnlySpan<double> Read(int count)
    {
        if ((uint)count > Unread)
        {
            throw Refuse("is too short");
        }

        _read += count;
        return _values.AsSpan(_read - count, count);
    }

    public double Read() => Read(1)[0];

    public bool ReadFlag() => Read() != 0;

    /// <summary>Reads a whole number from 0 up to, but not including, a limit.</summary>
    public int ReadIndex(int limit)
    {
        double value = Read();
        return value >= 0 && value < limit && double.IsInteger(value) ? (int)value : throw Refuse(OutOfRange);
    }

    /// <summary>Reads a member of an enumeration, written as its number.</summary>
    public T ReadChoice<T>()
        where T : struct, Enum
    {
        var choice = Unsafe.BitCast<int, T>(ReadIndex(int.MaxValue));
        return Enum.IsDefined(choice) ? choice : throw Refuse(OutOfRange);
    }

    /// <summary>Confirms that all of the message has been read.</summary>
    public void End()
    {
        if (Unread > 0)
        {
            throw Refuse("is too long");
        }
    }

    public ProtocolException Refuse(string fault) => new($"A message from {sender} {fault}.");
}
