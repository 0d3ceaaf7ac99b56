using System.Collections.Concurrent;
using Bspsa.Core;
using Bspsa.Planning;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Actors.Tests;

/// <summary>Plans the sample tune with no program, after whatever a test has it do first.</summary>
internal sealed class FakePlanner : IPlanner
{
    /// <summary>By the request's name.</summary>
    public ConcurrentDictionary<string, Action<PlanningContext>> Before { get; } = [];

    /// <summary>It then refuses a request that does not accept them.</summary>
    public bool HasChangedFiles { get; set; }

    public static TuneRequest Request(string name, long pairs)
    {
        var settings = new GivenSettings();
        settings.Add(Keys.Pairs, [new Given($"{pairs}", "the test", "")]);
        settings.Add(Keys.Seed, [new Given("11", "the test", "")]);
        return TuneRequest.Read(settings, name);
    }

    public static void Forever(PlanningContext context)
    {
        context.Cancellation.WaitHandle.WaitOne();
        context.Cancellation.ThrowIfCancellationRequested();
    }

    public TunePlan Plan(Request request, TuneSpec? stored, PlanningContext context)
    {
        Before.GetValueOrDefault(request.Name)?.Invoke(context);
        if (HasChangedFiles && !request.Changes.AcceptsChangedFiles)
        {
            throw new InputException("the book has changed");
        }

        var spec = stored ?? new TuneSpec(Samples.Spec(pairs: 1)) { Name = request.Name, Program = new() };
        var changed = new TuneSpec(request.Changes.Budget?.For(spec) ?? spec)
        {
            Priority = request.Changes.Priority ?? stored?.Priority ?? 1,
        };
        return new TunePlan(changed, Book: null, Engine: null);
    }

    public TunePlan Examine(TunePlan plan, Changes changes, PlanningContext context) => plan;
}
