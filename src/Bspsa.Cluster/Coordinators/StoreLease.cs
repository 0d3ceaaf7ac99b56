using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Coordination;
using Bspsa.Storage;

namespace Bspsa.Cluster.Coordinators;

/// <summary>Gives a cluster's leases their store, and says whether this coordinator has begun to lead.</summary>
internal sealed class StoreLeaseSetup(Tenure tenure) : Setup
{
    public Database Database => tenure.Node.Database;

    public bool IsLeading => tenure.Begun.Task.IsCompletedSuccessfully;
}

/// <summary>
/// The store's coordinator lock, as the lease of the singleton and of the split-brain resolver. A leader watches the
/// lock itself, and leaves the cluster when it is lost.
/// </summary>
internal sealed class StoreLease(LeaseSettings settings, ExtendedActorSystem system) : Lease(settings)
{
    private readonly StoreLeaseSetup _setup = system.Settings.Setup.Get<StoreLeaseSetup>().Value;
    private volatile bool _isHeld;

    public override Task<bool> Acquire() => Task.Run(() =>
    {
        var isHeld = _setup.Database.TryLock(Database.CoordinatorLock);
        _isHeld = isHeld;
        return isHeld;
    });

    public override Task<bool> Acquire(Action<Exception> leaseLostCallback) => Acquire();

    /// <summary>A leader lets go of the lock only once its tunes are closed.</summary>
    public override Task<bool> Release() => Task.Run(() =>
    {
        _isHeld = false;
        if (!_setup.IsLeading)
        {
            _setup.Database.Unlock(Database.CoordinatorLock);
        }

        return true;
    });

    public override bool CheckLease() => _isHeld;
}
