namespace Bspsa.Core.Adaptive;

/// <summary>Disjoint sets of coupled parameters, of a limited size.</summary>
internal sealed class Groups(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];
    private readonly int[] _sizes = [.. Enumerable.Repeat(1, count)];

    public int RootOf(int member) => _parents[member] == member ? member : _parents[member] = RootOf(_parents[member]);

    public bool TryJoin(int first, int second)
    {
        (first, second) = (RootOf(first), RootOf(second));
        if (first != second && _sizes[first] + _sizes[second] <= Constants.LargestGroup)
        {
            (_parents[second], _sizes[first]) = (first, _sizes[first] + _sizes[second]);
        }

        return RootOf(second) == first;
    }
}
