using System.Runtime.InteropServices;
using Bspsa.Core.Experiments;

namespace Bspsa.Core.Adaptive;

/// <summary>What the couplings and the findings need of one parameter's last review, beyond its belief.</summary>
internal struct Summary
{
    /// <summary>h: its loss is about h d², at a distance d as large as its duels'.</summary>
    public double Steepness;

    /// <summary>How far from its origin the optimum was expected to be.</summary>
    public double PriorSd;

    /// <summary>The expected loss of the best value, against the true optimum's.</summary>
    public double Regret;

    /// <summary>By what share one more pair raises the precision of its slope.</summary>
    public double Pace;

    /// <summary>The steadied distances from the best value to the ends of its interval.</summary>
    public double Below, Above;

    public void Walk(StateWalk walk) => walk.Visit(MemoryMarshal.Cast<Summary, double>(new Span<Summary>(ref this)));
}
