using Bspsa.Actors.Tuning;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Tests;

public sealed class LeasesTests
{
    private readonly TuneState _tune = new(Samples.Creation(5));
    private readonly Leases _leases;

    public LeasesTests() => _leases = new Leases(_tune);

    [Fact]
    public void Tickets_fill_the_slots_and_stop_at_the_budget()
    {
        Assert.Null(_leases.Issue("stranger"));
        Assert.Equal([1, 2], Ask("a", slots: 2));
        Assert.Equal([3, 4, 5], Ask("b", slots: 9));
    }

    [Fact]
    public void A_ticket_is_lost_only_when_two_requests_in_a_row_lack_it()
    {
        Ask("a", slots: 2);
        Assert.Empty(Ask("a", slots: 2, 2));
        Assert.Empty(Ask("a", slots: 2, 1, 2));
        Assert.Empty(Ask("a", slots: 2, 2));
        Assert.Equal([1], Ask("a", slots: 2, 2));
    }

    [Fact]
    public void The_tickets_of_a_worker_that_is_gone_go_to_another_before_any_new_one()
    {
        Ask("a", slots: 2);
        Ask("b", slots: 1);
        _leases.Forget("a");
        Assert.Equal([1, 2, 4], Ask("b", slots: 4, 3));
    }

    [Fact]
    public void After_a_restart_tickets_that_are_held_or_done_are_passed_over()
    {
        TuneState.After(_tune, Samples.Pair(2));
        Assert.Equal([1, 4], Ask("a", slots: 3, 3, 2, 0, -1, 99));
    }

    [Fact]
    public void A_ticket_with_two_holders_is_free_only_when_both_let_go()
    {
        Ask("a", slots: 1);
        Ask("b", slots: 1, 1);
        _leases.Release("a", 1);
        Assert.Equal([2], Ask("c", slots: 1));
        _leases.Release("b", 1);
        Assert.Equal([1], Ask("d", slots: 1));
    }

    [Fact]
    public void A_returned_ticket_whose_result_came_late_is_not_issued_again()
    {
        Ask("a", slots: 1);
        _leases.Release("a", 1);
        TuneState.After(_tune, Samples.Pair(1));
        Assert.Equal([2], Ask("b", slots: 1));
    }

    [Fact]
    public void One_request_cannot_take_a_whole_large_budget()
    {
        TuneState.After(_tune, new TuneAmended { Spec = Samples.Spec(100_000) });
        Assert.Equal(Slots.Most, Ask("a", int.MaxValue).Count);
    }

    private List<long> Ask(string worker, int slots, params long[] held)
    {
        _leases.Renew(worker, slots, held);
        List<long> issued = [];
        while (_leases.Issue(worker) is { } ticket)
        {
            issued.Add(ticket);
        }

        return issued;
    }
}
