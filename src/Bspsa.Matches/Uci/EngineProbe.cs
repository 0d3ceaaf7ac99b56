using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Uci;

/// <summary>Questions put to an engine before any game, where a failure is a mistake in the input.</summary>
internal static class EngineProbe
{
    public static EngineDeclaration Declaration(Launch launch, TimeSpan timeout, CancellationToken cancellation) =>
        Ask(launch, timeout, WholeDeclaration, cancellation);

    /// <summary>Asks a new process, and one more if that fails, as a pair would be replayed.</summary>
    public static T Ask<T>(Launch launch, TimeSpan timeout, Func<UciEngine, T> question, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var engine = new UciEngine(launch, timeout, cancellation);
                return question(engine);
            }
            catch (ChildFaultException fault) when (attempt == 2)
            {
                var advice = fault.Kind == FaultKind.Hang ? "; if it is only slow, raise --timeout" : "";
                throw new InputException(
                    $"the engine {launch.Program} {fault.Message}. "
                    + $"Check that it is a UCI engine{advice}.{fault.Evidence}");
            }
            catch (ChildFaultException)
            {
                // The second attempt reports it.
            }
        }
    }

    private static EngineDeclaration WholeDeclaration(UciEngine engine)
    {
        try
        {
            return engine.DeclarationWithAfterword();
        }
        catch (ChildFaultException)
        {
            // It may need its options first, such as the path of its network. If not, the first game reports it.
            return engine.Declaration;
        }
    }
}
