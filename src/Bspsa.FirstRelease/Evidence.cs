using System.Numerics.Tensors;
using Bspsa.Core.Experiments;

namespace Bspsa.FirstRelease;

/// <summary>
/// All that the games have said of one parameter's loss f, at the few values, or knots, where it is played. The
/// log-likelihood is (bᵀf − ½ fᵀMf)/τ².
/// </summary>
internal sealed class Evidence
{
    public const int Capacity = 16;

    private readonly double[] _knots = new double[Capacity];
    private readonly double[] _loss = new double[Capacity];
    private readonly double[] _b = new double[Capacity];
    private readonly Table<double> _m = new(Capacity, Capacity);
    private long _count;

    public int Count => (int)_count;

    /// <summary>In rising order.</summary>
    public ReadOnlySpan<double> Knots => _knots.AsSpan(0, Count);

    /// <summary>The expected f at each knot.</summary>
    public Span<double> Loss => _loss.AsSpan(0, Count);

    public ReadOnlySpan<double> B => _b;

    public ReadOnlySpan<double> M => _m.Cells;

    /// <summary>Records f(minus) − f(plus) = its expected value + score/weight, with that weight.</summary>
    public void Add(Position plus, Position minus, double weight, double score)
    {
        double pull = score + (weight * (minus.Of(_loss) - plus.Of(_loss)));
        if (plus.Share == 0 && minus.Share == 0)
        {
            _b[minus.Index] += pull;
            _b[plus.Index] -= pull;
            _m[minus.Index, minus.Index] += weight;
            _m[minus.Index, plus.Index] -= weight;
            _m[plus.Index, plus.Index] += weight;
            _m[plus.Index, minus.Index] -= weight;
            return;
        }

        // A late result may name a knot that has since been given up.
        Span<double> contrast = stackalloc double[Capacity];
        minus.Spread(1, contrast);
        plus.Spread(-1, contrast);
        AddOuter(contrast, weight, pull);
    }

    public void Fade(double factor)
    {
        TensorPrimitives.Multiply(_m.Cells, factor, _m.Cells);
        TensorPrimitives.Multiply(_b, factor, _b);
    }

    public void Insert(double x, double loss)
    {
        int at = ~Knots.BinarySearch(x);
        if (at >= 0)
        {
            Shift(at, at + 1);
            _count++;
            Erase(at);
            _knots[at] = x;
            _loss[at] = loss;
        }
    }

    /// <summary>Gives up a knot. Its neighbours inherit its evidence, less what a bend could explain.</summary>
    public void Remove(int at, double tau)
    {
        Span<double> direction = stackalloc double[Capacity];
        direction[at] = 1;
        if (at == 0 || at == Count - 1)
        {
            Blur(direction, 0);
        }
        else
        {
            double share = (_knots[at] - _knots[at - 1]) / (_knots[at + 1] - _knots[at - 1]);
            double bend = _loss[at] - double.Lerp(_loss[at - 1], _loss[at + 1], share);
            Blur(direction, Math.Pow(2 * tau / bend, 2));
            TensorPrimitives.MultiplyAdd(_m[at], -bend, _b, _b);
            Bequeath(at, at - 1, 1 - share);
            Bequeath(at, at + 1, share);
        }

        Shift(at + 1, at);
        _count--;
        Erase(Count);
    }

    public void Walk(StateWalk walk)
    {
        walk.Visit(ref _count);
        walk.Visit(_knots);
        walk.Visit(_loss);
        walk.Visit(_b);
        walk.Visit(_m.Cells);
    }

    /// <summary>M ← M + weight · v vᵀ and b ← b + pull · v.</summary>
    private void AddOuter(ReadOnlySpan<double> v, double weight, double pull)
    {
        TensorPrimitives.MultiplyAdd(v, pull, _b, _b);
        for (int i = 0; i < Count; i++)
        {
            if (v[i] != 0)
            {
                TensorPrimitives.MultiplyAdd(v, weight * v[i], _m[i], _m[i]);
            }
        }
    }

    /// <summary>Allows f to have moved along a direction, by an amount that is known with this precision.</summary>
    private void Blur(ReadOnlySpan<double> direction, double precision)
    {
        Span<double> known = stackalloc double[Capacity];
        for (int i = 0; i < Count; i++)
        {
            known[i] = TensorPrimitives.Dot(_m[i], direction);
        }

        double total = precision + TensorPrimitives.Dot(known, direction);
        if (total > 1e-100)
        {
            AddOuter(known, -1 / total, -TensorPrimitives.Dot(_b, direction) / total);
        }
    }

    private void Bequeath(int from, int to, double share)
    {
        _b[to] += share * _b[from];
        TensorPrimitives.MultiplyAdd(_m[from], share, _m[to], _m[to]);
        for (int i = 0; i < Count; i++)
        {
            _m[i, to] += share * _m[i, from];
        }
    }

    /// <summary>Moves the knots from one index on, with their rows and columns, to begin at another.</summary>
    private void Shift(int from, int to)
    {
        int length = Count - from;
        Array.Copy(_knots, from, _knots, to, length);
        Array.Copy(_loss, from, _loss, to, length);
        Array.Copy(_b, from, _b, to, length);
        Array.Copy(_m.Cells, from * Capacity, _m.Cells, to * Capacity, length * Capacity);
        for (int i = 0; i < Capacity; i++)
        {
            _m[i].Slice(from, length).CopyTo(_m[i][to..]);
        }
    }

    private void Erase(int at)
    {
        _b[at] = 0;
        _m[at].Clear();
        for (int i = 0; i < Capacity; i++)
        {
            _m[i, at] = 0;
        }
    }
}
