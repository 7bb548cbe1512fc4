using static System.Math;
using static Estimable.Tests.Sbml.SbmlText;

namespace Estimable.Tests.Sbml;

/// <summary>Each expected value is the closed form of the model's equations.</summary>
public class SbmlDynamicsTests
{
    private const double Close = 1e-7;

    [Fact]
    public void A_reaction_moves_amount_between_compartments_of_different_size()
    {
        var model = Load(
            Document(
                ListOf("Compartments", "<compartment id='cell' size='2'/><compartment id='nucleus' size='0.5'/>")
                    + ListOf("Species", Species("A", "initialAmount='6'"), "<species id='B' compartment='nucleus'/>")
                    + Parameters("k=0.8")
                    + ListOf(
                        "Reactions",
                        Reaction("import", "A", "<speciesReference species='B' stoichiometry='3'/>", "(times k A)")
                    )
            )
        );

        var (at1, atLarger) = (model.At(1), model.At(1, ("cell", 4)));

        Assert.Equal(3 * Exp(-0.4), at1["A"], Close);
        Assert.Equal(3 * 6 * (1 - Exp(-0.4)) / 0.5, at1["B"], Close);
        Assert.Equal(1.5 * Exp(-0.2), atLarger["A"], Close);
    }

    [Fact]
    public void A_species_with_only_substance_units_is_an_amount()
    {
        var model = Load(
            Document(
                ListOf("Compartments", "<compartment id='cell' size='2'/>")
                    + ListOf("Species", Species("A", "initialConcentration='3' hasOnlySubstanceUnits='true'"))
                    + ListOf("Reactions", Reaction("decay", "A", null, "(times 0.8 A)"))
            )
        );

        Assert.Equal(6 * Exp(-0.8), model.At(1)["A"], Close);
    }

