using System.Globalization;
using System.Reflection;

namespace GraphFields.Tests.Reference;

/// <summary>Writes declarations as C# does, without the word public.</summary>
internal static class Signatures
{
    private static readonly Dictionary<string, string> Operators = new()
    {
        ["op_Addition"] = "+",
        ["op_Subtraction"] = "-",
        ["op_UnaryNegation"] = "-",
        ["op_Multiply"] = "*",
        ["op_Division"] = "/",
        ["op_Equality"] = "==",
        ["op_Inequality"] = "!=",
    };

    public static string Of(MemberInfo member) => member switch
    {
        Type type => OfType(type),
        ConstructorInfo constructor =>
            $"{Modifiers(constructor)}{TypeNames.Bare(constructor.DeclaringType!)}({Parameters(constructor)})",
        MethodInfo method => OfMethod(method),
        PropertyInfo property => OfProperty(property),
        FieldInfo { DeclaringType.IsEnum: true } field => field.Name,
        FieldInfo { IsLiteral: true } field =>
            $"const {TypeNames.Of(field.FieldType)} {field.Name} = {Literal(field.GetRawConstantValue(), field.FieldType)}",
        FieldInfo field => (field.IsStatic ? "static " : "") + (field.IsInitOnly ? "readonly " : "")
            + $"{TypeNames.Of(field.FieldType, field)} {field.Name}",
        EventInfo raised => $"event {TypeNames.Of(raised.EventHandlerType!, raised)} {raised.Name}",
        _ => throw new NotSupportedException($"The reference cannot write {member}."),
    };

    /// <summary>Whether code outside the library can call it.</summary>
    public static bool IsVisible(MethodBase? method) =>
        method is { IsPublic: true } or { IsFamily: true, DeclaringType.IsSealed: false };

    public static bool Has(IEnumerable<CustomAttributeData> attributes, string name) =>
        attributes.Any(attribute => attribute.AttributeType.Name == name + "Attribute");

    private static string OfType(Type type)
    {
        string name = TypeNames.Of(type);
        if (type.IsSubclassOf(typeof(Delegate)) && type.GetMethod("Invoke") is { } invoke)
            return $"delegate {TypeNames.Of(invoke.ReturnParameter)} {name}({Parameters(invoke)})";
        bool isRecord = type.GetMethod("PrintMembers", BindingFlags.NonPublic | BindingFlags.Instance) is not null;
        string kind = type switch
        {
            { IsEnum: true } => "enum",
            { IsInterface: true } => "interface",
            { IsValueType: true } =>
                (Has(type.CustomAttributes, "IsReadOnly") ? "readonly " : "") + (isRecord ? "record struct" : "struct"),
            { IsAbstract: true, IsSealed: true } => "static class",
            _ => (type.IsAbstract ? "abstract " : type.IsSealed ? "sealed " : "") + (isRecord ? "record" : "class"),
        };
        var implied = type.GetInterfaces().Append(type.BaseType).SelectMany(parent => parent?.GetInterfaces() ?? []);
        var parents = type.GetInterfaces().Except(implied)
            .Where(face => face.IsVisible && !(isRecord && face.Name == typeof(IEquatable<>).Name))
            .Select(TypeNames.Of).Order(StringComparer.Ordinal).ToList();
        if (type is { IsClass: true, BaseType: { } parent } && parent != typeof(object))
            parents.Insert(0, TypeNames.Of(parent));
        return $"{kind} {name}{(parents.Count == 0 ? "" : " : " + string.Join(", ", parents))}"
            + Constraints(type.GetGenericArguments());
    }

    private static string OfMethod(MethodInfo method)
    {
        string result = TypeNames.Of(method.ReturnParameter);
        var generics = method.GetGenericArguments();
        string head = method.Name switch
        {
            "op_Implicit" => $"implicit operator {result}",
            "op_Explicit" => $"explicit operator {result}",
            var name when Operators.TryGetValue(name, out string? sign) => $"{result} operator {sign}",
            var name => $"{result} {name}{(generics.Length == 0 ? "" : $"<{string.Join(", ", generics.Select(TypeNames.Of))}>")}",
        };
        return $"{Modifiers(method)}{head}({Parameters(method)}){Constraints(generics)}";
    }

    private static string OfProperty(PropertyInfo property)
    {
        var indices = property.GetIndexParameters();
        string name = indices.Length == 0 ? property.Name : $"this[{string.Join(", ", indices.Select(Parameter))}]";
        string setter = !IsVisible(property.SetMethod) ? ""
            : property.SetMethod!.ReturnParameter.GetRequiredCustomModifiers().Length > 0 ? "init; "
            : "set; ";
        return Modifiers(property.GetMethod ?? property.SetMethod!)
            + (Has(property.CustomAttributes, "RequiredMember") ? "required " : "")
            + $"{TypeNames.Of(property.PropertyType, property)} {name} "
            + $"{{ {(IsVisible(property.GetMethod) ? "get; " : "")}{setter}}}";
    }

    private static string Modifiers(MethodBase method) => (method.IsFamily ? "protected " : "") + method switch
    {
        { IsStatic: true } => "static ",
        { DeclaringType.IsInterface: true } => "",
        { IsAbstract: true } => "abstract ",
        MethodInfo info when info.GetBaseDefinition().DeclaringType != info.DeclaringType => "override ",
        { IsVirtual: true, IsFinal: false } => "virtual ",
        _ => "",
    };

    private static string Constraints(Type[] generics) => string.Concat(
        from generic in generics
        let bounds = generic.GetGenericParameterConstraints()
        where bounds.Length > 0
        select $" where {generic.Name} : {string.Join(", ", bounds.Select(TypeNames.Of))}");

    private static string Parameters(MethodBase method) =>
        (Has(method.CustomAttributes, "Extension") ? "this " : "") + string.Join(", ", method.GetParameters().Select(Parameter));

    private static string Parameter(ParameterInfo parameter)
    {
        string passing = parameter switch
        {
            { IsOut: true } => "out ",
            { ParameterType.IsByRef: true } => parameter.IsIn ? "in " : "ref ",
            _ when Has(parameter.CustomAttributes, "ParamArray") || Has(parameter.CustomAttributes, "ParamCollection") =>
                "params ",
            _ => "",
        };
        return $"{passing}{TypeNames.Of(parameter)} {parameter.Name}"
            + (parameter.HasDefaultValue ? " = " + Literal(parameter.RawDefaultValue, parameter.ParameterType) : "");
    }

    private static string Literal(object? value, Type type) => value switch
    {
        null => (type.IsValueType && Nullable.GetUnderlyingType(type) is null) || type.IsGenericParameter ? "default" : "null",
        _ when (Nullable.GetUnderlyingType(type) ?? type) is { IsEnum: true } choices =>
            $"{choices.Name}.{Enum.ToObject(choices, value)}",
        bool flag => flag ? "true" : "false",
        string text => $"\"{text}\"",
        char letter => $"'{letter}'",
        double.NaN => "double.NaN",
        double.PositiveInfinity => "double.PositiveInfinity",
        double.NegativeInfinity => "double.NegativeInfinity",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
