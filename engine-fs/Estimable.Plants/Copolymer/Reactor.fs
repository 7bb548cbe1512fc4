/// A gas-phase ethylene-butene reactor with 41 states, 17 measurements and 5 inputs: the size and kind of the one in
/// Lima, Rajamani, Soderstrom and Rawlings (2013), who give no equations. All constants are assumed. Time is in
/// seconds, and the start values are the steady state of the base grade.
module internal Estimable.Plants.Copolymer.Reactor

open Estimable.Engine.Modeling
open Estimable.Plants
open Estimable.Plants.Copolymer.Sites

/// In kJ/(mol.K), which is also kPa.m3/(mol.K).
let private gasConstant = 8.314462e-3

// In kg/mol.
let private ethyleneMass = 0.02805
let private buteneMass = 0.05611

let private secondsPerHour = 3600.0

let private state (draft: ModelDraft) (name: string) (start: float) (unit: string) (description: string) =
    draft.State(name, Expr.Of start, unit, description, nominal = start)

let private parameter (draft: ModelDraft) (name: string) (value: float) (unit: string) (description: string) =
    draft.Parameter(name, Expr.Of value, unit, description, min = 0.0)

let private input (draft: ModelDraft) (name: string) (value: float) (unit: string) (description: string) =
    draft.Input(name, Expr.Of value, unit, description, min = 0.0)

/// The gas in the reactor and its recycle, well mixed. A PI controller holds the pressure with the ethylene feed.
type private Gas(draft: ModelDraft, temperature: Expr) =
    let buteneFeed = input draft "FM2" 5.4 "mol/s" "Butene feed"
    let hydrogenFeed = input draft "FH2" 0.55 "mol/s" "Hydrogen feed"
    let inertFeed = input draft "FN2" 3.5 "mol/s" "Nitrogen feed"
    let volume = draft.Constant("Vg", Expr.Of 500.0, "m3", "Gas volume")
    let setPoint = draft.Constant("Pset", Expr.Of 2000.0, "kPa", "Pressure set point")
    let gain = draft.Constant("KcP", Expr.Of 0.5, "mol/(s.kPa)", "Gain of the pressure loop")
    let resetTime = draft.Constant("tauP", Expr.Of 1800.0, "s", "Reset time of the pressure loop")
    let bleed = parameter draft "bleed" 0.012 "m3/s" "Bleed from the recycle"
    let impurityShare = parameter draft "xIm" 1e-6 "mol/mol" "Impurity in the ethylene feed"

    let ethylene = state draft "M1" 254.187 "mol/m3" "Ethylene"
    let butene = state draft "M2" 82.1791 "mol/m3" "Butene"
    let hydrogen = state draft "H2" 40.1466 "mol/m3" "Hydrogen"
    let inert = state draft "N2" 291.667 "mol/m3" "Nitrogen"
    let impurity = state draft "Im" 0.00896551 "mol/m3" "Impurity"
    let reset = state draft "resetP" 149.125 "mol/s" "Integral action of the pressure loop"

    let total = ethylene + butene + hydrogen + inert
    let pressure = total * gasConstant * temperature
    let action = gain * (setPoint - pressure)
    let ethyleneFeed = reset + action

    member _.Ethylene: Expr = ethylene
    member _.Butene: Expr = butene
    member _.Hydrogen: Expr = hydrogen
    member _.Impurity: Expr = impurity

    /// In mol/s.
    member _.Feed: Expr = ethyleneFeed + buteneFeed + hydrogenFeed + inertFeed

    /// In mol.
    member _.Amount: Expr = total * volume

    /// In kJ/(mol.K).
    member _.HeatCapacity: Expr = (0.050 * ethylene + 0.100 * butene + 0.029 * (hydrogen + inert)) / total

    member _.Balance(uptakes: Uptake list) : unit =
        let balance (concentration: Expr) (feed: Expr) (taken: Uptake -> Expr) =
            draft.Der(concentration, (feed - List.sumBy taken uptakes - bleed * concentration) / volume)

        balance ethylene ethyleneFeed _.OfEthylene
        balance butene buteneFeed _.OfButene
        balance hydrogen hydrogenFeed _.OfHydrogen
        balance inert inertFeed (fun _ -> Expr.Zero)
        balance impurity (impurityShare * ethyleneFeed) _.OfImpurity
        draft.Der(reset, action / resetTime)

        draft.Output("P", pressure, "kPa", "Pressure")
        draft.Output("yM1", ethylene / total, "mol/mol", "Ethylene in the gas")
        draft.Output("yM2", butene / total, "mol/mol", "Butene in the gas")
        draft.Output("yH2", hydrogen / total, "mol/mol", "Hydrogen in the gas")
        draft.Output("yN2", inert / total, "mol/mol", "Nitrogen in the gas")
        draft.Output("FM1", ethyleneFeed, "mol/s", "Ethylene feed")

