/// The recycle cooler, as four mixed stages in counterflow, and the loop that sets its water's temperature.
/// All constants are assumed.
module internal Estimable.Plants.Copolymer.Cooler

open Estimable.Engine.Modeling

// At the base grade, in the direction of the gas.
let private gasStart = [| 346.793; 336.483; 328.436; 322.154 |]
let private waterStart = [| 319.62; 315.272; 311.878; 309.229 |]
let private supplyStart = 307.161

let private temperature (draft: ModelDraft) (name: string) (start: float) (description: string) =
    draft.State(name, Expr.Of start, "K", description, nominal = start)

/// The temperature of the water supply. The bed alone would run away, so a PI controller moves it, through a lag.
let waterSupply (draft: ModelDraft) (setPoint: Expr) (bed: Expr) : Expr =
    let gain = draft.Constant("KcT", Expr.Of 3.0, "K/K", "Gain of the temperature loop")
    let resetTime = draft.Constant("tauT", Expr.Of 1500.0, "s", "Reset time of the temperature loop")
    let lag = draft.Constant("tauW", Expr.Of 60.0, "s", "Lag of the water supply")
    let reset = temperature draft "resetT" supplyStart "Integral action of the temperature loop"
    let supply = temperature draft "TwIn" supplyStart "Cooling water supply"
    let action = gain * (setPoint - bed)
    draft.Der(reset, action / resetTime)
    draft.Der(supply, (reset + action - supply) / lag)
    draft.Output("TwIn", supply)
    supply

/// The temperature of the gas that leaves the cooler. `gasFlow` is the recycle's heat capacity flow, in kW/K.
let recycle (draft: ModelDraft) (gasFlow: Expr) (gasInlet: Expr) (waterInlet: Expr) : Expr =
    let stages = gasStart.Length
    let conductance = draft.Parameter("UA", Expr.Of 800.0, "kW/K", "Conductance of the cooler", min = 0.0)
    let waterFlow = draft.Constant("FCw", Expr.Of 1250.0, "kW/K", "Heat capacity flow of the water")
    let tubeCapacity = draft.Constant("Ctube", Expr.Of 24e3, "kJ/K", "Heat capacity of the tubes and their gas")
    let shellCapacity = draft.Constant("Cshell", Expr.Of 100e3, "kJ/K", "Heat capacity of the shell and its water")

    let side (prefix: string) (fluid: string) =
        Array.mapi (fun i start -> temperature draft $"{prefix}{i + 1}" start $"{fluid} leaving cooler stage {i + 1}")

    let gas = side "Tg" "Gas" gasStart
    let water = side "Tw" "Water" waterStart

    for i in 0 .. stages - 1 do
        let gasBefore = if i = 0 then gasInlet else gas[i - 1]
        let waterBefore = if i = stages - 1 then waterInlet else water[i + 1]
        let passed = conductance / float stages * (gas[i] - water[i])
        draft.Der(gas[i], (gasFlow * (gasBefore - gas[i]) - passed) / (tubeCapacity / float stages))
        draft.Der(water[i], (waterFlow * (waterBefore - water[i]) + passed) / (shellCapacity / float stages))

    draft.Output("TwOut", water[0], "K", "Cooling water return")
    draft.Output("Tmid", gas[stages / 2 - 1], "K", "Gas half way through the cooler")
    draft.Output("Trec", gas[stages - 1], "K", "Recycle gas")
    gas[stages - 1]
