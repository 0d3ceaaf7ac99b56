using Bspsa.Core;

// Tasters can only say which of two coffees they prefer, and they are often wrong.
var tasters = new Random(1);

Parameter[] recipe =
[
    new("grams", Start: 14, Min: 10, Max: 25),
    new("celsius", Start: 85, Min: 80, Max: 100) { IsInteger = false },
];

const int Trials = 2000;
var tuner = new Tuner(recipe, Trials);
for (int i = 0; i < Trials; i++)
{
    Trial trial = tuner.Ask();
    tuner.Tell(trial, Taste(trial.Plus) > Taste(trial.Minus) ? 1 : -1);
}

foreach (var (name, best) in tuner.Best())
{
    Console.WriteLine($"{name}: {best.Value:F0} ({best.Low:F1} to {best.High:F1})");
}

double Taste(IReadOnlyDictionary<string, double> coffee) =>
    (10 * tasters.NextDouble()) - Math.Abs(coffee["grams"] - 18) - Math.Pow((coffee["celsius"] - 93) / 3, 2);
