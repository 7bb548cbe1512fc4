/// An exothermic stirred tank with a cooling jacket. Time is in hours.
/// The constants are published: Table 1 of Chu and Hahn, after Muske and Georgakis (2003).
module internal Estimable.Plants.Cstr

open Estimable.Engine.Modeling

// The paper's symbols keep their capitals.
// fsharplint:disable PrivateValuesNames InternalValuesNames

let define () : ModelDefinition =
    let model = ModelDraft "Cstr"
    let Tf = model.Parameter("Tf", 20.0, "degC", "Feed temperature")
    let cAf = model.Parameter("cAf", 2500.0, "mol/m3", "Feed concentration")
    let Cp = model.Parameter("Cp", 1600.0, "kJ/(m3.K)", "Heat capacity of the contents")
    let dH = model.Parameter("dH", 160.0, "kJ/mol", "Heat released by the reaction")
    let EoverR = model.Parameter("EoverR", 255.0, "K", "Activation temperature")
    let k = model.Parameter("k", 2.5, "1/h", "Pre-exponential factor")
    let Tcf = model.Parameter("Tcf", 10.0, "degC", "Coolant inlet temperature")
    let Cpc = model.Parameter("Cpc", 1200.0, "kJ/(m3.K)", "Heat capacity of the coolant")
    let h = model.Parameter("h", 1000.0, "W/(m2.K)", "Heat transfer coefficient")
    let cA0 = model.Parameter("cA0", 1000.0, "mol/m3", "Initial concentration")
    let T0 = model.Parameter("T0", 20.0, "degC", "Initial reactor temperature")
    let Tc0 = model.Parameter("Tc0", 20.0, "degC", "Initial jacket temperature")

    let V = model.Constant("V", 0.2, "m3", "Reactor volume")
    let Vc = model.Constant("Vc", 0.055, "m3", "Jacket volume")
    let A = model.Constant("A", 4.5, "m2", "Heat transfer area")

    let F = model.Input("F", 0.1, "m3/h", "Feed flow")
    let Fc = model.Input("Fc", 0.15, "m3/h", "Coolant flow")

    let cA = model.State("cA", cA0, "mol/m3", "Concentration")
    let T = model.State("T", T0, "degC", "Reactor temperature")
    let Tc = model.State("Tc", Tc0, "degC", "Jacket temperature")

    let kilojoulesPerWattHour = 3.6
    let rate = k * exp (-EoverR / (T + 273.15)) * cA
    let duty = kilojoulesPerWattHour * h * A * (T - Tc)

    // Equation (15), with the Cpc and (T - Tc) that its jacket balance lacks.
    model.Der(cA, F / V * (cAf - cA) - rate)
    model.Der(T, F / V * (Tf - T) + dH / Cp * rate - duty / (Cp * V))
    model.Der(Tc, Fc / Vc * (Tcf - Tc) + duty / (Cpc * Vc))
    model.Output("T", T)
    model.Build()
