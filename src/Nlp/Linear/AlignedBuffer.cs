using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Nlp;

/// <summary>Managed storage that starts on a cache line, so that no block column straddles two.</summary>
internal readonly struct AlignedBuffer
{
    private const int LineBytes = 64;

    private readonly double[] _array;
    private readonly int _start;
    private readonly int _length;

    public unsafe AlignedBuffer(int length)
    {
        _array = GC.AllocateArray<double>(length + (LineBytes / sizeof(double)), pinned: true);
        _start = (int)(-(nint)Unsafe.AsPointer(ref _array[0]) & (LineBytes - 1)) / sizeof(double);
        _length = length;
    }

    public Span<double> Span => _array.AsSpan(_start, _length);
}
