namespace Bspsa.Cli.Tests;

/// <summary>
/// An engine in each language of <c>init --snippet</c>. It lists and sets its one tunable through the snippet, and
/// hands the rest to the test engine, whose play and count of nodes then depend on it.
/// </summary>
internal static class TinyEngines
{
    public static readonly string Command = $"'{Programs.TestEngine}' acts=Margin $TINY_ARGUMENTS";

    /// <summary>
    /// Its repository with no snippet yet, where the snippet goes, and the commands of its two builds.
    /// </summary>
    public static (Repository Source, string Snippet, string Tuning, string Release) Create(
        string folder, string language)
    {
        var source = new Repository(folder);
        return language switch
        {
            "c" => (
                source.With("main.c", C)
                    .With("eval.c", "#include \"tune.h\"\nint margin(void) { return FutilityMargin; }\n")
                    .With("Makefile", "all:\n\t$(CC) -Wall -Wextra -Werror $(FLAGS) main.c eval.c -o $(EXE)\n"),
                "tune.h",
                "make FLAGS=-DBSPSA",
                "make"),
            "cpp" => (
                source.With("main.cpp", C.Replace("tune.h", "tune.hpp").Replace("tune_", "tune::"))
                    .With("eval.cpp", "#include \"tune.hpp\"\nint margin() { return FutilityMargin; }\n")
                    .With("Makefile", "all:\n\t$(CXX) -std=c++17 -Wall -Werror $(FLAGS) main.cpp eval.cpp -o $(EXE)\n"),
                "tune.hpp",
                "make FLAGS=-DBSPSA",
                "make"),
            "rust" => (
                source.With("src/main.rs", Rust).With("Cargo.toml", Cargo),
                "src/tune.rs",
                "cargo build --release --features tune",
                "cargo build --release"),
            _ => (
                source.With("Main.cs", CSharp).With("bspsa-engine.csproj", Project),
                "Tune.cs",
                $"{DotnetBuild} -p:DefineConstants=BSPSA",
                DotnetBuild),
        };
    }

    private const string DotnetBuild = "dotnet build -c Release --disable-build-servers -o out";

    private const string Cargo = """
        [package]
        name = "tiny"
        version = "0.1.0"
        edition = "2021"

        [features]
        tune = []
        """;

    private const string Project = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <RunAnalyzers>false</RunAnalyzers>
          </PropertyGroup>
        </Project>
        """;

    /// <summary>Only a constant can size a static array.</summary>
    private static string C => $$"""
        #include <stdio.h>
        #include <string.h>
        #include "tune.h"

        #ifndef BSPSA
        char folded[FutilityMargin + 1];
        #endif
        int margin(void);

        int main(int count, char **words) {
            if (count > 1 && !strcmp(words[1], "bench")) return !printf("%d nodes 1000 nps\n", 5000 + margin());
            FILE *engine = popen("{{Command}}", "w");
            static char line[8192];
            while (fgets(line, sizeof line, stdin) && strcmp(line, "quit\n")) {
                if (!strcmp(line, "uci\n")) tune_list();
                fflush(stdout);
                if (line[0] == 'g')
                    fprintf(engine, "setoption name Skill value %d\nsetoption name Margin value %d\n",
                        margin() / 3, margin());
                if (!tune_set(line)) fputs(line, engine);
                fflush(engine);
            }
            return pclose(engine);
        }
        """;

    private static string Rust => $$"""
        #![deny(warnings)]
        use std::io::Write;
        use std::process::{Command, Stdio};
        mod tune;

        #[cfg(not(feature = "tune"))]
        const _: i32 = tune::futility_margin();

        fn main() {
            if std::env::args().len() > 1 { return; }
            let child = Command::new("sh").args(["-c", "{{Command}}"]).stdin(Stdio::piped()).spawn();
            let mut engine = child.unwrap().stdin.unwrap();
            for line in std::io::stdin().lines().map(Result::unwrap).take_while(|line| line != "quit") {
                let margin = tune::futility_margin();
                if line == "uci" { tune::list(); }
                if line.starts_with("go") {
                    writeln!(engine, "setoption name Skill value {}\nsetoption name Margin value {margin}",
                        margin / 3).unwrap();
                }
                if !tune::set(&line) { writeln!(engine, "{line}").unwrap(); }
            }
        }
        """;

    private static string CSharp => $$"""
        using System;
        using System.Diagnostics;

        var start = new ProcessStartInfo("sh", ["-c", "{{Command}}"]) { RedirectStandardInput = true };
        var engine = Process.Start(start)!.StandardInput;
        while (Console.ReadLine() is { } line and not "quit")
        {
            int margin = Tune.FutilityMargin;
            if (line == "uci") Tune.List();
            if (line.StartsWith("go"))
                engine.WriteLine($"setoption name Skill value {margin / 3}\nsetoption name Margin value {margin}");
            if (!Tune.Set(line)) engine.WriteLine(line);
        }
        """;
}
