using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bspsa.Actors;
using Bspsa.Cli.Display;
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

    /// <summary>The pause after each attempt that fails.</summary>
    private static readonly TimeSpan[] Pauses =
        [TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(5)];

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
        string?[] lines = [StatusText.Title(tune), tune.Source?.Subject, reason ?? StatusText.Result(tune)];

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
        var trouble = "";
        StatusDocument? tune = null;
        foreach (var pause in Pauses)
        {
            try
            {
                tune ??= read();
                using var body = new StringContent(Body(tune), Encoding.UTF8, "application/json");
                using var answer = await Http.PostAsync(url, body);
                if (answer.IsSuccessStatusCode)
                {
                    return;
                }

                trouble = $"it answered {(int)answer.StatusCode}";
            }
            catch (Exception failure)
                when (failure is HttpRequestException or TaskCanceledException or Storage.StoreException)
            {
                trouble = failure is TaskCanceledException ? "it did not answer" : failure.GetBaseException().Message;
            }

            await Task.Delay(pause);
        }

        log.Note(name, $"the webhook was not told, because {trouble}");
    }
}
