using Bspsa.Matches.Processes;
using Bspsa.Matches.Uci;

namespace Bspsa.Matches.Games;

/// <summary>The engine process that plays one side of every pair, with the values that it has been given.</summary>
internal sealed class Contestant(
    Sides side,
    Launch launch,
    GameRules rules,
    IReadOnlyList<TunedOption> parameters,
    CancellationToken cancellation) : IDisposable
{
    private UciEngine? _engine;
    private OptionScript? _script;
    private double[]? _sentValues;

    public Sides Side => side;

    public string Label => side == Sides.Plus ? "plus" : "minus";

    public TimeControl? Clock => (side == Sides.Minus ? rules.MinusClock : null) ?? rules.Limit.Clock;

    public string Name { get; private set; } = "";

    public double[] Values { get; set; } = [];

    public UciEngine Engine => _engine ?? throw new InvalidOperationException("The engine is not started.");

    /// <summary>What sets this side apart, as NAME=VALUE.</summary>
    public IEnumerable<string> Assignments => parameters
        .Zip(Values, (parameter, value) => $"{parameter.Name}={parameter.Text(value)}")
        .Concat(OwnOptions.Select(option => $"{option.Key}={option.Value}"));

    private IReadOnlyDictionary<string, string> OwnOptions =>
        side == Sides.Plus ? rules.PlusOptions : rules.MinusOptions;

    /// <summary>A failure here is nobody's loss: no values have been sent yet.</summary>
    public void EnsureStarted()
    {
        if (rules.Restarts && _sentValues?.SequenceEqual(Values) == false)
        {
            Dispose();
        }

        if (_engine is not null)
        {
            return;
        }

        try
        {
            _engine = new UciEngine(launch, rules.Timeout, cancellation);
            Name = $"{_engine.Declaration.Name} {Label}";
            var options = rules.Options.Concat(OwnOptions);
            _script = new OptionScript(_engine.Declaration, options, parameters, rules.Chess960);
            if (_script.Undeclared is [var missing, ..])
            {
                throw _engine.Fault(FaultKind.BadAnswer, $"no longer declares the option '{missing}'");
            }

            // Many engines build their tables at the first isready, so for those it waits for the values.
            if (!rules.Restarts)
            {
                _engine.Prepare(_script.Once);
                _engine.AwaitReady();
            }
        }
        catch (ChildFaultException fault)
        {
            Dispose();
            throw new PairFailedException(new Fault(
                fault.Kind, Sides.None, $"the engine {launch.Program} {fault.Message} at start-up{fault.Evidence}"));
        }
    }

    public void BeginGame()
    {
        if (rules.Restarts && _sentValues is null)
        {
            _sentValues = Values;
            Engine.Prepare(_script?.Once + _script?.For(Values));
            Engine.AwaitReady();
        }

        var options = ReferenceEquals(_sentValues, Values) ? "" : _script?.For(Values);
        _sentValues = Values;
        Engine.Prepare(options + "ucinewgame\n");
    }

    public Fault Blame(ChildFaultException fault, string position)
    {
        var listed = Fault.Abridge(string.Join(", ", Assignments.DefaultIfEmpty("its defaults")));
        return new Fault(
            fault.Kind, side, $"the {Label} engine {fault.Message}\n  values: {listed}\n  {position}{fault.Evidence}");
    }

    /// <summary>Ends the process. <see cref="EnsureStarted"/> starts another.</summary>
    public void Dispose()
    {
        _engine?.Dispose();
        _engine = null;
        _sentValues = null;
    }
}
