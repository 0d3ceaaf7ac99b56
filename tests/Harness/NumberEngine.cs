namespace Bspsa.Harness;

/// <summary>
/// An engine in plain C, whose numbers are each of a kind that screening must tell apart. It plays
/// better once its rook or its late limit has risen. Its Makefile knows its unit, and nothing that the unit includes.
/// </summary>
internal static class NumberEngine
{
    public const string Folder = "plain";

    /// <summary>A Makefile that finds its object up to date, whatever has changed.</summary>
    public const string BlindMakefile = "$(EXE): main.o\n\t$(CC) main.o -o $(EXE)\nmain.o:\n\t$(CC) -c main.c\n";

    private const string Header = "#define QUEEN_VALUE 120\n";

    private const string Makefile = """
        $(EXE): main.o
            $(CC) main.o -o $(EXE)
        main.o: main.c
            @echo begun >> "$$TEST_WORKSPACE/builds"
            @while [ -e "$$TEST_WORKSPACE/hold-builds" ]; do sleep 0.1; done
            @test ! -e "$$TEST_WORKSPACE/break-builds" || { echo "error: no space left on device" >&2; exit 1; }
            $(CC) -c main.c
        """;

    private const string Main = """
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include "values.h"
        #include "board.h"

        static const int rook_value = 110;
        static const int unused_bonus = 45;
        static const int fragile_bishop = 330;
        static const int late_limit = 6;
        #define WIDTH 24
        #define KNIGHT_VALUE 310

        _Static_assert(WIDTH == 24, "the width is fixed");
        _Static_assert(KNIGHT_VALUE <= 400, "a knight is too dear");
        static struct { int late_moves[7]; int beyond[90]; } tables;

        int main(int count, char **words) {
            int nodes = rook_value + QUEEN_VALUE;
            if (count > 1 && !strcmp(words[1], "bench")) return printf("%d nodes 500000 nps\n", nodes) < 0;
            if (fragile_bishop > 500) abort();
            volatile int late = tables.late_moves[late_limit] + unused_bonus;
            nodes += fragile_bishop + KNIGHT_VALUE + late_limit;
            return play(nodes, rook_value > 110 || late_limit > 6);
        }

        """;

