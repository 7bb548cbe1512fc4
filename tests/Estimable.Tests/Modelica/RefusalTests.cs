using Estimable.Files;

namespace Estimable.Tests.Modelica;

/// <summary>In each text, § marks where the error must point.</summary>
public class RefusalTests
{
    private const string Usual = "parameter Real rate = 1; input Real u; output Real x(start=1); Real y;";

    [Theory]
    [InlineData("der(x) = -§rte*x; y = 1;", "'rte' is not declared. Did you mean 'rate'?")]
    [InlineData("der(x) = §t; y = 1;", "The time is 'time'")]
    [InlineData("der(§X) = 1; y = 1;", "Did you mean 'x'?")]
    [InlineData("der(x) = §epx(x); y = 1;", "Did you mean 'exp'?")]
    [InlineData("der(x) = §ln(x); y = 1;", "natural logarithm is 'log'")]
    [InlineData("der(x) = §min(x); y = 1;", "'min' takes two arguments, not 1")]
    [InlineData("der(x) = §delay(x, 1); y = 1;", "'delay' is not supported")]
    [InlineData("der(x) = §floor(x); y = 1;", "'floor' is not supported")]
    [InlineData("der(x) = -x §y = 1;", "Expected ';' to end the equation, but found 'y'")]
    [InlineData("der(x) = -§x\n\ny = 1;", "Expected ';' to end the equation after 'x', but found 'y' on line 6")]
    [InlineData("der(x) = (1 + x§; y = 1;", "Expected ')'")]
    [InlineData("der(x) = 1 + §; y = 1;", "Expected a number, a name or '('")]
    [InlineData("der(x) = §2x; y = 1;", "Write a product with *")]
    [InlineData("der(x) = §1.2.3; y = 1;", "runs into '.'")]
    [InlineData("der(x) = §1e999; y = 1;", "too large")]
    [InlineData("der(x) = 0§,5; y = 1;", "decimal point")]
    [InlineData("der(x) = x§**2; y = 1;", "x^y")]
    [InlineData("der(x) = §−x; y = 1;", "typographic")]
    [InlineData("der(x) = x^2§^3; y = 1;", "two ways")]
    [InlineData("der(x) = x^-2§^3; y = 1;", "two ways")]
    [InlineData("der(x) = if 0 < x + 1 §< 2 then 1 else 0; y = 1;", "cannot be chained")]
    [InlineData("der(x) = §if x then 1 else 0; y = 1;", "needs a condition")]
    [InlineData("der(x) = if x > 0 §and y then 1 else 0; y = 1;", "needs a condition")]
    [InlineData("der(x) = if x > 0 then 1§; y = 1;", "Expected 'else'")]
    [InlineData("der(x) = 2*§if x > 0 then 1 else 0; y = 1;", "brackets")]
    [InlineData("der(x) = §\"fast\"; y = 1;", "text in quotes")]
    [InlineData("der(x) = der(§y); y = 1;", "'y' is not a state")]
    [InlineData("§der(2*x) = 1; y = 1;", "one variable")]
    [InlineData("§2*der(x) = 1; y = 1;", "Implicit equations")]
    [InlineData("der(x) = 1; §0 = y - x;", "Implicit equations")]
    [InlineData("der(x) = 1; y = 1; §y = 2;", "'y' has two equations; the first is on line 4")]
    [InlineData("der(x) = 1; y = 1; §x = 2;", "'x' has two equations")]
    [InlineData("der(x) = 1; y = 1; §rate = 2;", "declared as parameter")]
    [InlineData("der(x) = 1; y = 1; §der(u) = 2;", "declared as input")]
    [InlineData("der(x) = 1; §y = 1 + y;", "Algebraic loops are not supported: y → y")]
    [InlineData("§x = 2*y; y = x + 1;", "x → y → x")]
    [InlineData("der(x) = y; §y = der(x);", "y → der(x) → y")]
    [InlineData("der(x) = 1; y §:= 1;", "Algorithms")]
    [InlineData("der(x) = 1; §algorithm y := 1;", "Algorithms")]
    [InlineData("§connect(a, b);", "Connectors")]
    [InlineData("§when x > 1 then reinit(x, 0); end when;", "Events ('when')")]
    [InlineData("§for i in 1:3 loop end for;", "'for' loops")]
    [InlineData("§if x > 0 then y = 1; else y = 0; end if;", "'if' around equations")]
    [InlineData("§assert(x > 0, \"low\");", "'assert' is not supported")]
    [InlineData("der(x§[1]) = 1;", "Arrays")]
    [InlineData("der(x) = 1; y = 1; §Real z;", "above the word 'equation'")]
    [InlineData("der(x) = 1; y = 1; initial equation §der(x) = 0;", "start: steady")]
    [InlineData("der(x) = 1; y = 1; initial equation §y = 0;", "cannot have an initial equation")]
    [InlineData("der(x) = 1; y = 1; initial equation x = 0; §x = 1;", "two initial equations")]
    [InlineData("der(x) = 1; §/* y = 1;", "never closed")]
    [InlineData("der(x) = 1; §# y = 1;", "A comment begins with //")]
    public void A_bad_equation_is_named_at_its_place(string equations, string cause) =>
        AssertRefused(ModelText.Of(Usual, equations), cause);

