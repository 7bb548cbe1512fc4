using System.Reflection;
using Estimable.Engine.Modeling;
using Estimable.Files;
using Estimable.Reports;

namespace Estimable.Tests;

public class PublicSurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] Facade =
    [
        typeof(Study).Assembly,
        typeof(StudyFile).Assembly,
        typeof(Report).Assembly,
    ];

    private static IEnumerable<MethodBase> Members(IEnumerable<Assembly> assemblies) =>
        assemblies
            .SelectMany(assembly => assembly.GetExportedTypes())
            .SelectMany(type => type.GetMembers(Declared).OfType<MethodBase>());

    private static IEnumerable<Type> Parts(Type type) =>
        type.HasElementType ? Parts(type.GetElementType()!) : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    [Fact]
    public void Only_the_door_for_FSharp_models_names_a_type_from_outside_the_facade_and_the_framework()
    {
        var foreign =
            from member in Members(Facade)
            let returned = (member as MethodInfo)?.ReturnType ?? typeof(void)
            from type in member
                .GetParameters()
                .Select(parameter => parameter.ParameterType)
                .Append(returned)
                .SelectMany(Parts)
            where
                !Facade.Contains(type.Assembly)
                && !type.Assembly.FullName!.StartsWith("System.", StringComparison.Ordinal)
            select $"{member.DeclaringType!.Name}.{member.Name}: {type.Name}";

        Assert.Equal(["Model.From: ModelDefinition"], foreign);
    }

    [Fact]
    public void No_public_property_can_be_changed_after_construction()
    {
        var setters = Members(Facade)
            .OfType<MethodInfo>()
            .Where(method => method.Name.StartsWith("set_", StringComparison.Ordinal))
            .Where(method => method.ReturnParameter.GetRequiredCustomModifiers().Length == 0);

        Assert.Empty(setters);
    }

    [Fact]
    public void The_engine_and_the_plants_show_only_what_their_listing_holds()
    {
        var found = Members([typeof(ModelDraft).Assembly, Assembly.Load("Estimable.Plants")])
            .Select(member =>
                $"{member.DeclaringType!.Name}.{member.Name}("
                + string.Join(
                    ", ",
                    member.GetParameters().Select(p => $"{Parts(p.ParameterType).First().Name} {p.Name}")
                )
                + $") -> {(member as MethodInfo)?.ReturnType.Name ?? "new"}"
            )
            .Order(StringComparer.Ordinal);

        Assert.Equal(File.ReadAllLines(Repository.PathOf("engine-fs/Estimable.Engine/PublicAPI.txt")), found);
    }
}
