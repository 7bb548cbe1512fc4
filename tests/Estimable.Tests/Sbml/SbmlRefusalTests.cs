using System.Text;
using Estimable.Files;
using static Estimable.Tests.Sbml.SbmlText;

namespace Estimable.Tests.Sbml;

public class SbmlRefusalTests
{
    private const string Delay =
        "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>x</ci><cn>1</cn></apply>";
    private const string Comp =
        "xmlns:comp='http://www.sbml.org/sbml/level3/version1/comp/version1' comp:required='true'";

    private static readonly string OneSpecies = Cell + ListOf("Species", Species("A", "initialAmount='1'"));

    public static TheoryData<string, string> Mistakes =>
        new()
        {
            { "Events are not supported, and the model has the event 'dose'", ListOf("Events", "<event id='dose'/>") },
            { "Algebraic rules are not supported", ListOf("Rules", $"<algebraicRule>{Math("1")}</algebraicRule>") },
            {
                "Delays are not supported",
                Parameters("x=1") + ListOf("Rules", $"<rateRule variable='x'>{Markup(Delay)}</rateRule>")
            },
            { "Fast reactions are not supported: 'r'", ListOf("Reactions", "<reaction id='r' fast='true'/>") },
            { "'r' has no kinetic law", ListOf("Reactions", "<reaction id='r'/>") },
            { "'floor' is not supported", Parameters("x=1") + ListOf("Rules", Rate("x", "(floor time)")) },
            { "'divide' cannot take 3 arguments", Parameters("x=1") + ListOf("Rules", Rate("x", "(divide 1 2 3)")) },
            { "no 'kcat1'. Did you mean 'kcat'?", Parameters("x=1", "kcat=1") + ListOf("Rules", Rate("x", "kcat1")) },
            { "no species 'B'", OneSpecies + ListOf("Reactions", Reaction("r", "B", null, "1")) },
            { "'k' has no value", Parameters("x=1", "k") + ListOf("Rules", Rate("x", "k")) },
            { "'k' is declared twice", Parameters("k=1", "k=2") },
            { "'0,5' is not a number", Parameters("k=0,5") },
            { "'x' has two rules", Parameters("x=1") + ListOf("Rules", Rate("x", "1"), Assign("x", "1")) },
            {
                "'A' has a rule, and the reaction 'r' changes it too",
                OneSpecies + ListOf("Rules", Rate("A", "1")) + ListOf("Reactions", Reaction("r", "A", null, "1"))
            },
            { "loop: a → b → a", Parameters("a=1", "b=1") + ListOf("Rules", Assign("a", "b"), Assign("b", "a")) },
            {
                "loop: a → b → a",
                Parameters("a=1", "b=1") + ListOf("InitialAssignments", Initial("a", "b"), Initial("b", "a"))
            },
            { "Did you mean 'listOfRules'?", ListOf("Rule") },
            {
                "'f' calls itself",
                ListOf("FunctionDefinitions", Function("f", "x", "(@f x)"))
                    + Parameters("x=1")
                    + ListOf("Rules", Rate("x", "(@f x)"))
            },
        };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void A_mistake_is_named_with_its_place(string expected, string body)
    {
        var mistake = Assert.Throws<BadInputException>(() => Load(Document(body)));

        Assert.Contains(expected, mistake.Reason);
        Assert.Equal(("model.xml", 3), (Path.GetFileName(mistake.File), mistake.Line));
    }

    [Fact]
    public void Other_levels_and_required_packages_are_refused_but_empty_lists_are_not()
    {
        Assert.Contains("level 1", Refusal(Document("", level: 1)));
        Assert.Contains("package 'comp'", Refusal(Document("<comp:listOfSubmodels/>", root: Comp)));
        Assert.Contains("not an SBML file", Refusal("<html/>"));
        Assert.Single(Load(Document(Parameters("k=1") + ListOf("Events"), root: Comp)).Parameters);
    }

    [Fact]
    public void No_DTD_or_external_entity_is_processed()
    {
        using var folder = new ScratchFolder();
        var entity = new Uri(folder.Write("entity.txt", Parameters("included=1")));

        Assert.Contains("DTD", Refusal($"<!DOCTYPE sbml [<!ENTITY more SYSTEM '{entity}'>]>{Document("&more;")}"));
        Assert.Contains("DTD", Refusal($"<!DOCTYPE sbml [<!ENTITY one '1'>]>{Document(Parameters("k=&one;"))}"));
    }

    [Fact]
    public void Runaway_nesting_and_expansion_end_in_an_error()
    {
        var deep =
            string.Concat(Enumerable.Repeat("<apply><minus/>", 20_000))
            + "<cn>1</cn>"
            + string.Concat(Enumerable.Repeat("</apply>", 20_000));
        var doubling = Enumerable
            .Range(1, 40)
            .Select(n => Function($"f{n}", "x", $"(@f{n - 1} (@f{n - 1} x))"))
            .Append(Function("f0", "x", "x"));

        Assert.Contains(
            "nesting",
            Refusal(Document(Parameters("x=1") + ListOf("Rules", $"<rateRule variable='x'>{Markup(deep)}</rateRule>")))
        );
        Assert.Contains(
            "operations",
            Refusal(
                Document(
                    ListOf("FunctionDefinitions", doubling) + Parameters("x=1") + ListOf("Rules", Rate("x", "(@f40 x)"))
                )
            )
        );
    }

    [Theory]
    [InlineData("utf-8", "UTF-8")]
    [InlineData("utf-16", "UTF-8")]
    [InlineData("iso-8859-1", "windows-1252")]
    public void A_file_is_read_in_its_own_encoding(string actual, string declared)
    {
        using var folder = new ScratchFolder();
        var text =
            $"<?xml version='1.0' encoding='{declared}'?>"
            + Document(ListOf("Parameters", "<parameter id='k' name='µ' value='1'/>"));
        File.WriteAllText(folder.PathOf("model.xml"), text, Encoding.GetEncoding(actual));

        Assert.Equal("µ", ModelFile.Load(folder.PathOf("model.xml")).Parameters[0].Description);
    }

    private static string Refusal(string document) => Assert.Throws<BadInputException>(() => Load(document)).Reason;
}
