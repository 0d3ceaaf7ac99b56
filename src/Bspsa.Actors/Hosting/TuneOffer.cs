using Akka.Actor;
using Bspsa.Actors.Dispatching;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>What the dispatcher has been told of one tune.</summary>
internal sealed class TuneOffer(IActorRef dispatcher, IActorRef owner)
{
    private Offer? _shown;

    public void Show(Offer offer)
    {
        var owned = offer with { Owner = owner };
        var isKnown = owned.Generation == _shown?.Generation && owned.Priority == _shown.Priority;
        if (!isKnown)
        {
            _shown = owned;
            dispatcher.Tell(owned, owner);
        }
    }

    /// <summary>Unless the tune is over, workers keep their results for whoever opens it next.</summary>
    public void Withdraw(TuneStatus? tune)
    {
        if (tune is { IsOver: true })
        {
            dispatcher.Tell(new Dispatcher.Withdraw(tune.Id), owner);
        }
        else if (_shown is not null)
        {
            dispatcher.Tell(new Offer(_shown.Tune, _shown.Name), owner);
        }

        _shown = null;
    }
}
