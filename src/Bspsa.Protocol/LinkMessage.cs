using System.Collections.Frozen;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Bspsa.Protocol;

internal sealed partial class LinkMessage
{
    private static readonly Lazy<FrozenDictionary<Type, IFieldAccessor>> Bodies = new(() => Descriptor.Fields
        .InFieldNumberOrder().ToFrozenDictionary(field => field.MessageType.ClrType, field => field.Accessor));

    /// <summary>Null for a sign of life.</summary>
    public IMessage? Body => Descriptor.FindFieldByNumber((int)BodyCase)?.Accessor.GetValue(this) as IMessage;

    public static LinkMessage Of(IMessage body)
    {
        var message = new LinkMessage();
        Bodies.Value[body.GetType()].SetValue(message, body);
        return message;
    }
}
