namespace Bspsa.Protocol;

/// <summary>Protocol Buffers' optional fields are not nullable in C#: one is left absent by not setting it.</summary>
internal static class Optional
{
    public static void Set<T>(T? value, Action<T> set)
        where T : struct
    {
        if (value is { } present)
        {
            set(present);
        }
    }
}
