/// A gas-phase polyethylene reactor: the balances of hydrogen, butene and catalyst sites. Time is in hours.
///
/// Published, by Sandink, McAuley and McLellan (2001): the equations, and the nominal g1, kd, kH, kp2, b and outputs.
/// Fitted to their screening results: kp1, S, Bw and CT. The other constants are assumed, and the feeds make the
/// start values a steady state.
module internal Estimable.Plants.GasPhase

open Estimable.Engine.Modeling

[<Literal>]
let private SecondsPerHour = 3600.0

// The paper's symbols keep their capitals.
// fsharplint:disable PrivateValuesNames InternalValuesNames

let define () : ModelDefinition =
    let model = ModelDraft "GasPhase"
    let acat = model.Parameter("acat", 0.548, "mol/kg", "Active sites in fresh catalyst", min = 0.0)
    let kH = model.Parameter("kH", 0.28, "L/(mol.s)", "Hydrogen consumption", min = 0.0)
    let kp2 = model.Parameter("kp2", 10.68, "L/(mol.s)", "Butene consumption", min = 0.0)
    let kd = model.Parameter("kd", 1e-4, "1/s", "Site deactivation", min = 0.0)
    let bm = model.Parameter("bm", 0.0, "kg/h", "Error in the measured bleed")
    let g1 = model.Parameter("g1", 0.363, "L/s", "Mismatch in the hydrogen balance")

    let kp1 = model.Constant("kp1", 94.34, "L/(mol.s)", "Ethylene consumption")
    let M1 = model.Constant("M1", 0.25, "mol/L", "Ethylene, held by its feed")
    let CT = model.Constant("CT", 0.021048, "kg/L", "Gas density, as the bleed is a mass flow")
    let S = model.Constant("S", 2170.3, "L/t", "Butene solubility in the polymer")
    let Bw = model.Constant("Bw", 73.581, "t", "Bed weight")
    let Vg = model.Constant("Vg", 5e5, "L", "Gas volume")
    let Vs = model.Constant("Vs", S * Bw, "L", "Gas volume that would hold the dissolved butene")
    let mw1 = model.Constant("mw1", 28.05e-6, "t/mol", "Molar mass of ethylene")
    let mw2 = model.Constant("mw2", 56.11e-6, "t/mol", "Molar mass of butene")

    let FH2 = model.Input("FH2", 1409.585, "mol/h", "Hydrogen feed")
    let FM2 = model.Input("FM2", 36779.29, "mol/h", "Butene feed")
    let Fcat = model.Input("Fcat", 11.34874, "kg/h", "Catalyst feed")
    let b = model.Input("b", 520.0, "kg/h", "Measured bleed")

    let H2 = model.State("H2", 0.040, "mol/L", "Hydrogen")
    let M2 = model.State("M2", 0.086, "mol/L", "Butene")
    let Y = model.State("Y", 9.154147, "mol", "Active sites in the bed")

    // Equation (4): the bed weight is held, so polymer leaves as fast as it is made.
    let production = SecondsPerHour * Y * (kp1 * M1 * mw1 + kp2 * M2 * mw2)
    let bleed = (b + bm) / CT

    // Equations (1) to (3).
    model.Der(H2, (FH2 - SecondsPerHour * (kH * Y + g1) * H2 - bleed * H2) / Vg)
    model.Der(M2, (FM2 - SecondsPerHour * kp2 * Y * M2 - bleed * M2 - S * M2 * production) / (Vg + Vs))
    model.Der(Y, Fcat * acat - Y * production / Bw - SecondsPerHour * kd * Y)

    model.Output("H2", H2)
    model.Output("PR", production, "t/h", "Production rate")
    model.Output("M2", M2)
    model.Build()
