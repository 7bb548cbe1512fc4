/// The estimator's 15-state model of the fluidised bed: one mixed phase and a single pass of gas
/// (Sirohi and Choi 1996, Appendix A). Its inputs are the feed that the plant's controllers produce.
module internal Estimable.Plants.FluidisedBed.StirredBed

open Estimable.Engine.Modeling
open Estimable.Plants

let define () : ModelDefinition =
    let draft = ModelDraft "StirredBed"
    let bed = Bed.declareStates draft
    let heldWeight = draft.Input("Wset", Expr.Of Bed.usualWeight, "kg", "Set point of the bed's weight", min = 0.0)
    let levelTime = draft.Constant("tauW", Expr.Of 0.25, "h", "Time in which the weight returns to it (assumed)")

    let feed (gas: Bed.Species) =
        draft.Input(
            $"{gas.Symbol}f",
            Expr.Of(Bed.usualFeed gas),
            "mol/L",
            $"Feed concentration of {gas.Name}",
            min = 0.0
        )

    let through: Bed.Throughput =
        {
            Gas = Array.map feed Bed.species
            Temperature = draft.Input("Tf", Expr.Of Bed.usualFeedTemperature, "degC", "Feed temperature")
            MassContact = Expr.Of 1.0
            HeatContact = Expr.Of 1.0
            Holdup = Expr.Of 1.0
            // Under a logged withdrawal the weight would run away, so the model holds it as the plant does.
            Withdrawal = fun made -> made + (bed.Weight - heldWeight) / levelTime
        }

    Bed.balance draft bed through
    Bed.analyse draft bed bed.Gas |> ignore
    draft.Build()
