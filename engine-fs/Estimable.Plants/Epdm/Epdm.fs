/// An isothermal solution reactor for ethylene-propylene-diene rubber, with 29 states. Time is in hours.
///
/// Published, by Li, Henson and Kurtz (2004) after Cozewith (1988): the scheme and the scaled rate constants.
/// Fitted to their Table III: each constant's scale factor, the feeds and the residence time.
module internal Estimable.Plants.Epdm

open Estimable.Engine.Modeling
open Estimable.Plants.Terpolymerisation

/// Table I. `k` gives the rate constant of a name.
let private scheme (k: string -> Expr) : Reaction list =
    [
        Activation(k "ka")

        Deactivation(None, k "kx")
        Deactivation(Some Propylene, k "kx2")
        Deactivation(Some Diene, k "kx3")

        Initiation(Ethylene, k "ki1")
        Initiation(Propylene, k "ki2")

        Propagation(Ethylene, Ethylene, k "k11")
        Propagation(Ethylene, Propylene, k "k12")
        Propagation(Ethylene, Diene, k "k13")
        Propagation(Propylene, Ethylene, k "k21")
        Propagation(Propylene, Propylene, k "k22")
        Propagation(Diene, Ethylene, k "k31")

        Termination(None, k "kt")
        Termination(Some Propylene, k "kt2")
        Termination(Some Diene, k "kt3")

        Transfer(Cocatalyst, NewChain Ethylene, k "ktr")
        Transfer(Hydrogen, VacantSite, k "ktr1")
        Transfer(Free Propylene, NewChain Propylene, k "ktrM2")
    ]

/// The name, the value in Table II, the scale factor and the description.
let private rateConstants =
    [
        "ka", 0.3663, 498.6, "Catalyst activation"
        "kx", 0.0, 1.0, "Spontaneous catalyst deactivation"
        "kx2", 0.0, 1.0, "Deactivation by propylene"
        "kx3", 0.989, 1.275e5, "Deactivation by diene"
        "ki1", 1.8315, 7022.0, "Initiation with ethylene"
        "ki2", 1.8315, 7665.0, "Initiation with propylene"
        "k11", 0.4212, 3.818e6, "Ethylene end + ethylene"
        "k12", 0.6886, 5.004e5, "Ethylene end + propylene"
        "k13", 0.4139, 3.955e6, "Ethylene end + diene"
        "k21", 0.641, 4.163e6, "Propylene end + ethylene"
        "k22", 3.0037, 5.022e4, "Propylene end + propylene"
        "k31", 1.2418, 1.841e6, "Diene end + ethylene"
        "kt", 0.5604, 5.526, "Spontaneous termination"
        "kt2", 0.7839, 7.663, "Termination with propylene"
        "kt3", 0.0, 1.0, "Termination with diene"
        "ktr", 0.0, 1.0, "Transfer to cocatalyst"
        "ktr1", 1.7582, 5.133e4, "Transfer to hydrogen"
        "ktrM2", 1.0, 8.308, "Transfer to propylene"
    ]

let private molarMasses = [ Ethylene, 28.05; Propylene, 42.08; Diene, 120.19 ]

let private feeds =
    [
        Free Ethylene, 0.8
        Free Propylene, 0.3646
        Free Diene, 0.006767
        Catalyst, 3.514e-5
        Cocatalyst, 0.001
        Hydrogen, 0.0002
    ]

/// The steady state at the nominal feeds, in mol/L.
let private startValues =
    let byMonomer species values = List.zip (List.map species monomers) values
    let liveUnits last = byMonomer (fun unit -> LiveUnits(last, unit))
    let pairs =
        [
            for i in monomers do
                for j in monomers do
                    if i <= j then
                        BulkPairs(i, j)
        ]

    List.concat
        [
            [ Catalyst, 1.9605e-7; ActiveSite, 2.67873e-8; Cocatalyst, 0.001 ]
            byMonomer Free [ 0.131405; 0.192791; 0.00137864 ]
            [ Hydrogen, 0.000158992 ]
            byMonomer Live [ 4.77522e-6; 9.04842e-7; 3.58706e-8 ]
            [ Bulk, 6.34621e-5 ]
            liveUnits Ethylene [ 0.0503107; 0.0129275; 0.000405435 ]
            liveUnits Propylene [ 0.00953077; 0.00244995; 7.68049e-5 ]
            liveUnits Diene [ 0.000377925; 9.71093e-5; 3.08142e-6 ]
            byMonomer BulkUnits [ 0.668595; 0.171809; 0.00538836 ]
            List.zip pairs [ 14087.7; 3619.71; 113.537; 930.209; 29.171; 0.920374 ]
        ]

let private number (monomer: Monomer) = 1 + List.findIndex ((=) monomer) monomers

/// The paper's symbols: P, Q and R are the live chains that end in monomer 1, 2 and 3.
let private nameOf (species: Species) =
    let letter last = "PQR"[number last - 1]

    match species with
    | Catalyst -> "C1"
    | ActiveSite -> "C2"
    | Cocatalyst -> "Al"
    | Hydrogen -> "H2"
    | Free monomer -> $"M{number monomer}"
    | Live last -> $"{letter last}0"
    | LiveUnits(last, unit) -> $"{letter last}{number unit}"
    | Bulk -> "B0"
    | BulkUnits unit -> $"B{number unit}"
    | BulkPairs(first, second) -> $"B{number first}{number second}"

let private declareRateConstants (model: ModelDraft) : string -> Expr =
    let scaled = [ for name, value, _, text in rateConstants -> model.Parameter(name, value, "", text, min = 0.0) ]
    let factors = [ for name, _, factor, _ in rateConstants -> name, model.Constant($"s_{name}", factor) ]
    let constants = List.map2 (fun (name, factor: Expr) (k: Expr) -> name, factor * k) factors scaled |> Map
    fun name -> constants[name]

let private declareOutputs (model: ModelDraft) (amount: Species -> Expr) (weight: Map<Monomer, Expr>) (tau: Expr) =
    let massOf monomer = weight[monomer] * amount (BulkUnits monomer)
    let mass = List.sumBy massOf monomers

    let squaredMass =
        List.allPairs monomers monomers
        |> List.sumBy (fun (i, j) -> weight[i] * weight[j] * amount (BulkPairs(min i j, max i j)))

    model.Output("XM1", massOf Ethylene / mass, "", "Ethylene mass fraction")
    model.Output("XM3", massOf Diene / mass, "", "Diene mass fraction")
    model.Output("Pr", mass / tau, "g/(L.h)", "Production rate")
    model.Output("Mw", squaredMass / mass, "g/mol", "Weight-average molecular weight")

let define () : ModelDefinition =
    let model = ModelDraft "Epdm"
    let k = declareRateConstants model
    let tau = model.Constant("tau", 0.5, "h", "Residence time")
    let weight = Map [ for monomer, mass in molarMasses -> monomer, model.Constant($"w{number monomer}", mass) ]
    let feed =
        Map
            [
                for species, value in feeds -> species, model.Input($"{nameOf species}f", value, "mol/L", "Feed")
            ]
    let states = Map [ for species, start in startValues -> species, model.State(nameOf species, start) ]
    let amount species = states[species]
    let made = production amount (scheme k)

    // Equation (4).
    for KeyValue(species, state) in states do
        let fed = feed.TryFind species |> Option.defaultValue Expr.Zero
        model.Der(state, (fed - state) / tau + made species)

    declareOutputs model amount weight tau
    model.Build()
