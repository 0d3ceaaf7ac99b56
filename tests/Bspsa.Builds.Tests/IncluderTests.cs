using Bspsa.Builds.Building;

namespace Bspsa.Builds.Tests;

public sealed class IncluderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("src/eval/weights.h", "eval.cpp search.cpp")]
    [InlineData("src/search.h", "search.cpp")]
    [InlineData("src/tables.cpp", "uci.cpp")]
    [InlineData("src/eval.cpp", "")]
    [InlineData("src/forced.h", "eval.cpp search.cpp tables.cpp uci.cpp")]
    [InlineData("src/params.rs", "")]
    public void A_change_makes_stale_the_units_that_include_it_however_indirectly(string changed, string units)
    {
        _scratch.TreeOf(
            ("src/eval/weights.h", "#include \"cycle.h\"\n"),
            ("src/eval/cycle.h", "#include \"weights.h\"\n"),
            ("src/search.h", "#pragma once\r\n  #  include <eval/weights.h>\r\n"),
            ("src/forced.h", "#define MARGIN 100\n"),
            ("src/eval.cpp", "#include\"eval/weights.h\"\n"),
            ("src/search.cpp", "#include <vector>\n#include \"search.h\"\n"),
            ("src/tables.cpp", "// See search.h.\n"),
            ("src/uci.cpp", "#include \"tables.cpp\"\n"));

        Assert.Equal(units, Stale(changed));
    }

    [Fact]
    public void A_unit_that_includes_by_a_macro_may_include_anything()
    {
        _scratch.TreeOf(
            ("weights.h", ""),
            ("eval.c", "#include \"weights.h\"\n"),
            ("search.c", "#include WEIGHTS\n"),
            ("uci.c", ""));

        Assert.Equal("eval.c search.c", Stale("weights.h"));
    }

    private string Stale(string changed)
    {
        var units = Units.Including(_scratch.Folder, [_scratch.PathOf(changed)]);
        return string.Join(' ', units.Select(unit => unit.Name).Order(StringComparer.Ordinal));
    }
}
