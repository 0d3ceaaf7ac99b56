namespace Bspsa.Harness;

/// <summary>
/// An engine's repository, built as OpenBench builds one: a C program with tunables and a bench, which leaves the
/// search to the sample engine. Its rook and queen begin as worth a pawn. The environment can make it misbehave.
/// </summary>
internal static class SmallEngine
{
    public const int Bench = 4300;

    public static Repository Create(Workspace work, string name = "small") => new Repository(work.PathOf(name))
        .With("src/tunables.h", "TUNABLE(RookValue, 100, 0, 1500)\nTUNABLE(QueenValue, 100, 0, 2500)\n")
        .With("src/main.c", Main)
        .With("src/Makefile", Makefile.Replace("    ", "\t"));

    private const string Makefile = """
        all:
            @echo begun >> "$$TEST_WORKSPACE/builds"
            @while [ -n "$$BUILD_WAITS_FOR" ] && [ ! -e "$$BUILD_WAITS_FOR" ]; do sleep 0.1; done
            @test -z "$$BUILD_FAILS" || { echo "main.c:1: error: $$BUILD_FAILS" >&2; exit 1; }
            cc -DNETWORK=$$(cat /dev/null $(EVALFILE) | wc -c) -DSKEW=$${BENCH_SKEW:-0} main.c -o $(EXE)
        """;

    private static string Main => $$"""
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include <unistd.h>

        int main(int count, char **words) {
            if (count > 1 && !strcmp(words[1], "bench")) {
                while (getenv("BENCH_WAITS_FOR") && access(getenv("BENCH_WAITS_FOR"), F_OK)) usleep(50000);
        #define TUNABLE(name, value, min, max) + value
                printf("%d nodes 500000 nps\n", 4100 + SKEW + NETWORK
        #include "tunables.h"
                );
                return 0;
            }
        #undef TUNABLE
        #define TUNABLE(name, value, min, max) #name "=" #value,
            char *arguments[] = { "{{Path.Combine(AppContext.BaseDirectory, "bspsa-sample-engine")}}",
        #include "tunables.h"
                NULL };
            return execv(arguments[0], arguments);
        }
        """;
}
