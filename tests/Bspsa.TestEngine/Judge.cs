using System.Globalization;
using System.Text.Json;

namespace Bspsa.TestEngine;

/// <summary>
/// A noisy quadratic over whatever it is sent; the same question always gets the same answer. A side loses
/// ((value − <c>optimum</c>) / <c>scale</c>)² for each parameter (defaults 50 and 25). <c>noise</c> bounds the
/// uniform noise (default 0.5), and <c>delay</c> is the milliseconds that an answer takes.
/// </summary>
internal sealed class Judge(Arguments arguments, Pipes pipes, Mischief mischief)
{
    private readonly double _optimum = arguments.Number("optimum", 50);
    private readonly double _scale = arguments.Number("scale", 25);

    public void Run()
    {
        while (pipes.Hear() is { } line)
        {
            using var document = JsonDocument.Parse(line);
            var question = document.RootElement;
            var luck = (2 * new Random(question.GetProperty("seed").GetInt32()).NextDouble()) - 1;
            var w = Loss(question.GetProperty("minus")) - Loss(question.GetProperty("plus"))
                + (luck * arguments.Number("noise", 0.5));
            Thread.Sleep((int)arguments.Number("delay", 0));
            var text = Math.Clamp(w, -2, 2).ToString(CultureInfo.InvariantCulture);
            mischief.Question = question.GetProperty("id").ToString();
            mischief.Strike("question", $"{{\"id\": {mischief.Question}, \"w\": {text}}}");
        }
    }

    private double Loss(JsonElement side)
    {
        var loss = 0.0;
        foreach (var parameter in side.EnumerateObject())
        {
            var value = parameter.Value.GetDouble();
            mischief.Values[parameter.Name] = value;
            loss += Math.Pow((value - _optimum) / _scale, 2);
        }

        return loss;
    }
}
