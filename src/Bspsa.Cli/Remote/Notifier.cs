using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bspsa.Actors;
using Bspsa.Cli.Display;
using Bspsa.Formats.Text;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Microsoft.Extensions.Logging;

namespace Bspsa.Cli.Remote;

/// <summary>Posts to a chat's webhook when a tune or a test ends. The URL is a secret, so no message has it.</summary>
internal sealed partial class Notifier(Uri url, ILogger log)
{
    public static readonly Setting Flag = new(
        "notify", "URL", "A Discord or Slack webhook, which is told when something finishes or fails");

    private const int LongestReason = 600;
    private const int LongestDiscordMessage = 2000;

    private const int MostAttempts = 4;

    /// <summary>A webhook that says when to come back is tried more often, but never waited for longer.</summary>
    private const int MostAttemptsIfAsked = 10;
    private static readonly TimeSpan LongestAskedPause = TimeSpan.FromMinutes(15);

    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false }) { Timeout = TimeSpan.FromSeconds(10) };

    [GeneratedRegex(@"[\\*_~`|<>\[\]]|^[#-]", RegexOptions.Multiline)]
    private static partial Regex Markdown { get; }

    public static Uri? ReadUrl(GivenSettings flags)
    {
        var url = default(Uri);
        if (flags.One(Flag) is { } given
            && !(Uri.TryCreate(given.Text, UriKind.Absolute, out url) && url.Scheme is "http" or "https"))
        {
            flags.Complain(given, "must be a webhook's URL, which begins with https://");
        }

        return url;
    }

    /// <summary>
    /// Discord shows <c>content</c>, and Slack <c>text</c>. In neither can a user's words ping or link.
    /// </summary>
    public static string Body(StatusDocument tune)
    {
        var reason = tune.Reason is { Length: > LongestReason } whole
            ? $"{whole[..(LongestReason / 3)]}\n…\n{whole[^(2 * LongestReason / 3)..]}"
            : tune.Reason;
        string?[] lines =
        [
            StatusText.Title(tune),
            tune.Source?.Subject,
            reason ?? StatusText.Result(tune),
            .. StatusText.Remarks([], tune.Doubts),
        ];

        // A space of no width keeps a mention or an address from being one.
        var text = string.Join('\n', lines.Where(line => !string.IsNullOrEmpty(line)))
            .Replace("@", "@\u200b", StringComparison.Ordinal).Replace("://", ":\u200b//", StringComparison.Ordinal);
        var content = Markdown.Replace(text, @"\$0");
        return JsonSerializer.Serialize(new
        {
            content = content[..Math.Min(content.Length, LongestDiscordMessage)],
            allowed_mentions = new { parse = Array.Empty<string>() },
            text = new StringBuilder(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").ToString(),
            mrkdwn = false,
        });
    }

    /// <summary>Returns at once. All the work, even <paramref name="read"/>, is done beside the caller.</summary>
    public void Send(string name, Func<StatusDocument> read) => Task.Run(() => SendAsync(name, read));

    public async Task SendAsync(string name, Func<StatusDocument> read)
    {
        StatusDocument? tune = null;
        for (var attempt = 1; await TryAsync(() => tune ??= read()) is var (trouble, askedPause); attempt++)
        {
            if (attempt >= (askedPause is null ? MostAttempts : MostAttemptsIfAsked) || askedPause > LongestAskedPause)
            {
                log.Note(name, $"the webhook was not told, because {trouble}");
                return;
            }

            await Task.Delay(askedPause ?? TimeSpan.FromSeconds(attempt));
        }
    }

    /// <summary>Discord gives a fraction of a second, which the header's own parser refuses.</summary>
    private static TimeSpan? AskedPause(HttpResponseMessage answer)
    {
        var text = answer.Headers.NonValidated.TryGetValues("Retry-After", out var values) ? $"{values}" : "";
        var seconds = Numbers.TryParse(text, out var number)
            ? number
            : (answer.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow)?.TotalSeconds;
        return seconds is { } wait ? TimeSpan.FromSeconds(Math.Clamp(wait, 0, TimeSpan.SecondsPerDay)) : null;
    }

    /// <summary>Null once the message is taken.</summary>
    private async Task<(string Trouble, TimeSpan? AskedPause)?> TryAsync(Func<StatusDocument> read)
    {
        try
        {
            using var body = new StringContent(Body(read()), Encoding.UTF8, "application/json");
            using var answer = await Http.PostAsync(url, body);
            return answer.IsSuccessStatusCode ? null : ($"it answered {(int)answer.StatusCode}", AskedPause(answer));
        }
        catch (TaskCanceledException)
        {
            return ("it did not answer", null);
        }
        catch (Exception failure) when (failure is HttpRequestException or Storage.StoreException)
        {
            return (failure.GetBaseException().Message, null);
        }
    }
}