    [Theory]
    [InlineData("Real §z;", "'z' has no equation")]
    [InlineData("parameter Real §k;", "'k' has no value")]
    [InlineData("parameter Real §x = 1;", "declared twice; the first is on line 2")]
    [InlineData("parameter Real §time = 1;", "built in")]
    [InlineData("parameter §k = 1;", "Write 'parameter Real k'")]
    [InlineData("§paramter Real k = 1;", "Did you mean 'parameter'?")]
    [InlineData("parameter §real k = 1;", "Did you mean 'Real'?")]
    [InlineData("input §output Real k;", "both input and output")]
    [InlineData("parameter Real k(§strat=1);", "Did you mean 'start'?")]
    [InlineData("parameter Real k(min=0, §min=1) = 1;", "twice")]
    [InlineData("parameter Real k(§unit=kg) = 1;", "double quotes")]
    [InlineData("parameter Real §k(min=2, max=1) = 1;", "crossed")]
    [InlineData("parameter Real k(max=§x) = 1;", "parameters and constants")]
    [InlineData("parameter Real k(max=§time) = 1;", "parameters and constants")]
    [InlineData("parameter Real §k = 1/0;", "not a finite number")]
    [InlineData("parameter Real §k = sqrt(-1);", "not a finite number")]
    [InlineData("parameter Real §k = 2*x;", "only on parameters and constants")]
    [InlineData("parameter Real §k = time;", "cannot depend on time")]
    [InlineData("parameter Real §k = m, m = k;", "k → m → k")]
    [InlineData("parameter Real k = 1 §Real z = 1;", "Expected ';'")]
    [InlineData("parameter Real k = 1 §\"open;", "never closed")]
    [InlineData("parameter Real k = 0,§5;", "decimal point")]
    [InlineData("Real z§[3];", "Arrays")]
    [InlineData("Real§[3] z;", "Arrays")]
    [InlineData("parameter Real k = §{1, 2};", "Arrays")]
    [InlineData("§Modelica.Units.SI.Mass m;", "Declare variables as Real")]
    [InlineData("§flow Real i;", "Connectors")]
    [InlineData("§connector Pin end Pin;", "Connectors")]
    [InlineData("§extends Base;", "'extends' is not supported")]
    [InlineData("§import Modelica.Math.*;", "'import' is not supported")]
    [InlineData("§function f end f;", "Functions")]
    [InlineData("§discrete Real d;", "Events")]
    [InlineData("Real z; §z = 1;", "Put the word 'equation'")]
    [InlineData("§annotation(Icon(;", "lacks a bracket")]
    public void A_bad_declaration_is_named_at_its_place(string declaration, string cause) =>
        AssertRefused(ModelText.Of($"output Real x; {declaration}", "der(x) = 1;"), cause);

    [Theory]
    [InlineData("§", "Expected 'model' and its name, but found the end of the file")]
    [InlineData("§package P end P;", "'package' is not supported")]
    [InlineData("model §M end M;", "no state and no output")]
    [InlineData("model M output Real y = 1; end §N;", "begins as 'M' but ends as 'N'")]
    [InlineData("model M output Real y = 1;§", "or 'end'")]
    [InlineData("model M output Real y = 1; end M;\n§model N end N;", "second or nested")]
    public void A_bad_frame_is_named_at_its_place(string text, string cause) => AssertRefused(text, cause);

    [Fact]
    public void An_error_in_a_file_begins_with_its_path_line_and_column()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("m.mo", "model M\r\n  /* two\r\n lines */ Real x;\r\nend M;");

        Assert.StartsWith(
            $"{path}:3:16: 'x' has no equation",
            Assert.Throws<BadInputException>(() => ModelFile.Load(path)).Message
        );
    }

    private static void AssertRefused(string marked, string cause) =>
        Marked.AssertPointsAtMark(
            Assert.Throws<BadInputException>(() => ModelFile.Parse(Marked.Plain(marked))),
            marked,
            cause
        );
}
