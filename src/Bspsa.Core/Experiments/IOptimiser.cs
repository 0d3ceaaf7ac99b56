namespace Bspsa.Core.Experiments;

/// <summary>An experiment that looks for the best values.</summary>
internal interface IOptimiser : IExperiment
{
    /// <summary>What is believed now. Changes no state.</summary>
    Findings Report();

    /// <summary>What another tune can go on from. Null unless the method is adaptive.</summary>
    Inheritance? HandOver() => null;
}
