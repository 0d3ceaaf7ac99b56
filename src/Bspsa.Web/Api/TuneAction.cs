namespace Bspsa.Web.Api;

/// <summary>What the API can be asked to do. Each but the first three is the last part of its route.</summary>
internal enum TuneAction
{
    Submit,
    Test,
    Improve,
    Pause,
    Resume,
    Extend,
    Cancel,
    Verify,
    Priority,
    Then,
}
