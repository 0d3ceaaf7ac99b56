namespace Bspsa.Cli.Tests;

/// <summary>The way of the snippet, on a real engine that tests/run downloads.</summary>
public sealed class EtherealTests : WorkspaceTests
{
    /// <summary>Debian leaves the tablebase prober out, and has it as a library.</summary>
    private const string Clone = """
        tar -xf "${ETHEREAL:?tests/run downloads it}"/*.orig.tar.* && mv [Ee]thereal*/ engine && cd engine
        mkdir src/fathom && touch src/fathom/tbprobe.c && echo '#include <tbprobe.h>' >src/fathom/tbprobe.h
        sed -i '/^LIBS/s/$/ -lfathom/' src/makefile
        git init -q -b main && git config user.name Test && git config user.email test@example.org
        git add -A && git commit -q -m Ethereal
        """;

    /// <summary>Two margins become options, with bad values for the tune to mend.</summary>
    private const string AddOptions = """
        bspsa init --snippet c > src/tune.h
        sed -i '/^TUNABLE(/c\
        TUNABLE(SEEQuietMargin, 20, -200, 100)\
        TUNABLE(BetaMargin, 5, 0, 300)' src/tune.h
        sed -i -E '/ (SEEQuiet|Beta)Margin = /d; /#pragma once/a #include "tune.h"' src/search.h
        sed -i '/"uciok/i tune_list();' src/uci.c
        sed -i 's/uciSetOption(str,/tune_set(str), &/' src/uci.c
        git add -A && git commit -q -m 'Make two margins tunable'
        """;

    [Fact]
    public async Task The_snippet_takes_an_engine_from_no_options_to_a_tested_commit()
    {
        await Work.RunScript(Clone);
        await InEngine(AddOptions);

        await InEngine("bspsa tune --repo . --define BSPSA --param '*Margin' "
            + "--depth 3 --pairs 400 --name margins --seed 1 --concurrency 1");
        var applied = await InEngine("bspsa apply margins --source . --commit");
        var tested = await InEngine("bspsa test --repo . --ref main --base-ref main~ --depth 3 --sprt 0,20");
        var message = await InEngine("git log -1 --format=%s%n%b");

        Assert.Contains("proved: 2 of the 2 options that moved show their tuned values", applied);
        Assert.Contains("proved: its defaults search exactly as the tuned build does with the values set", applied);
        Assert.Contains("verdict: the new engine is stronger.", tested);
        Assert.Matches(@"^Tune 2 values \(margins\)\n[\s\S]*\nBench: \d+\n+$", message);
    }

    private Task<string> InEngine(string script) => Work.RunScript($"cd engine\n{script}");
}
