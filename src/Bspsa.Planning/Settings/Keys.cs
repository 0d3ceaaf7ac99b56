namespace Bspsa.Planning.Settings;

/// <summary>The settings of a tune, and the groups that commands take them in.</summary>
internal static class Keys
{
    public static readonly Setting Name = new(
        "name", "NAME", "The tune's name. Default: the tune file's, or the program's");
    public static readonly Setting Data = new("data", "DIR", "The data folder. Default: .bspsa") { Group = "store" };
    public static readonly Setting Db = new(
        "db", "CONNECTION", "A PostgreSQL connection string or URL, in place of a data folder")
    {
        Group = "store",
    };

    public static readonly Setting Engine = new(
        "engine", "PATH", "A UCI engine. A bare name is also looked for on PATH and in /usr/games")
    {
        Group = "program",
    };
    public static readonly Setting Judge = new(
        "judge", "COMMAND", "A program that compares two sets of values, in place of an engine")
    {
        Group = "program",
    };
    public static readonly Setting Repo = new(
        "repo", "DIR|URL", "A git repository to build the engine from, in place of --engine")
    {
        Group = "program",
    };

    public static readonly Setting Ref = new("ref", "REF", "Its branch, tag or commit. Default: HEAD");

    public static readonly Setting Build = new(
        "build", "COMMAND", "A shell command that builds it. Default: its Makefile, or Cargo");

    public static readonly Setting Define = new(
        "define", "NAME[=VALUE]", "One more compiler define, or Cargo feature, for the build; repeat for more")
    {
        IsRepeatable = true,
    };

    public static readonly Setting Binary = new(
        "binary", "PATH", "Which of the files that the build makes is the engine, if it makes several");

    public static readonly Setting Network = new(
        "network", "FILE", "The network: EVALFILE for a build, or the option EvalFile for --engine");

    public static readonly Setting Bench = new(
        "bench", "N|off", "What the build's bench must count. Default: what the commit message says, if it does");

    public static readonly Setting BuildTimeout = new(
        "build-timeout", "SECONDS", "How long a build, or its bench, may take. Default: 1800");

    public static readonly Setting ReferenceNps = new(
        "reference-nps", "N", "Scale each machine's clocks to one on which the engine's bench runs at this speed");

    public static readonly Setting EngineArg = new("engine-arg", "A", "An argument for the engine; repeat for more")
    {
        IsRepeatable = true,
    };
    public static readonly Setting Option = new("option", "NAME=VALUE", "A UCI option for both sides; repeat for more")
    {
        IsRepeatable = true,
    };
    public static readonly Setting Timeout = new(
        "timeout", "SECONDS", "How long an answer may take, where no clock says, before it is a hang. Default: 60");

    public static readonly Setting Params = new(
        "params", "FILE", "A parameter file: ours, or fishtest's, OpenBench's, zamar's or weather-factory's")
    {
        Group = "parameters",
    };

    /// <summary>A parameter file's text, where the file itself is on another machine.</summary>
    public static readonly Setting ParamsText = new("params-text", "TEXT", "") { Group = "parameters" };

    public static readonly Setting Param = new(
        "param", "PATTERN", "Tune the engine's options that match, such as 'Futility*'; repeat for more")
    {
        Group = "parameters",
        IsRepeatable = true,
    };

    public static readonly Setting Numbers = new(
        "numbers",
        "FILE[:FROM-TO]",
        "With --repo: tune the plain numbers in this source file, or on these lines. It takes a glob; repeat for more")
    {
        IsRepeatable = true,
    };

    public static readonly Setting Hold = new(
        "hold", "N", "For numbers: the pairs that are played with each two builds. Default: from what each costs");

    public static readonly Setting Tc = new(
        "tc", "10+0.1", "Seconds a game, plus seconds a move; or 40/60 for moves in seconds")
    {
        Group = "limit",
    };
    public static readonly Setting Nodes = new("nodes", "N", "Nodes a move") { Group = "limit" };
    public static readonly Setting Depth = new("depth", "N", "Depth a move") { Group = "limit" };
    public static readonly Setting MoveTime = new("movetime", "MS", "Milliseconds a move") { Group = "limit" };
    public static readonly Setting TimeMargin = new(
        "time-margin", "MS", "How far a clock may be overstepped. Default: 100, or 10000 with nodestime");
    public static readonly Setting Book = new(
        "book", "FILE", "Openings in EPD or PGN, zipped or not. Default: generated from the seed");
    public static readonly Setting Pgn = new("pgn", "FILE", "Where to write the games");
    public static readonly Setting Plies = new("plies", "N", "Use only the first N plies of each opening in the book");
    public static readonly Setting Chess960 = new("chess960", null, "Play Chess960; a Chess960 book implies it");
    public static readonly Setting Resign = new("resign", "CP,MOVES", "Resign adjudication, or off. Default: 600,3");
    public static readonly Setting Draw = new("draw", "CP,MOVES,FROM", "Draw adjudication, or off. Default: 20,8,34");

