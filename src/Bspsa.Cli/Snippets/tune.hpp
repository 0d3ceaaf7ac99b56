// tune.hpp: constants that bspsa can tune, for C++17. Use and change it freely.
//
// 1. Declare each constant at the end of this file, and use its name as you would any int.
// 2. Call tune::list() before you print "uciok", and tune::set(line) for each "setoption" line.
// 3. Compile with -DBSPSA to tune. Without it, each name is a constant and the two calls do nothing.
#pragma once
#include <string>

#ifdef BSPSA
#include <iostream>
#include <sstream>
#include <vector>

namespace tune {
struct Tunable { std::string name; int* variable; int min, max; };
inline std::vector<Tunable> all;

inline void list() {
    for (const auto& t : all)
        std::cout << "option name " << t.name << " type spin default " << *t.variable << " min " << t.min
                  << " max " << t.max << std::endl;
}

// Returns whether the line set a tunable.
inline bool set(const std::string& line) {
    std::istringstream words(line);
    std::string word, name;
    int value;
    if (!(words >> word >> word >> name >> word >> value)) return false;
    for (const auto& t : all)
        if (t.name == name) {
            *t.variable = value;
            return true;
        }
    return false;
}
}

#define TUNABLE(name, value, min, max) \
    inline int name = value; \
    inline const bool name##IsListed = (tune::all.push_back({#name, &name, min, max}), true);
#else
namespace tune {
inline void list() {}
inline bool set(const std::string&) { return false; }
}

#define TUNABLE(name, value, min, max) constexpr int name = value;
#endif

// The name, the value, the minimum and the maximum. Replace this example with your own.
TUNABLE(FutilityMargin, 100, 0, 300)
