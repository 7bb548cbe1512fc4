using static Estimable.Tests.Sbml.SbmlText;

namespace Estimable.Tests.Sbml;

public class SbmlMathTests
{
    [Theory]
    [InlineData("(plus)", 0)]
    [InlineData("(times)", 1)]
    [InlineData("(plus 1 2 3)", 6)]
    [InlineData("(minus (minus 5 2))", -3)]
    [InlineData("(divide (power 2 5) 4)", 8)]
    [InlineData("(root 16)", 4)]
    [InlineData("(root (degree 4) 16)", 2)]
    [InlineData("(root (degree 3) -27)", -3)]
    [InlineData("(log 1000)", 3)]
    [InlineData("(log (logbase 2) 32)", 5)]
    [InlineData("(ln (exp 3))", 3)]
    [InlineData("(max 1 (abs -7) (min 9 4))", 7)]
    [InlineData("(lt 1 2 3)", 1)]
    [InlineData("(lt 1 3 2)", 0)]
    [InlineData("(and (geq 2 2) (leq 2 2) (neq 1 2) (eq 2 2 2) (not (gt 2 2)))", 1)]
    [InlineData("(or (gt 1 2) (implies (lt 1 2) (lt 2 1)))", 0)]
    [InlineData("(xor (lt 1 2) (lt 1 2) (lt 1 2))", 1)]
    [InlineData("(xor (lt 1 2) (lt 1 2))", 0)]
    [InlineData("(piecewise (piece 1 (lt 2 1)) (piece 2 (lt 1 2)) (piece 3 (lt 1 2)) (otherwise 4))", 2)]
    [InlineData("(piecewise (piece 1 (lt 2 1)) (otherwise 4))", 4)]
    [InlineData("(piecewise (piece 5 (lt 1 2)))", 5)]
    [InlineData("(times (sec 0.3) (cos 0.3) (csc 0.4) (sin 0.4) (cot 0.5) (tan 0.5))", 1)]
    [InlineData("(times (sech 0.3) (cosh 0.3) (csch 0.4) (sinh 0.4) (coth 0.5) (tanh 0.5))", 1)]
    public void An_operator_has_its_value(string formula, double expected) =>
        Assert.Equal(expected, ValueOf(Content(formula)), 1e-12);

    [Fact]
    public void Each_inverse_undoes_its_function()
    {
        string[] functions = ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "sech", "csch", "coth"];
        Assert.All(functions, name => Assert.Equal(0.7, ValueOf(Content($"(arc{name} ({name} 0.7))")), 1e-12));
        Assert.Equal(-30, ValueOf(Content("(arcsinh (sinh -30))")), 1e-12);
    }

    [Theory]
    [InlineData("<cn type='integer'> -4 </cn>", -4)]
    [InlineData("<cn type='e-notation'> 1.25 <sep/> -7 </cn>", 1.25e-7)]
    [InlineData("<cn type='rational'> 1 <sep/> 8 </cn>", 0.125)]
    [InlineData("<pi/>", System.Math.PI)]
    [InlineData("<exponentiale/>", System.Math.E)]
    [InlineData("<apply><lt/><cn>1e300</cn><infinity/></apply>", 1)]
    [InlineData("<semantics><true/><annotation>yes</annotation></semantics>", 1)]
    [InlineData("<csymbol definitionURL='http://www.sbml.org/sbml/symbols/avogadro'>N</csymbol>", 6.02214179e23)]
    public void A_literal_has_its_value(string content, double expected) => Assert.Equal(expected, ValueOf(content));

    private static double ValueOf(string content)
    {
        var assignment = $"<initialAssignment symbol='p'>{Markup(content)}</initialAssignment>";
        return Load(Document(Parameters("p") + ListOf("InitialAssignments", assignment))).Parameters[0].Value!.Value;
    }
}
