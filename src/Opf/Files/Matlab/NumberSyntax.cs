using System.Globalization;
using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Opf;

/// <summary>Reads decimal numbers.</summary>
internal static class NumberSyntax
{
    /// <summary>So many digits always make an integer that a double holds exactly.</summary>
    private const int ExactDigits = 15;

    /// <summary>Beyond this an exponent means zero or infinity, and is no longer accumulated.</summary>
    private const int HugeExponent = 100_000;

    /// <summary>The powers that a double holds exactly: one product or quotient with them is correctly rounded.</summary>
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>
    /// Reads blank-separated plain numbers from a matrix row while there is room for them, and returns their count.
    /// It stops before any element that might be part of an expression. Nearly every byte of a case passes through
    /// here, so it is optimised from its first call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ReadRun(ReadOnlySpan<byte> text, ref int position, Span<double> values)
    {
        int count = 0, start = position;
        while ((uint)count < (uint)values.Length && (uint)start < (uint)text.Length)
        {
            bool negative = text[start] == '-';
            int first = negative ? start + 1 : start, end = first, point = -1, c = 0;
            long mantissa = 0;
            for (; (uint)end < (uint)text.Length; end++)
            {
                c = text[end];
                if (IsDigit(c))
                {
                    mantissa = (mantissa * 10) + (c - '0');
                }
                else if (c == '.' && point < 0)
                {
                    point = end;
                }
                else
                {
                    break;
                }
            }

            double value = point < 0 ? mantissa : mantissa / PowersOfTen[Math.Min(end - point - 1, ExactDigits)];
            if (end - first is 0 or > ExactDigits || point == first || c > ';')
            {
                // Anything but a few digits with at most one point among them, such as an exponent.
                end = Read(text, first, out double general);
                (value, c) = (general, At(text, end));
                if (end == first)
                {
                    break;
                }
            }

            int next = end;
            while (c is ' ' or '\t' && (uint)++next < (uint)text.Length)
            {
                c = text[next];
            }

            bool numberFollows = next > end && (IsDigit(c) || (c == '-' && IsDigit(At(text, next + 1))));
            if (!numberFollows && c is not (';' or ',' or '\n' or '\r' or ']' or '%'))
            {
                break;
            }

            values[count++] = negative ? -value : value;
            start = next;
        }

        position = start;
        return count;
    }

    /// <summary>Reads an unsigned number and returns its end, which is <paramref name="start"/> if there is none.</summary>
    public static int Read(ReadOnlySpan<byte> text, int start, out double value)
    {
        int end = start, exponent = 0;
        long mantissa = 0;
        for (; IsDigit(At(text, end)); end++)
        {
            mantissa = (mantissa * 10) + (text[end] - '0');
        }

        int digits = end - start;

        // In "2./x" and "2..." the dot belongs to what follows.
        if (At(text, end) == '.' && At(text, end + 1) is not ('*' or '/' or '^' or '.'))
        {
            for (end++; IsDigit(At(text, end)); end++, digits++, exponent--)
            {
                mantissa = (mantissa * 10) + (text[end] - '0');
            }
        }

        if (digits == 0)
        {
            value = 0;
            return start;
        }

        if (At(text, end) is 'e' or 'E' or 'd' or 'D')
        {
            end = ReadExponent(text, end, ref exponent);
        }

        value = digits > ExactDigits || Math.Abs(exponent) >= PowersOfTen.Length ? Parse(text[start..end])
            : exponent < 0 ? mantissa / PowersOfTen[-exponent]
            : mantissa * PowersOfTen[exponent];
        return end;
    }

    private static int ReadExponent(ReadOnlySpan<byte> text, int letter, ref int exponent)
    {
        int sign = At(text, letter + 1);
        int first = sign is '+' or '-' ? letter + 2 : letter + 1;
        int end = first, size = 0;
        for (; IsDigit(At(text, end)); end++)
        {
            size = Math.Min((size * 10) + (text[end] - '0'), HugeExponent);
        }

        exponent += sign == '-' ? -size : size;
        return end > first ? end : letter;
    }

    private static double Parse(ReadOnlySpan<byte> number)
    {
        if (number.IndexOfAny((byte)'d', (byte)'D') is >= 0 and int fortranExponent)
        {
            byte[] copy = number.ToArray();
            copy[fortranExponent] = (byte)'e';
            number = copy;
        }

        return double.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int At(ReadOnlySpan<byte> text, int index) => (uint)index < (uint)text.Length ? text[index] : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDigit(int c) => (uint)(c - '0') <= 9;
}