    public static readonly Setting Pairs = new("pairs", "N", "The budget, in pairs of games");
    public static readonly Setting Hours = new(
        "hours", "H", "The budget, in hours of play. With --pairs too, the tune ends at whichever comes first");

    public static readonly Setting From = new(
        "from", "NAME", "Start from what an earlier tune in the store has learned");

    public static readonly Setting Concurrency = new(
        "concurrency", "N", "Pairs played at once. Default: the cores, divided by the engine's Threads");
    public static readonly Setting Seed = new(
        "seed", "N", "Fixes every random choice. Default: random, and kept for resuming");
    public static readonly Setting Tau = new(
        "tau", "X", "The standard deviation of one pair's result. Default: estimated");
    public static readonly Setting Method = new(
        "method",
        "M",
        "adaptive, bspsa, bspsas or spsa. Default: adaptive, or bspsa if the parameter file gives sigma");
    public static readonly Setting Verify = new(
        "verify", null, "At the end, test the tuned values against the start values");
    public static readonly Setting Dashboard = new("dashboard", null, "Serve the live dashboard on this machine");
    public static readonly Setting Listen = new(
        "listen", "[HOST:]PORT", "Where the dashboard and the API listen. Default: 127.0.0.1:8420");
    public static readonly Setting Priority = new(
        "priority", "N", "Its share of the runners, against other tunes', from 1 to 1000. Default: 1");
    public static readonly Setting AcceptChangedFiles = new(
        "accept-changed-files", null, "Resume although the engine was rebuilt, or its network or the book has changed");

    public static readonly Setting NoCheck = new(
        "no-check", null, "Skip the short check, and the screening of numbers, that come before the first game");

    public static readonly Setting Restart = new(
        "restart",
        "auto|on|off",
        "Start a new engine process for each set of values. Default: auto, as the check finds");

    public static readonly Setting Sprt = new(
        "sprt", "ELO0,ELO1", "Play until a sequential test decides between these normalised Elo gains");

    public static readonly Setting[] Check = [NoCheck, Restart];

    public static readonly Setting[] Limits = [Tc, Nodes, Depth, MoveTime];

    /// <summary>What means nothing without a repository.</summary>
    public static readonly Setting[] Building = [Ref, Build, Define, Binary, Bench, BuildTimeout];

    /// <summary>What says which engine plays.</summary>
    public static readonly Setting[] Program = [Engine, Repo, .. Building, Network, EngineArg];

    /// <summary>What means nothing to a judge.</summary>
    public static readonly Setting[] ForEnginesOnly =
    [
        .. Limits, EngineArg, Option, Param, Book, Pgn, Chess960, Resign, Draw, TimeMargin, Restart, Network,
        ReferenceNps, Plies, Numbers, Hold, .. Building,
    ];

    public static readonly Setting[] Store = [Data, Db];

    /// <summary>What says how a pair is played.</summary>
    public static readonly Setting[] Play =
    [
        .. Program, Option, Judge, Params, Tc, Nodes, Depth, MoveTime, ReferenceNps, Book, Plies, Pgn, Chess960, Resign,
        Draw, TimeMargin, Timeout, Pairs, Seed,
    ];

    /// <summary>What says what a tune is, wherever it runs.</summary>
    public static readonly Setting[] Tune =
        [Name, .. Play, Hours, From, Param, Numbers, Hold, Tau, Method, Verify, AcceptChangedFiles, .. Check];

    /// <summary>What a coordinator takes for a new tune.</summary>
    public static readonly Setting[] Submitted = [.. Tune, Priority, ParamsText];

    /// <summary>What says what an improvement is, wherever it runs.</summary>
    public static readonly Setting[] Improve =
    [
        Repo with { Help = "The git repository of the engine" },
        Hours with { Help = "How long all of it may take. A larger number goes on with it" },
        Tc with { Help = "The clock at which the gain must be proved. Default: 8+0.08, if the hours allow" },
        Name with { Help = "Its name, and that of its branch bspsa/NAME. Default: the repository's" },
        Pairs with { Help = "At most so many pairs for the tune, and for each test" },
        .. Tune.Except([Repo, Hours, Tc, Name, Pairs, Engine, Judge, Verify]),
        Concurrency with { Help = "Pairs played at once. On a coordinator, those of all its machines, for the plan" },
        Priority,
    ];

    /// <summary>What a coordinator takes for a new improvement.</summary>
    public static readonly Setting[] SubmittedImprove = [.. Improve, ParamsText];

    /// <summary>What says where a tune runs, and nothing of what it is.</summary>
    public static readonly Setting[] OfMachine = [.. Store, Concurrency, Dashboard, Listen];

    /// <summary>What a tune file can hold.</summary>
    public static readonly Setting[] All = [.. Tune, .. OfMachine, Priority];
}
