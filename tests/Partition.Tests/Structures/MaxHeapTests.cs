namespace TwoLevelAdmm.Partition.Tests;

public class MaxHeapTests
{
    [Fact]
    public void The_greatest_key_leaves_first_whatever_has_changed()
    {
        var random = new Random(1);
        var heap = new MaxHeap(50);
        Dictionary<int, long> keys = [];
        for (int step = 1; step <= 5000; step++)
        {
            int item = random.Next(50);
            heap.Set(item, keys[item] = random.Next(-100, 100));
            if (random.Next(3) == 0)
            {
                long greatest = keys.Values.Max();
                Assert.True(keys.Remove(heap.Pop(), out long key));
                Assert.Equal(greatest, key);
            }

            Assert.Equal(keys.Count, heap.Count);
            if (step % 500 == 0)
            {
                heap.Clear();
                keys.Clear();
            }
        }
    }
}
