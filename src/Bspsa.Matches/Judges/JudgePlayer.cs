using System.Buffers;
using System.Text.Json;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Judges;

/// <summary>Asks a long-lived judge which of two sets of values is better, in a line of JSON each way.</summary>
internal sealed class JudgePlayer(
    Launch launch,
    TimeSpan timeout,
    IReadOnlyList<string> parameters,
    CancellationToken cancellation) : IPairPlayer
{
    // Judges written as scripts search the line for names, so those are left as they are wherever JSON allows.
    private static readonly JsonWriterOptions Json =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly ArrayBufferWriter<byte> _question = new();
    private LineChannel? _channel;

    /// <summary>Values that both sides have in every question.</summary>
    public IReadOnlyList<(string Name, double Value)> Held { get; init; } = [];

    public PairOutcome Play(Pairing pairing)
    {
        WriteQuestion(pairing);
        try
        {
            _channel ??= new LineChannel(IChildProcess.Start(launch), cancellation);
            _channel.Expect("answer", timeout);
            _channel.Send(_question.WrittenSpan);
            var line = _channel.ReadLine();
            if (JudgeAnswer.Read(line, pairing.Number, out var w) is { } mistake)
            {
                throw _channel.Fault(FaultKind.BadAnswer, $"answered `{OutputTail.Excerpt(line)}`, but {mistake}");
            }

            return new PairOutcome(w, "", []);
        }
        catch (ChildFaultException fault)
        {
            var question = Fault.Abridge(OutputTail.Printable(_question.WrittenSpan));
            var hint = fault.Kind == FaultKind.Hang ? "\n  It must end each answer with a newline, and flush it." : "";
            throw new PairFailedException(new Fault(
                fault.Kind, Sides.None, $"the judge {fault.Message}\n  asked: {question}{fault.Evidence}{hint}"));
        }
    }

    public void Dispose() => _channel?.Dispose();

    private void WriteQuestion(Pairing pairing)
    {
        _question.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_question, Json))
        {
            json.WriteStartObject();
            json.WriteNumber("id", pairing.Number);
            json.WriteNumber("seed", pairing.Seed);
            WriteValues(json, "plus", pairing.Plus);
            WriteValues(json, "minus", pairing.Minus);
            json.WriteEndObject();
        }

        _question.Write("\n"u8);
    }

    private void WriteValues(Utf8JsonWriter json, string side, double[] values)
    {
        json.WriteStartObject(side);
        for (var i = 0; i < values.Length; i++)
        {
            json.WriteNumber(parameters[i], values[i] + 0.0);
        }

        foreach (var (name, value) in Held)
        {
            json.WriteNumber(name, value + 0.0);
        }

        json.WriteEndObject();
    }
}
