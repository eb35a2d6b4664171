using System.Runtime.CompilerServices;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// Carries named values to or from a message or a saved state, so that a record lists its fields once for all four.
/// Each call takes the value that the record holds, and returns the one that it should hold afterwards. A message has
/// the values in the order of the calls; a saved state has them by name.
/// </summary>
internal readonly struct Fields
{
    private readonly Message? _message;
    private readonly SavedState? _state;
    private readonly string _group;

    private Fields(Message? message, SavedState? state, bool isReading, string group = "") => (_message, _state, IsReading, _group) = (message, state, isReading, group);

    public bool IsReading { get; }

    public static Fields To(Message message) => new(message, null, isReading: false);

    public static Fields From(Message message) => new(message, null, isReading: true);

    public static Fields To(SavedState state) => new(null, state, isReading: false);

    public static Fields From(SavedState state) => new(null, state, isReading: true);

    /// <summary>The fields of a member, whose names then start with its own.</summary>
    public Fields In(string member) => _state is null ? this : new(null, _state, IsReading, $"{_group}{member}.");

    /// <summary>Carries a vector whose length both sides know.</summary>
    public void Vector(string name, Span<double> values)
    {
        if (IsReading)
        {
            (_state is null ? _message!.Read(values.Length) : _state.Get(_group + name, values.Length)).CopyTo(values);
        }
        else if (_state is null)
        {
            _message!.Write(values);
        }
        else
        {
            _state.Vectors[_group + name] = values.ToArray();
        }
    }

    public double Number(string name, double value)
    {
        Vector(name, new(ref value));
        return value;
    }

    public bool Flag(string name, bool value) => Number(name, value ? 1 : 0) != 0;

    /// <summary>Carries a whole number from 0 up to, but not including, a limit.</summary>
    public int Count(string name, int value, int limit = int.MaxValue) =>
        Number(name, value) is >= 0 and var count && count < limit && double.IsInteger(count) ? (int)count : throw OutOfRange(name);

    public T Choice<T>(string name, T value)
        where T : struct, Enum =>
        Unsafe.BitCast<int, T>(Count(name, Unsafe.BitCast<T, int>(value))) is var choice && Enum.IsDefined(choice) ? choice : throw OutOfRange(name);

    private ProtocolException OutOfRange(string name) => _message?.Refuse("holds a count or an index that is out of range") ?? SavedState.Refuse(_group + name);
}