/// The energy balances of the bed and the vessel's wall. `bed` is in kg and `production` in kg/s.
let private heatBalance (draft: ModelDraft) (temperature: Expr) (gas: Gas) (bed: Expr) (production: Expr) =
    let setPoint = input draft "Tset" 360.0 "K" "Bed temperature set point"
    let heatOfReaction = parameter draft "dH" 3740.0 "kJ/kg" "Heat of polymerisation"
    let toWall = parameter draft "UAwall" 60.0 "kW/K" "Conductance from the bed to the wall"
    let toAir = parameter draft "UAair" 3.0 "kW/K" "Conductance from the wall to the air"
    let recycleFlow = draft.Constant("Frec", Expr.Of 9000.0, "mol/s", "Recycle flow")
    let polymerCapacity = draft.Constant("cp", Expr.Of 2.3, "kJ/(kg.K)", "Heat capacity of the polymer")
    let wallCapacity = draft.Constant("Cwall", Expr.Of 50e3, "kJ/K", "Heat capacity of the wall")
    let ambient = draft.Constant("Tair", Expr.Of 293.0, "K", "Temperature of the air and the feeds")
    let wall = state draft "Twall" 356.81 "K" "Wall temperature"

    let gasFlow = recycleFlow * gas.HeatCapacity
    let recycle = Cooler.recycle draft gasFlow temperature (Cooler.waterSupply draft setPoint temperature)
    let intoWall = toWall * (temperature - wall)
    let intoGas = gasFlow * (temperature - recycle) + gas.Feed * gas.HeatCapacity * (temperature - ambient)
    let capacity = bed * polymerCapacity + gas.Amount * gas.HeatCapacity
    draft.Der(temperature, (heatOfReaction * production - intoGas - intoWall) / capacity)
    draft.Der(wall, (intoWall - toAir * (wall - ambient)) / wallCapacity)
    draft.Output("T", temperature)
    draft.Output("Twall", wall)

/// Melt index and density of the polymer in the bed, by power laws in its molecular weight and its butene.
let private quality (draft: ModelDraft) (sites: Site list) (bed: Expr) =
    let sum (amount: Site -> Expr) = List.sumBy amount sites
    let units = sum _.BoundEthylene + sum _.BoundButene
    let weightAverage = bed / units * sum _.Moment(2) / sum _.Moment(1)
    let butenePercent = 100.0 * sum _.BoundButene / units
    draft.Output("MI", (weightAverage / 111.5) ** -3.47, "g/10min", "Melt index")
    draft.Output("density", 966.0 - 23.9 * butenePercent ** 0.514, "kg/m3", "Density")

/// The part of the bed that is discharged per second, under proportional control of its weight.
let private turnoverOf (draft: ModelDraft) (bed: Expr) =
    let closedBelow = draft.Constant("Bmin", Expr.Of 63e3, "kg", "Bed weight at which the discharge closes")
    let responseTime = draft.Constant("tauB", Expr.Of 1800.0, "s", "Response time of the bed weight")
    (bed - closedBelow) / (responseTime * bed)

let define () : ModelDefinition =
    let draft = ModelDraft "Copolymer"
    let catalystFeed = input draft "Fcat" 8.5 "kg/h" "Catalyst feed" / secondsPerHour
    let temperature = state draft "T" 360.0 "K" "Bed temperature"
    let catalyst = state draft "cat" 38.4843 "kg" "Catalyst in the bed"
    let gas = Gas(draft, temperature)
    let sites = [ Site(draft, first); Site(draft, second) ]
    let bed = sites |> List.sumBy (fun site -> ethyleneMass * site.BoundEthylene + buteneMass * site.BoundButene)
    let turnover = turnoverOf draft bed
    let arrhenius (energy: Expr) = exp (energy / gasConstant * (1.0 / 360.0 - 1.0 / temperature))

    let surroundings =
        {
            Ethylene = gas.Ethylene
            Butene = gas.Butene
            Hydrogen = gas.Hydrogen
            Impurity = gas.Impurity
            Propagation = arrhenius (parameter draft "Ep" 37.7 "kJ/mol" "Activation energy of propagation")
            Transfer = arrhenius (parameter draft "Ef" 45.0 "kJ/mol" "Activation energy of chain transfer")
            CatalystFeed = catalystFeed
            Turnover = turnover
        }

    let uptakes = sites |> List.map _.Balance(surroundings)
    let production =
        uptakes |> List.sumBy (fun taken -> ethyleneMass * taken.OfEthylene + buteneMass * taken.OfButene)
    draft.Der(catalyst, catalystFeed - turnover * catalyst)
    heatBalance draft temperature gas bed production
    gas.Balance uptakes
    draft.Output("PR", production * secondsPerHour / 1000.0, "t/h", "Production rate")
    draft.Output("Bw", bed / 1000.0, "t", "Bed weight")
    draft.Output("ash", 1e6 * catalyst / bed, "ppm", "Catalyst residue in the polymer")
    quality draft sites bed
    draft.Build()
