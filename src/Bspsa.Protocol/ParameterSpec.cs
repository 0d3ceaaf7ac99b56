using Bspsa.Core;
using Bspsa.Matches;

namespace Bspsa.Protocol;

internal sealed partial class ParameterSpec
{
    /// <summary>It is a number in the source, and no option.</summary>
    public bool IsNumber => Sites.Count > 0;

    public static ParameterSpec Of(Parameter parameter)
    {
        var spec = new ParameterSpec
        {
            Name = parameter.Name,
            Start = parameter.Start,
            Min = parameter.Min,
            Max = parameter.Max,
            IsFloat = !parameter.IsInteger,
        };
        Optional.Set(parameter.CEnd, value => spec.CEnd = value);
        Optional.Set(parameter.REnd, value => spec.REnd = value);
        Optional.Set(parameter.S1, value => spec.S1 = value);
        Optional.Set(parameter.Sigma, value => spec.Sigma = value);
        return spec;
    }

    public Parameter ToParameter() => new(Name, Start, Min, Max)
    {
        IsInteger = !IsFloat,
        IsChoice = Choices.Count > 0,
        CEnd = HasCEnd ? CEnd : null,
        REnd = HasREnd ? REnd : null,
        S1 = HasS1 ? S1 : null,
        Sigma = HasSigma ? Sigma : null,
    };

    public TunedOption ToOption() => new(Name, Choices) { IsBuiltIn = IsNumber };

    public bool Admits(double value) => value >= Min && value <= Max && (IsFloat || double.IsInteger(value));
}
