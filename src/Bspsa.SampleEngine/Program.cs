using var output = new StreamWriter(Console.OpenStandardOutput());
return Bspsa.SampleEngine.SampleEngine.Run(new StreamReader(Console.OpenStandardInput()), output, args);
