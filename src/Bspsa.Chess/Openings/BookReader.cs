using Bspsa.Chess.Notation;
using Bspsa.Chess.Rules;

namespace Bspsa.Chess.Openings;

/// <summary>Recognises a book's format from its first opening, and reads it.</summary>
internal static class BookReader
{
    /// <summary>A damaged board still counts as one, so that it is reported and not taken for a title.</summary>
    private const int FewestSlashes = 5;

    public static void Read(LineReader lines, BookLimits limits, OpeningBook book)
    {
        var otherLines = 0;
        while (lines.MoveNext())
        {
            if (lines.IsCommentOrEmpty)
            {
                continue;
            }

            if (new Fields(lines.Current).Next() is [not ('[' or '{'), ..] field && field.Count('/') >= FewestSlashes)
            {
                ReadEpd(lines, book);
                return;
            }

            if (PgnReader.Recognises(lines.Current))
            {
                new PgnReader(lines, limits, book).Read();
                return;
            }

            otherLines++;
            if (otherLines > limits.PreambleLines)
            {
                throw new BookException(
                    lines.Number, $"no EPD position or PGN game in the first {limits.PreambleLines} lines of text");
            }

            // The first such line is a title.
            if (otherLines > 1)
            {
                book.Skip(lines.Number, $"'{Excerpt.Of(lines.Current)}' is neither an EPD position nor PGN");
            }
        }
    }

    private static void ReadEpd(LineReader lines, OpeningBook book)
    {
        var history = new PositionHistory();
        do
        {
            if (lines.IsCommentOrEmpty)
            {
                continue;
            }

            if (Fen.TryParse(lines.Current, out var position, out var fault))
            {
                history.Reset(position);
                book.Add(lines.Number, position, [], history.Ending, isChess960: false);
            }
            else
            {
                book.Skip(lines.Number, fault);
            }
        }
        while (lines.MoveNext());
    }
}
