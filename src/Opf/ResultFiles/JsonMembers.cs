using System.Text.Json;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Reads the members of a JSON object from a stream, one at a time, and some lists an entry at a time. A result of
/// many states may be larger than any buffer.
/// </summary>
internal sealed class JsonMembers(Stream stream)
{
    private byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;
    private bool _isLast;
    private JsonReaderState _state;

    /// <summary>Each member's value. A list that <paramref name="isLong"/> picks comes as its entries instead. Text that is no object has no members.</summary>
    /// <exception cref="JsonException">The text is damaged.</exception>
    public IEnumerable<(string Key, JsonElement Value, bool IsEntry)> Read(Func<string, bool> isLong)
    {
        Refill();
        _start = _buffer.AsSpan(0, _end).StartsWith("\uFEFF"u8) ? 3 : 0;
        if (Next(enters: JsonTokenType.StartObject).Type == JsonTokenType.StartObject)
        {
            while (Next().Key is { } key)
            {
                var value = Next(enters: isLong(key) ? JsonTokenType.StartArray : JsonTokenType.None).Value;
                if (value is { } whole)
                {
                    yield return (key, whole, false);
                }

                while (value is null && Next().Value is { } entry)
                {
                    yield return (key, entry, true);
                }
            }
        }

        // Anything but the end of the text throws.
        Next();
    }

    /// <summary>The next token. A value is read whole, unless it starts with the token to enter.</summary>
    private (JsonTokenType Type, string? Key, JsonElement? Value) Next(JsonTokenType enters = JsonTokenType.None)
    {
        while (true)
        {
            var reader = new Utf8JsonReader(_buffer.AsSpan(_start.._end), _isLast, _state);
            if (reader.Read())
            {
                var type = reader.TokenType;
                JsonElement? value = null;
                if (type == enters || type is JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray || JsonElement.TryParseValue(ref reader, out value))
                {
                    (_start, _state) = (_start + (int)reader.BytesConsumed, reader.CurrentState);
                    return (type, type == JsonTokenType.PropertyName ? reader.GetString() : null, value);
                }
            }
            else if (_isLast)
            {
                return default;
            }

            Refill();
        }
    }

    // A buffer of several times what waits in it keeps the repeated scans of a cut value to a small share.
    private void Refill()
    {
        int waiting = _end - _start;
        if (waiting == Array.MaxLength)
        {
            throw new JsonException();
        }

        byte[] target = 4L * waiting > _buffer.Length && _buffer.Length < Array.MaxLength ? new byte[Math.Min(4L * _buffer.Length, Array.MaxLength)] : _buffer;
        _buffer.AsSpan(_start.._end).CopyTo(target);
        (_buffer, _start) = (target, 0);
        _end = waiting + stream.ReadAtLeast(target.AsSpan(waiting), target.Length - waiting, throwOnEndOfStream: false);
        _isLast = _end < target.Length;
    }
}
