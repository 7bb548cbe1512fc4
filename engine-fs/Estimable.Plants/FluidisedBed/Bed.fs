/// The mixed phase that holds the solids (Sirohi and Choi 1996, eqs. A1 to A7), shared by the plant and its model.
/// The temperature, pressure, gas velocity, catalyst feed and residence time are the paper's; the sizes are assumed.
module internal Estimable.Plants.FluidisedBed.Bed

open System
open Estimable.Engine.Modeling

/// A gas, with its concentration at the nominal conditions in mol/L, its consumption there in mol/h, and its heat
/// capacity in kJ/(mol.K).
type Species = { Symbol: string; Name: string; Usual: float; Uptake: float; HeatCapacity: float }

/// 35 atm at 80 °C with 40% ethylene. The butene is fitted to Table 3, and the hydrogen to an Mw of 100 kg/mol.
let species: Species[] =
    [|
        { Symbol = "C1"; Name = "ethylene"; Usual = 0.48312; Uptake = 6821.0; HeatCapacity = 0.048 }
        { Symbol = "C2"; Name = "butene"; Usual = 0.33239; Uptake = 154.7; HeatCapacity = 0.098 }
        { Symbol = "C3"; Name = "nitrogen"; Usual = 0.39119; Uptake = 0.0; HeatCapacity = 0.029 }
        { Symbol = "CH"; Name = "hydrogen"; Usual = 0.001093; Uptake = 4.0; HeatCapacity = 0.029 }
    |]

let private diameter, height, voidFraction = 0.8, 3.84, 0.55

/// The gas in the bed, in L.
let gasVolume: float = 1000.0 * voidFraction * height * Math.PI * diameter * diameter / 4.0

/// In L/h: eq. A1 renews the gas U0/H times an hour, with U0 = 0.5 m/s.
let gasFlow: float = gasVolume * 3600.0 * 0.5 / height

/// In kg and in hours.
let usualWeight: float = 800.0
let usualResidence: float = 4.0

/// What must be fed of a gas, in mol/h, to hold the nominal conditions.
let usualDemand (gas: Species) : float = gas.Uptake + gasVolume * gas.Usual / usualResidence

/// The feed's concentration that supplies it.
let usualFeed (gas: Species) : float = gas.Usual + usualDemand gas / gasFlow

/// In °C: what holds the stirred bed at 80 °C.
let usualFeedTemperature: float = 65.97

/// Concentrations in the order of `species`, the temperature in °C and the bed's weight.
type States = { Gas: Expr[]; Temperature: Expr; Weight: Expr }

/// What flows through the mixed phase.
type Throughput =
    {
        Gas: Expr[]
        Temperature: Expr
        /// The shares of the gas flow that come to the phase's composition and to its temperature.
        MassContact: Expr
        HeatContact: Expr
        /// The share of the bed's gas that is in this phase.
        Holdup: Expr
        /// The product's withdrawal, given the rate of polymerisation, both in kg/h.
        Withdrawal: Expr -> Expr
    }

let declareStates (draft: ModelDraft) : States =
    let concentration (gas: Species) =
        draft.State(
            gas.Symbol,
            Expr.Of gas.Usual,
            "mol/L",
            $"Concentration of {gas.Name}",
            min = 0.0,
            nominal = gas.Usual
        )

    {
        Gas = Array.map concentration species
        Temperature = draft.State("T", Expr.Of 80.0, "degC", "Temperature of the bed", nominal = 80.0)
        Weight = draft.State("W", Expr.Of usualWeight, "kg", "Weight of the bed", min = 0.0, nominal = usualWeight)
    }

/// Eq. A7 with a slowly changing heat capacity, which here counts all four gases.
let private warming
    (draft: ModelDraft)
    (bed: States)
    (through: Throughput)
    (turnover: Polymer.Turnover)
    (washout: Expr)
    =
    let coefficient =
        draft.Parameter("hw", Expr.Of 200.0, "W/(m2.K)", "Heat transfer at the wall (assumed)", min = 0.0)
    let wall = draft.Constant("Tw", Expr.Of 50.0, "degC", "Temperature of the wall (assumed)")
    let perLitre =
        Array.map2 (fun (gas: Species) (c: Expr) -> gas.HeatCapacity * c) species bed.Gas
        |> Array.reduce (+)

    // kJ/K and kJ/h. The polymer holds 2.2 kJ/(kg.K), the reference is 25 °C, and the heats are 101 and 87 kJ/mol.
    let capacity = 2.2 * bed.Weight + gasVolume * through.Holdup * perLitre
    let released = 101.0 * turnover.Ethylene + 87.0 * turnover.Butene
    let toGas = gasFlow * through.HeatContact * perLitre * (bed.Temperature - through.Temperature)
    let toWall = 3.6 * Math.PI * diameter * height * coefficient * (bed.Temperature - wall)
    (released - toGas - toWall) / capacity - washout * (bed.Temperature - 25.0)

/// Gives the states their rates, and declares the polymer.
let balance (draft: ModelDraft) (bed: States) (through: Throughput) : unit =
    let surroundings: Polymer.Surroundings =
        {
            Ethylene = bed.Gas[0]
            Butene = bed.Gas[1]
            Hydrogen = bed.Gas[3]
            Kelvin = bed.Temperature + 273.15
        }

    let turnover, washout = Polymer.declare draft surroundings (fun made -> through.Withdrawal made / bed.Weight)

    [| turnover.Ethylene; turnover.Butene; Expr.Zero; turnover.Hydrogen |]
    |> Array.iteri (fun i uptake ->
        let supplied = gasFlow * through.MassContact * (through.Gas[i] - bed.Gas[i])
        draft.Der(bed.Gas[i], (supplied - uptake) / (gasVolume * through.Holdup) - washout * bed.Gas[i]))

    draft.Der(bed.Temperature, warming draft bed through turnover washout)
    draft.Der(bed.Weight, turnover.Polymer - washout * bed.Weight)
    draft.Output("Q", washout * bed.Weight, "kg/h", "Production rate")
    draft.Output("T", bed.Temperature)
    draft.Output("W", bed.Weight)

/// Declares what is measured of the gas that leaves the bed, and returns its pressure.
let analyse (draft: ModelDraft) (bed: States) (outlet: Expr[]) : Expr =
    let total = Array.reduce (+) outlet
    let pressure = 0.082057 * total * (bed.Temperature + 273.15)
    draft.Output("P", pressure, "atm", "Pressure")
    draft.Output("ethylene", 100.0 * outlet[0] / total, "mol%", "Ethylene at the outlet")
    draft.Output("butene", 100.0 * outlet[1] / total, "mol%", "Butene at the outlet")
    pressure
