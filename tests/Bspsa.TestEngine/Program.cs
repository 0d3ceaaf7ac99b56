using Bspsa.TestEngine;

// A UCI engine, or with `judge` a judge. Arguments are WORD or KEY=VALUE; each class lists those that it reads.
//   child      starts a process of its own, which holds the pipes open and never ends
//   stubborn   ignores `quit` and the end of input
var arguments = new Arguments(args);
if (arguments.Has("idle"))
{
    Thread.Sleep(Timeout.Infinite);
}

if (arguments.Has("child"))
{
    System.Diagnostics.Process.Start(Environment.ProcessPath!, "idle");
}

var pipes = new Pipes(arguments);
var mischief = new Mischief(arguments, pipes);
mischief.Strike("start");
if (arguments.Has("judge"))
{
    new Judge(arguments, pipes, mischief).Run();
}
else
{
    new Engine(arguments, pipes, mischief).Run();
}

if (arguments.Has("stubborn"))
{
    Thread.Sleep(Timeout.Infinite);
}
