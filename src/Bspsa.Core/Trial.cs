using Bspsa.Core.Experiments;

namespace Bspsa.Core;

/// <summary>Two sets of values to compare. Each is in bounds, and whole where its parameter is an integer.</summary>
public sealed class Trial
{
    internal Trial(long number, IReadOnlyList<Parameter> parameters, double[] plus, double[] minus)
    {
        Number = number;
        PlusValues = plus;
        MinusValues = minus;
        Plus = parameters.Select(p => p.Name).Zip(plus).ToDictionary();
        Minus = parameters.Select(p => p.Name).Zip(minus).ToDictionary();
    }

    /// <summary>Counts the trials from 1.</summary>
    public long Number { get; }

    /// <summary>The side that a positive result favours, by name.</summary>
    public IReadOnlyDictionary<string, double> Plus { get; }

    /// <summary>The side that a negative result favours, by name.</summary>
    public IReadOnlyDictionary<string, double> Minus { get; }

    internal double[] PlusValues { get; }

    internal double[] MinusValues { get; }

    internal PairKind Kind { get; init; }

    internal Tuner? AwaitedBy { get; set; }
}
