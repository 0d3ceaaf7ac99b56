namespace Bspsa.Chess.Openings;

/// <summary>A list that grows a chunk at a time, so that it never copies itself or holds twice what it needs.</summary>
internal sealed class ChunkedList<T>
{
    // Chunks this large go on the large-object heap, where the collector does not move them.
    private const int ChunkSize = 1 << 16;

    private readonly List<T[]> _chunks = [];

    public int Count { get; private set; }

    public T this[int index] => _chunks[index / ChunkSize][index % ChunkSize];

    public void Add(T item)
    {
        if (Count % ChunkSize == 0)
        {
            _chunks.Add(GC.AllocateUninitializedArray<T>(ChunkSize));
        }

        _chunks[^1][Count % ChunkSize] = item;
        Count++;
    }
}
