using Microsoft.Extensions.Hosting;

namespace Bspsa.Actors;

/// <summary>
/// Leaves stopping a host to its owner. The default would stop it at Ctrl-C, before games can finish.
/// </summary>
internal sealed class OwnerLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