    /// <summary>
    /// It plays the first legal move, or if it is keen, the best capture. It counts the nodes it is told.
    /// </summary>
    private const string Board = """
        typedef struct { char at[128]; int is_white, passant; } Board;

        static int is_white(char piece) { return piece < 'a'; }

        static int worth(char piece) {
            static const int values[] = {100, 300, 300, 500, 900, 0};
            return piece ? values[5 - strlen(strchr("pnbrqk", piece | 32) + 1)] : 0;
        }

        static int reaches(const Board *board, int from, int to) {
            int files = (to & 7) - (from & 7), ranks = (to >> 4) - (from >> 4), kind = board->at[from] | 32;
            int white = is_white(board->at[from]), ahead = white ? 1 : -1;
            if (from == to || (board->at[to] && is_white(board->at[to]) == white)) return 0;
            if (kind == 'n') return abs(files * ranks) == 2;
            if (kind == 'k') return abs(files) < 2 && abs(ranks) < 2;
            if (kind == 'p' && abs(files) == 1) return ranks == ahead && (board->at[to] || to == board->passant);
            if (kind == 'p') return !files && !board->at[to] && (ranks == ahead
                || (ranks == 2 * ahead && from >> 4 == (white ? 1 : 6) && !board->at[from + 16 * ahead]));
            if (files && ranks ? abs(files) != abs(ranks) || kind == 'r' : kind == 'b') return 0;
            int step = (files > 0) - (files < 0) + 16 * ((ranks > 0) - (ranks < 0));
            for (from += step; from != to; from += step) if (board->at[from]) return 0;
            return 1;
        }

        static Board after(Board board, int from, int to, char promotion) {
            char piece = board.at[from];
            if ((piece | 32) == 'p' && to == board.passant) board.at[(from & 112) + (to & 7)] = 0;
            if ((piece | 32) == 'k' && abs(to - from) == 2) {
                int rook = (from & 112) + (to > from ? 7 : 0);
                board.at[(from + to) / 2] = board.at[rook];
                board.at[rook] = 0;
            }
            board.passant = (piece | 32) == 'p' && abs(to - from) == 32 ? (from + to) / 2 : -1;
            board.at[to] = promotion ? promotion - 32 * is_white(piece) : piece;
            board.at[from] = 0;
            board.is_white = !board.is_white;
            return board;
        }

        static int is_attacked(const Board *board, int square) {
            for (int from = 0; from < 128; from++) if (board->at[from] && reaches(board, from, square)) return 1;
            return 0;
        }

        static int square(const char *name) { return name[0] - 'a' + 16 * (name[1] - '1'); }

        static Board position(char *line) {
            Board board = {{0}, 1, -1};
            char *fen = strstr(line, "fen "), *moves = strstr(line, " moves ");
            char placing[99] = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR", side = 'w', passant[9] = "-";
            if (fen) sscanf(fen + 4, "%98s %c %*s %8s", placing, &side, passant);
            for (int i = 0, at = 112; placing[i]; i++) {
                if (placing[i] == '/') at -= 24;
                else if (placing[i] <= '8') at += placing[i] - '0';
                else board.at[at++] = placing[i];
            }
            board.is_white = side == 'w';
            board.passant = passant[0] == '-' ? -1 : square(passant);
            for (char *move = moves ? strtok(moves + 7, " \n") : NULL; move; move = strtok(NULL, " \n"))
                board = after(board, square(move), square(move + 2), move[4]);
            return board;
        }

        static void search(const Board *board, int nodes, int is_keen) {
            char best[9] = "0000";
            int most = -9999, score = 0;
            for (int from = 0; from < 128; from++) {
                char piece = board->at[from];
                int is_ours = piece && is_white(piece) == board->is_white;
                score += is_ours ? worth(piece) : -worth(piece);
                for (int to = 0; is_ours && to < 128; to++) {
                    if ((to & 8) || !reaches(board, from, to)) continue;
                    int promotes = (piece | 32) == 'p' && (to < 8 || to >= 112);
                    Board next = after(*board, from, to, promotes ? 'q' : 0);
                    char *king = memchr(next.at, board->is_white ? 'K' : 'k', sizeof next.at);
                    if (is_attacked(&next, king - next.at)) continue;
                    int gain = is_keen ? worth(board->at[to]) - is_attacked(&next, to) * worth(piece) : 0;
                    gain += is_keen && (piece | 32) == 'p';
                    if (gain <= most) continue;
                    most = gain;
                    snprintf(best, sizeof best, "%c%d%c%d%s",
                        'a' + (from & 7), 1 + (from >> 4), 'a' + (to & 7), 1 + (to >> 4), promotes ? "q" : "");
                }
            }
            printf("info depth 1 score cp %d nodes %d\nbestmove %s\n", score, nodes, best);
        }

        static int play(int nodes, int is_keen) {
            static char line[1 << 16];
            Board board = {{0}, 1, -1};
            while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin) && strcmp(line, "quit\n")) {
                if (!strcmp(line, "uci\n")) puts("option name Centre type spin default 10 min 0 max 40\nuciok");
                if (!strcmp(line, "isready\n")) puts("readyok");
                if (!strncmp(line, "position", 8)) board = position(line);
                if (!strncmp(line, "go", 2)) search(&board, nodes, is_keen);
            }
            return 0;
        }

        """;

    public static Repository Create(Workspace work) => new Repository(work.PathOf(Folder))
        .With("values.h", Header)
        .With("board.h", Board)
        .With("main.c", Main)
        .With("Makefile", Makefile.Replace("    ", "\t"));

    /// <summary>Writes a parameter file of these of its numbers, and returns its path.</summary>
    public static string Parameters(Workspace work, params (string Name, int Min, int Max)[] numbers)
    {
        var rows = numbers.Select(number => Row(number.Name, number.Min, number.Max));
        return work.Write("numbers.csv", $"name,start,min,max,site\n{string.Concat(rows)}");
    }

    public static int Builds(Workspace work) => work.Read("builds").Count('\n');

    private static string Row(string name, int min, int max)
    {
        var (file, text) = Header.Contains(name, StringComparison.Ordinal) ? ("values.h", Header) : ("main.c", Main);
        var (index, line) = text.Split('\n').Index().First(one => one.Item.Contains(name, StringComparison.Ordinal));
        var value = line.TrimEnd(';').Split(' ')[^1];
        var column = line.LastIndexOf(value, StringComparison.Ordinal) + 1;
        return $"{name},{value},{min},{max},{file}:{index + 1}:{column}\n";
    }
}
