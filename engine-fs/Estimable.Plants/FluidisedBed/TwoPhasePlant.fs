/// The plant of Sirohi and Choi (1996): a mixed emulsion phase that holds the solids, bubbles that rise through it in
/// plug flow, a recycle, and six PI loops. The paper gives its structure only, so every constant here is assumed.
module internal Estimable.Plants.FluidisedBed.TwoPhasePlant

open Estimable.Engine.Modeling
open Estimable.Plants

/// The recycle, with the bubbles' own gas, in L; the bleed in L/h.
let private loopVolume, usualBleed = 4000.0, 300.0

/// The action of a PI controller. Its integral is a state, and its reset time is in hours.
let private control (draft: ModelDraft) (name: string) (gain: float) (resetTime: float) (error: Expr) : Expr =
    let integral = draft.State($"reset{name}", Expr.Zero, description = $"Integral action on {name}", nominal = 1.0)
    draft.Der(integral, gain / resetTime * error)
    gain * error + integral

/// A valve with an equal-percentage trim, so that no flow is ever negative.
let private valve (usual: float) (action: Expr) : Expr = usual * exp action

/// Gas that rises in bubbles approaches the emulsion's state exponentially with height; the rest flows through it.
let private contact (draft: ModelDraft) (bubbling: Expr) (name: string) (units: float) (what: string) : Expr =
    1.0
    - bubbling
      * exp -(draft.Constant(name, Expr.Of units, description = $"Transfer units for {what}, bubbles to emulsion"))

/// The fresh feed of each gas, in mol/h. All but the nitrogen hold their concentration at the outlet.
let private makeUp (draft: ModelDraft) (outlet: Expr[]) : Expr[] =
    let usual (gas: Bed.Species) = Bed.usualDemand gas + usualBleed * gas.Usual

    let controlled (i: int) (gain: float) (resetTime: float) =
        let gas = Bed.species[i]
        let target = draft.Input($"{gas.Symbol}set", Expr.Of gas.Usual, "mol/L", $"Set point of {gas.Name}", min = 0.0)
        let upset =
            draft.Input($"{gas.Symbol}upset", Expr.Zero, description = $"Relative error in the {gas.Name} make-up")
        (1.0 + upset)
        * valve (usual gas) (control draft gas.Symbol gain resetTime ((target - outlet[i]) / gas.Usual))

    [|
        controlled 0 10.0 0.15
        controlled 1 20.0 1.0
        Expr.Of(usual Bed.species[2])
        controlled 3 8.0 0.5
    |]

let define () : ModelDefinition =
    let draft = ModelDraft "FluidisedBed"
    let bed = Bed.declareStates draft
    let setPoint (name: string) (value: float) (unit: string) =
        draft.Input($"{name}set", Expr.Of value, unit, $"Set point of {name}")
    let bubbling = draft.Constant("bubbling", Expr.Of 0.8, description = "Share of the gas that rises in bubbles")
    let massContact = contact draft bubbling "massUnits" 1.5 "mass"

    let recycled (gas: Bed.Species) =
        let description = $"Feed concentration of {gas.Name}"
        draft.State($"{gas.Symbol}f", Expr.Of(Bed.usualFeed gas), "mol/L", description, min = 0.0, nominal = gas.Usual)

    let feed = Array.map recycled Bed.species
    let outlet = Array.map2 (fun (inlet: Expr) emulsion -> inlet + massContact * (emulsion - inlet)) feed bed.Gas
    let pressure = Bed.analyse draft bed outlet
    let bleed = valve usualBleed (control draft "P" 25.0 4.0 (pressure / setPoint "P" 35.0 "atm" - 1.0))
    let feedTemperature =
        Bed.usualFeedTemperature + control draft "T" 4.0 0.1 (setPoint "T" 80.0 "degC" - bed.Temperature)
    let overweight = bed.Weight / setPoint "W" Bed.usualWeight "kg" - 1.0
    let withdrawal = valve (Bed.usualWeight / Bed.usualResidence) (control draft "W" 40.0 0.4 overweight)

    makeUp draft outlet
    |> Array.iteri (fun i fresh ->
        draft.Der(feed[i], (Bed.gasFlow * (outlet[i] - feed[i]) + fresh - bleed * feed[i]) / loopVolume)
        draft.Output($"{Bed.species[i].Symbol}f", feed[i]))

    let through: Bed.Throughput =
        {
            Gas = feed
            Temperature = feedTemperature
            MassContact = massContact
            HeatContact = contact draft bubbling "heatUnits" 3.0 "heat"
            Holdup =
                draft.Constant("holdup", Expr.Of 0.7, description = "Share of the bed's gas that is in the emulsion")
            Withdrawal = fun _ -> withdrawal
        }

    Bed.balance draft bed through
    draft.Output("Tf", feedTemperature, "degC", "Feed temperature")
    draft.Build()
