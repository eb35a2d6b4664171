using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Partition;

/// <summary>A binary heap of the items 0 to <c>capacity</c> − 1, greatest key first, whose keys can change.</summary>
internal sealed class MaxHeap(int capacity)
{
    // The heap is counted from 1, so that position 0 can mean absent.
    private readonly int[] items = new int[capacity + 1];
    private readonly long[] keys = new long[capacity + 1];
    private readonly int[] positionOf = new int[capacity];

    public int Count { get; private set; }

    public int Top => items[1];

    public long TopKey => keys[1];

    /// <summary>Adds an item, or changes its key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int item, long key)
    {
        int position = positionOf[item];
        if (position == 0)
        {
            position = ++Count;
        }
        else if (key < keys[position])
        {
            SiftDown(position, item, key);
            return;
        }

        for (; position > 1 && keys[position >> 1] < key; position >>= 1)
            Place(position, items[position >> 1], keys[position >> 1]);
        Place(position, item, key);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pop()
    {
        int top = items[1];
        int last = Count--;
        SiftDown(1, items[last], keys[last]);
        positionOf[top] = 0;
        return top;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        for (int position = 1; position <= Count; position++)
            positionOf[items[position]] = 0;
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SiftDown(int position, int item, long key)
    {
        for (int child = 2 * position; child <= Count; position = child, child *= 2)
        {
            if (child < Count && keys[child + 1] > keys[child])
                child++;
            if (keys[child] <= key)
                break;
            Place(position, items[child], keys[child]);
        }

        Place(position, item, key);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int position, int item, long key)
    {
        items[position] = item;
        keys[position] = key;
        positionOf[item] = position;
    }
}
