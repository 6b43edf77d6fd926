using System.Reflection;

namespace GraphFields.Tests.Reference;

/// <summary>Spells the type of one parameter, property or field as C# does, with its question marks and tuple names.</summary>
/// <remarks>The compiler stores both as lists, in the order in which a walk through the type meets its parts.</remarks>
internal sealed class TypeNames
{
    private const byte MayBeNull = 2;

    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(void)] = "void",
        [typeof(object)] = "object",
        [typeof(string)] = "string",
        [typeof(bool)] = "bool",
        [typeof(char)] = "char",
        [typeof(byte)] = "byte",
        [typeof(int)] = "int",
        [typeof(uint)] = "uint",
        [typeof(long)] = "long",
        [typeof(ulong)] = "ulong",
        [typeof(float)] = "float",
        [typeof(double)] = "double",
    };

    private readonly byte[] nullability;
    private readonly Queue<string?> tupleNames;
    private int partsSeen;

    private TypeNames(IEnumerable<CustomAttributeData> attributes, MemberInfo? owner)
    {
        nullability = Values<byte>(attributes, "NullableAttribute");
        for (; nullability.Length == 0 && owner is not null; owner = owner.DeclaringType)
            nullability = Values<byte>(owner.CustomAttributes, "NullableContextAttribute");
        tupleNames = new(Values<string?>(attributes, "TupleElementNamesAttribute"));
    }

    public static string Of(Type type) => new TypeNames([], null).Spell(type);

    public static string Of(ParameterInfo parameter) =>
        new TypeNames(parameter.CustomAttributes, parameter.Member).Spell(parameter.ParameterType);

    public static string Of(Type type, MemberInfo member) => new TypeNames(member.CustomAttributes, member).Spell(type);

    /// <summary>The name without its count of type parameters.</summary>
    public static string Bare(Type type) => type.Name.Split('`')[0];

    private static T[] Values<T>(IEnumerable<CustomAttributeData> attributes, string name) =>
        attributes.FirstOrDefault(attribute => attribute.AttributeType.Name == name)?.ConstructorArguments[0].Value switch
        {
            null => [],
            IEnumerable<CustomAttributeTypedArgument> list => [.. list.Select(item => (T)item.Value!)],
            var one => [(T)one],
        };

    private string Spell(Type type)
    {
        if (type.IsByRef)
            return Spell(type.GetElementType()!);
        if (Nullable.GetUnderlyingType(type) is { } underlying)
            return Spell(underlying) + "?";
        bool hasFlag = !type.IsValueType || type.IsGenericType || type.IsGenericParameter;
        bool mayBeNull = hasFlag && NextFlag() == MayBeNull && !type.IsValueType;
        return SpellParts(type) + (mayBeNull ? "?" : "");
    }

    private byte NextFlag() => nullability is [var forAll] ? forAll : nullability.ElementAtOrDefault(partsSeen++);

    private string SpellParts(Type type)
    {
        if (type.IsArray)
            return $"{Spell(type.GetElementType()!)}[{new string(',', type.GetArrayRank() - 1)}]";
        var arguments = type.GetGenericArguments();
        if (Bare(type) == nameof(ValueTuple))
        {
            string?[] names = [.. arguments.Select(_ => tupleNames.TryDequeue(out string? name) ? name : null)];
            return $"({string.Join(", ", arguments.Select((argument, i) => $"{Spell(argument)} {names[i]}".TrimEnd()))})";
        }

        string outer = type is { IsNested: true, IsGenericParameter: false } ? Bare(type.DeclaringType!) + "." : "";
        return Keywords.GetValueOrDefault(type)
            ?? outer + Bare(type) + (arguments.Length == 0 ? "" : $"<{string.Join(", ", arguments.Select(Spell))}>");
    }
}