    [Theory]
    [InlineData(2, "Parameters", "parameter")]
    [InlineData(3, "LocalParameters", "localParameter")]
    public void A_local_parameter_hides_the_global_one_in_its_own_law_only(int level, string list, string entry)
    {
        var model = Load(
            Document(
                Cell
                    + ListOf(
                        "Species",
                        Species("A", "initialConcentration='1'"),
                        Species("B", "initialConcentration='1'")
                    )
                    + Parameters("k=1", "twice")
                    + ListOf("Rules", Assign("twice", "(times 2 k)"))
                    + ListOf(
                        "Reactions",
                        Reaction(
                            "first",
                            "A",
                            null,
                            "(times k twice A)",
                            ListOf(list, $"<{entry} id='k' value='0.1'/>")
                        ),
                        Reaction("second", "B", null, "(times k B)")
                    ),
                level
            )
        );

        Assert.Equal(["k", "first.k"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(Exp(-0.2), model.At(1)["A"], Close);
        Assert.Equal(Exp(-1), model.At(1)["B"], Close);
    }

    [Fact]
    public void Reactions_leave_boundary_species_alone_and_honour_conversion_factors()
    {
        var model = Load(
            Document(
                Cell
                    + ListOf(
                        "Species",
                        Species("S", "initialConcentration='2' boundaryCondition='true'"),
                        Species("P", "initialAmount='0'")
                    )
                    + Parameters("factor=10")
                    + ListOf("Reactions", Reaction("make", "S", "P", "(times 0.5 S)")),
                model: "conversionFactor='factor'"
            )
        );

        Assert.Equal("P", Assert.Single(model.States).Name);
        Assert.Equal(30, model.At(3)["P"], Close);
    }

    [Fact]
    public void Rules_functions_and_initial_assignments_may_come_in_any_order()
    {
        var model = Load(
            Document(
                ListOf(
                    "FunctionDefinitions",
                    Function("outer", "k x", "(@inner x k)"),
                    Function("inner", "k x", "(divide k x)")
                )
                    + Parameters("y", "x", "half", "rate", "base=3")
                    + ListOf("InitialAssignments", Initial("x", "(plus rate time)"), Initial("half", "(divide base 2)"))
                    + ListOf(
                        "Rules",
                        Assign("y", "(@outer 2 x)"),
                        Rate("x", "rate"),
                        Assign("rate", "(plus half time)")
                    )
            )
        );

        Assert.Equal((1.5 + 3 + 2) / 2, model.At(2)["y"], Close);
        Assert.Equal(4 + 8 + 2, model.At(2, ("base", 8))["x"], Close);
        Assert.Equal(1 + 2 + 2, model.At(2, ("base", 8), ("half", 1))["x"], Close);
    }

    [Fact]
    public void A_parameter_that_starts_from_a_species_follows_that_start_and_then_stays()
    {
        var model = Load(
            Document(
                Cell
                    + ListOf("Species", Species("A", "initialConcentration='2'"))
                    + Parameters("first", "left")
                    + ListOf("InitialAssignments", Initial("first", "A"))
                    + ListOf("Rules", Assign("left", "(divide A first)"))
                    + ListOf("Reactions", Reaction("decay", "A", null, "A"))
            )
        );

        Assert.Equal(Exp(-1), model.At(1, ("A", 7))["left"], Close);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_growing_compartment_dilutes_its_species(bool byRate)
    {
        var model = Load(
            Document(
                ListOf("Compartments", "<compartment id='cell' size='2'/>")
                    + ListOf(
                        "Species",
                        Species("A", "initialConcentration='3'"),
                        Species("inert", "initialAmount='5' boundaryCondition='true'")
                    )
                    + ListOf("Rules", byRate ? Rate("cell", "0.5") : Assign("cell", "(plus 2 (times 0.5 time))"))
                    + ListOf("Reactions", Reaction("decay", "A", null, "(times 0.3 A cell)"))
            )
        );

        var at4 = model.At(4);

        Assert.Equal(6 * Exp(-1.2) / 4, at4["A"], Close);
        Assert.Equal(5.0 / 4, at4["inert"], Close);
    }

    [Theory]
    [InlineData("(piece 2 (leq time stop)) (otherwise 1)")]
    [InlineData("(piece 2 (leq time stop)) (piece 1 (gt time stop))")]
    [InlineData("(piece 2 (leq time stop)) (piece 1 (geq time stop))")]
    [InlineData("(piece 2 (lt time stop)) (piece 1 (gt time stop))")]
    public void A_piecewise_rate_switches_at_its_time(string pieces)
    {
        var model = Load(Document(Parameters("x=0", "stop=1.5") + ListOf("Rules", Rate("x", $"(piecewise {pieces})"))));

        Assert.Equal(3 + 8.5, model.At(10)["x"], Close);
    }

    [Fact]
    public void A_stoichiometry_may_be_a_formula_and_a_reaction_stands_for_its_rate()
    {
        var species = Cell + ListOf("Species", Species("P", "initialAmount='0'")) + Parameters("flux");
        var byMath =
            $"<speciesReference species='P'><stoichiometryMath>{Math("time")}</stoichiometryMath></speciesReference>";
        var level2 = Load(
            Document(
                species
                    + ListOf("Rules", Assign("flux", "make"))
                    + ListOf("Reactions", Reaction("make", null, byMath, "3")),
                level: 2
            )
        );
        var level3 = Load(
            Document(
                species
                    + ListOf("Rules", Assign("n", "time"))
                    + ListOf("Reactions", Reaction("make", null, "<speciesReference id='n' species='P'/>", "3"))
            )
        );

        Assert.Equal(6, level2.At(2)["P"], Close);
        Assert.Equal(3, level2.At(2)["flux"], Close);
        Assert.Equal(6, level3.At(2)["P"], Close);
    }

    [Fact]
    public void Declared_units_and_names_label_the_variables()
    {
        static string Unit(string id, string parts) =>
            $"<unitDefinition id='{id}'>{ListOf("Units", parts)}</unitDefinition>";
        var model = Load(
            Document(
                ListOf(
                    "UnitDefinitions",
                    Unit("n", "<unit kind='mole' scale='-9'/>"),
                    Unit("f", "<unit kind='second' multiplier='60' exponent='-1'/>")
                )
                    + ListOf("Compartments", "<compartment id='cell' size='1' units='litre'/>")
                    + ListOf("Species", Species("A", "name='Alanine' initialConcentration='1' substanceUnits='n'"))
                    + ListOf("Parameters", "<parameter id='k' value='1' units='f'/>")
                    + ListOf("Reactions", Reaction("decay", "A", null, "(times k A)"))
            )
        );

        Assert.Equal(("nmol/L", "Alanine"), (model.Outputs[0].Unit, model.Outputs[0].Description));
        Assert.Equal("1/min", model.Parameters[0].Unit);
    }
}
