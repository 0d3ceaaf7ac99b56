using System.Text;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Builds.Tests;

public sealed class BuilderTests : IDisposable
{
    private const string Make = "make() { printf '#!/bin/sh\\necho %s nodes\\n' $2 > $1; chmod +x $1; }; ";

    private readonly Scratch _scratch = new();
    private readonly Repository _repository;

    public BuilderTests() => _repository = new Repository(_scratch.PathOf("engine")).With("README", "An engine.");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("Makefile")]
    [InlineData("src/makefile")]
    public void A_Makefile_is_given_EXE_and_EVALFILE(string name)
    {
        _repository.With(name, "all:\n\t" + Make.Replace("$", "$$") + "make $(EXE) $$(cat $(EVALFILE))\n");

        Assert.Equal(77, BenchOf(Recipe() with { Network = Network("77") }));
    }

    [Fact]
    public void A_Makefile_like_Stockfishs_is_asked_for_build_and_finds_its_network_by_name()
    {
        var network = Network("88");
        _repository.With(
            "src/Makefile",
            "ARCH = native\nhelp:\n\t@echo help\nconfig-sanity:\nbuild: config-sanity\n\t"
            + $"{Make.Replace("$", "$$")}make $(EXE) $$(cat nn-{network[..12]}.nnue)\n");

        Assert.Equal(88, BenchOf(Recipe() with { Network = network }));
    }

    [Theory]
    [InlineData("")]
    [InlineData("make")]
    public void A_Makefile_s_own_compiler_and_network_give_way(string command)
    {
        var rule = "all:\n\t$(CXX) -DNET=$$(cat $(EVALFILE)) a.cpp -o $(EXE)\n";
        _repository.With("Makefile", $"CXX := clang++-99 -DOWN=500 # Not here\nEVALFILE = default\n{rule}")
            .With(
                "a.cpp", """extern "C" int printf(const char*, ...); int main() { printf("%d nodes", OWN + NET); }""");

        Assert.Equal(566, BenchOf(Recipe() with { Command = command, Network = Network("66") }));
    }

    [Fact]
    public void A_build_may_run_git()
    {
        const string Git =
            "git submodule update --init README && git describe && git diff --quiet && git rev-parse HEAD";

        Assert.Equal(4, BenchOf(Recipe() with { Command = $"{Make}{Git} && make $EXE 4" }));
    }

    [Theory]
    [InlineData("echo Unknown argument; exit 1", false)]
    [InlineData("echo 5 nodes; exit 1", false)]
    [InlineData("echo 5 nodes; exit 101", true)]
    [InlineData("kill -SEGV $$", true)]
    public void A_bench_that_crashes_is_told_from_an_engine_that_has_none(string script, bool hasCrashed)
    {
        var failure = Record.Exception(
            () => Bench.Run(
                new Launch("/bin/sh", ["-c", script], "/"), new Side("it", IsBase: true), TimeSpan.MaxValue, default));

        Assert.Equal(hasCrashed, failure?.Message.Contains("--base-bench off") == true);
    }

    [Fact]
    public void A_Cargo_project_is_built_and_its_working_files_are_dropped()
    {
        _repository.With("Cargo.toml", "[package]\nname = \"tiny\"\nversion = \"0.1.0\"\n")
            .With("src/main.rs", """fn main() { println!("{} nodes", include_str!(env!("EVALFILE"))); }""");
        var recipe = Recipe() with { Network = Network("99") };

        Assert.Equal(99, BenchOf(recipe));
        Assert.Empty(Directory.GetDirectories(_scratch.Cache.Folder, "deps", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("make $EXE 1; make other 2", "", 1)]
    [InlineData("mkdir -p out/CMakeFiles; make out/CMakeFiles/a.out 1; make out/libx.so.1 1; make out/mine 2", "", 2)]
    [InlineData("make one 1; make two 3", "two", 3)]
    public void A_command_s_engine_is_found(string command, string binary, long bench) =>
        Assert.Equal(bench, BenchOf(Recipe() with { Command = Make + command, Binary = binary }));

    [Theory]
    [InlineData("", "", "no Makefile")]
    [InlineData("true", "", "made no program")]
    [InlineData("make one 1; make two 2", "", "it made one, two. Say which")]
    [InlineData("make one 1", "two", "made no two; it made one")]
    [InlineData("true", "../../../../../bin/sh", "lies outside the source")]
    [InlineData("seq 100000; echo last >&2; exit 3", "", "\n    100000\n    last")]
    public void A_build_that_gives_no_engine_says_why(string command, string binary, string said)
    {
        var recipe = Recipe() with { Command = command == "" ? "" : Make + command, Binary = binary };

        Assert.Contains(said, Assert.Throws<InputException>(() => BenchOf(recipe)).Message);
    }

    [Theory]
    [InlineData("123 nodes 456 nps", 123, 456)]
    [InlineData("info string 123 nodes 0.5 seconds 456 nps", 123, 456)]
    [InlineData("info depth 9 nodes 123 nps 456 pv e2e4", 123, 456)]
    [InlineData("nodes 1 nps 2\nTotal time (ms) : 7\nNodes searched  : 123\nNodes/second    : 456", 123, 456)]
    [InlineData("OVERALL:    1234 ms      123 nodes    456 nps", 123, 456)]
    [InlineData("TIME: 9 milliseconds\r\nNODES: 1,234,567\r\nNPS: 456\r\n", 1_234_567, 456)]
    [InlineData("Bench: time 7 nodes 123 nps 456", 123, 456)]
    [InlineData("123 nodes 456.7 nps depth 13", 123, 456)]
    [InlineData("4.100.000 nodes 900.000 nps", 4_100_000, 900_000)]
    [InlineData("Nodes: 4'100'000\nNPS: 900\u202f000", 4_100_000, 900_000)]
    [InlineData("Unknown command: bench", 0, 0)]
    public void A_bench_is_read_in_any_order(string output, long nodes, long speed) =>
        Assert.Equal(new Bench(nodes, speed), Bench.Read(output));

    [Theory]
    [InlineData("Tune\n\nBench: 3,731,779\n", 3_731_779L)]
    [InlineData("Was bench 1, and is now BENCH=22.", 22L)]
    [InlineData("Tested on OpenBench 5 times\n\nNo functional change", null)]
    [InlineData("Measured with bench 64 1 12, and at nodes 20000.", null)]
    [InlineData("It is no slower at bench 13", null)]
    [InlineData("Tweak the reductions (bench 1234567)", 1_234_567L)]
    [InlineData("Bench: 4.100.000", 4_100_000L)]
    [InlineData("Faster, timed with bench 256 1 14", null)]
    [InlineData("Makes bench 1.5% faster, and bench 2x shorter", null)]
    [InlineData("Tune\n\n2500000 nodes 912345 nps", null)]
    [InlineData("Tune\n\nBench: 2500000 nodes 912345 nps", 2_500_000L)]
    [InlineData("Tune\n\nnodes 2500000 nps 912345", 2_500_000L)]
    [InlineData("Bench: 77\r\n\r\nTested at go nodes 5000", 77L)]
    public void A_commit_message_gives_its_last_count(string message, long? count) =>
        Assert.Equal(count, Bench.Promised(message));

    [Fact]
    public void An_engine_that_reads_commands_during_its_bench_is_not_told_to_quit()
    {
        _repository.With("engine", """
            #!/usr/bin/env python3
            import select, sys
            for nodes in range(2048, 100_001):
                if select.select([sys.stdin], [], [], 0)[0]: break
            print(nodes, "nodes")
            """);

        Assert.Equal(100_000, BenchOf(Recipe() with { Command = "install engine $EXE" }));
    }

    [Fact]
    public void An_engine_that_knows_neither_bench_nor_quit_is_not_waited_for()
    {
        _repository.With("engine", "#!/bin/sh\nwhile read word; do [ $word = isready ] && echo readyok; done\n");

        Assert.Equal(0, BenchOf(Recipe() with { Command = "install engine $EXE", Timeout = TimeSpan.FromMinutes(2) }));
    }

    [Fact]
    public void An_engine_that_obeys_nothing_before_uci_is_not_waited_for()
    {
        _repository.With("engine", """
            #!/bin/sh
            while read word && [ $word != uci ]; do echo "Unknown protocol"; done
            while read word; do [ $word = isready ] && echo readyok; done
            """);

        Assert.Equal(0, BenchOf(Recipe() with { Command = "install engine $EXE", Timeout = TimeSpan.FromMinutes(2) }));
    }

    [Fact]
    public void A_failed_build_shows_its_first_error_and_where_the_rest_is()
    {
        const string Warnings = "for n in $(seq 50); do echo \"b.c:$n: warning: unused [-Werror=x]\"; done";
        var recipe = Recipe() with { Command = $"{Warnings}; echo a.c:7: error: typo$((1 + 1)); {Warnings}; exit 1" };

        var message = Assert.Throws<InputException>(() => BenchOf(recipe)).Message;

        Assert.Contains("Its first error was:\n    a.c:7: error: typo2\n", message);
        Assert.Equal(101, File.ReadAllLines(message.Split("All of its output is in ")[1]).Length);
    }

    [Theory]
    [InlineData("CFLAGS = -DBASE=70\nall:\n\tgcc $(CFLAGS) main.c -o $(EXE)\n", "")]
    [InlineData("", "cc -DBASE=70 main.c -o $EXE")]
    public void A_define_is_added_to_the_builds_own_flags(string makefile, string command)
    {
        _repository.With("Makefile", makefile)
            .With("main.c", "#include <stdio.h>\nint main() { printf(\"%d nodes\", BASE + MORE + TUNE); }\n");

        Assert.Equal(77, BenchOf(Recipe() with { Command = command, Defines = ["MORE=6", "TUNE"] }));
    }

    [Fact]
    public void A_crate_gets_its_features_and_keeps_the_flags_of_a_folder_above_it()
    {
        const string Count = "10 * cfg!(feature = \"fast-tune\") as u8 + cfg!(above) as u8";
        _repository.With(".cargo/config.toml", "[build]\nrustflags = [\"--cfg\", \"above\"]\n")
            .With("crate/Cargo.toml", "[package]\nname = \"e\"\nversion = \"1.0.0\"\n[features]\nfast-tune = []\n")
            .With("crate/src/main.rs", $"fn main() {{ println!(\"{{}} nodes\", {Count}); }}");

        Assert.Equal(11, BenchOf(Recipe() with { Folder = "crate", Defines = ["fast-tune"] }));
    }

    private Recipe Recipe()
    {
        _repository.Commit();
        return new Recipe(_scratch.Pack(_repository.Folder));
    }

    private string Network(string text) =>
        new Blobs(_scratch.Cache).Add(file => file.Write(Encoding.ASCII.GetBytes(text)), default);

    private long BenchOf(Recipe recipe)
    {
        var builder = new Builder(_scratch.Cache, recipe, new Side("it"), _ => { }, default);
        return builder.BenchCount(new Launch(builder.Build(cores: 1), [], "/"));
    }
}
