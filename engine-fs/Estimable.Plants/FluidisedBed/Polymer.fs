/// Two single-site catalysts and the ethylene-butene copolymer that they make (Sirohi and Choi 1996, Tables 1 and 2,
/// eq. A5). Catalyst A is the old one and B the new. Time is in hours.
///
/// Chains live for a fraction of a second, so their ends are at equilibrium and their lengths follow Flory's
/// distribution. The moments are those of the finished chains' molar masses, summed over the bed.
module internal Estimable.Plants.FluidisedBed.Polymer

open Estimable.Engine.Modeling

/// What the catalysts feel of the reactor. Concentrations are in mol/L.
type Surroundings = { Ethylene: Expr; Butene: Expr; Hydrogen: Expr; Kelvin: Expr }

/// Monomers and hydrogen in mol/h, polymer in kg/h.
type Turnover = { Ethylene: Expr; Butene: Expr; Hydrogen: Expr; Polymer: Expr }

/// Per hour, at the bed's temperature.
type private RateConstants = { K11: Expr; K12: Expr; K21: Expr; K22: Expr; Kh: Expr; Kd: Expr }

/// One catalyst's states, and the rates at which each is fed or formed, less any decay.
type private Catalyst = { Moments: Expr[]; Sources: (Expr * Expr)[]; Turnover: Turnover }

/// kg/mol.
let private ethyleneMass, buteneMass = 0.02805, 0.05611

/// The active catalyst and the three moments of a bed that holds only catalyst A, at the nominal conditions.
let private usualSizes = [| 25.74; 16.0; 800.0; 8e4 |]

let private baseConstants (draft: ModelDraft) (kelvin: Expr) : RateConstants =
    let arrhenius (name: string) (factor: float) (energy: float) (unit: string) (description: string) =
        3600.0
        * draft.Parameter(name, Expr.Of factor, unit, description, min = 0.0)
        * exp (-energy / (1.987 * kelvin))

    {
        K11 = arrhenius "k11" 4.49e10 7000.0 "L/(mol.s)" "Ethylene adds to an ethylene end"
        K12 = arrhenius "k12" 1.50e9 7000.0 "L/(mol.s)" "Butene adds to an ethylene end"
        // Table 2 prints 4.49e9, with which more k12 lowers production and Mw at any gas composition, against Table 3.
        K21 = arrhenius "k21" 4.49e10 7000.0 "L/(mol.s)" "Ethylene adds to a butene end"
        K22 = arrhenius "k22" 5.96e8 7000.0 "L/(mol.s)" "Butene adds to a butene end"
        Kh = arrhenius "kh" 1.60e9 8000.0 "(L/mol)^0.5/s" "Transfer to hydrogen"
        Kd = arrhenius "kd" 1.6e-4 1000.0 "1/s" "Deactivation"
    }

let private multiplier (draft: ModelDraft) (name: string) (description: string) =
    draft.Parameter(name, Expr.Of 1.0, description = description, min = 0.01, max = 100.0)

/// The three multipliers that customise the model to a plant.
let private customised (draft: ModelDraft) (k: RateConstants) : RateConstants =
    let factor (name: string) = multiplier draft $"phi{name}A" $"Correction of k{name}, for both catalysts"
    { k with K11 = k.K11 * factor "11"; K12 = k.K12 * factor "12"; Kh = k.Kh * factor "h" }

/// Table 5.
let private relativeToOld (draft: ModelDraft) (k: RateConstants) : RateConstants =
    let factor (name: string) = multiplier draft $"phi{name}" $"k{name} of catalyst B over that of A"

    {
        K11 = k.K11 * factor "11"
        K12 = k.K12 * factor "12"
        K21 = k.K21 * factor "21"
        K22 = k.K22 * factor "22"
        Kh = k.Kh * factor "h"
        Kd = k.Kd * factor "d"
    }

/// `share` is 1 for the catalyst that fills the bed at the start, and 0 for the other.
let private catalyst
    (draft: ModelDraft)
    (gas: Surroundings)
    (siteDensity: Expr)
    (name: string, share: float, k: RateConstants)
    =
    let state i (prefix: string) (unit: string) (what: string) =
        let size = usualSizes[i]
        draft.State(prefix + name, Expr.Of(share * size), unit, $"{what}, catalyst {name}", min = 0.0, nominal = size)

    let feed = draft.Input($"qc{name}", Expr.Of(share * 10.0), "g/h", $"Feed of catalyst {name}", min = 0.0)
    let active = state 0 "X" "g" "Active mass"
    let moments =
        [|
            state 1 "mu0" "mol" "Chains"
            state 2 "mu1" "kg" "Polymer"
            state 3 "mu2" "kg2/mol" "Second moment"
        |]

    // Per site and hour.
    let buteneEnds = k.K12 * gas.Butene / (k.K12 * gas.Butene + k.K21 * gas.Ethylene)
    let ethylene = (k.K11 * (1.0 - buteneEnds) + k.K21 * buteneEnds) * gas.Ethylene
    let butene = (k.K12 * (1.0 - buteneEnds) + k.K22 * buteneEnds) * gas.Butene
    let transfer = k.Kh * sqrt gas.Hydrogen
    let growth = ethyleneMass * ethylene + buteneMass * butene
    let chains = transfer + k.Kd
    let sites = siteDensity * active

    {
        Moments = moments
        Sources =
            [|
                active, feed - k.Kd * active
                moments[0], sites * chains
                moments[1], sites * growth
                moments[2], sites * 2.0 * growth * growth / chains
            |]
        Turnover =
            {
                Ethylene = sites * ethylene
                Butene = sites * butene
                Hydrogen = sites * transfer
                Polymer = sites * growth
            }
    }

let private declareProperties (draft: ModelDraft) (old: Catalyst) (fresh: Catalyst) (bound: Expr) =
    let moment order = old.Moments[order] + fresh.Moments[order]
    let drop = draft.Constant("densityDrop", Expr.Of 0.1691, "g/cm3", "Factor of the density correlation (fitted)")
    let power =
        draft.Constant("densityPower", Expr.Of 0.415, description = "Exponent of the density correlation (fitted)")
    draft.Output("Mn", moment 1 / moment 0, "kg/mol", "Number-average molar mass")
    draft.Output("Mw", moment 2 / moment 1, "kg/mol", "Weight-average molar mass")
    draft.Output("MI", (moment 2 / moment 1 / 100.0) ** -3.5, "g/(10 min)", "Melt index, by an assumed power law")
    draft.Output("density", 0.966 - drop * (bound / moment 1) ** power, "g/cm3", "Density of the polymer")
    draft.Output("shareA", old.Moments[1] / moment 1, description = "Mass fraction made by catalyst A")

/// Declares the nine states. `washout` turns the rate of polymerisation into 1/τ, which is returned beside it.
let declare (draft: ModelDraft) (gas: Surroundings) (washout: Expr -> Expr) : Turnover * Expr =
    let siteDensity =
        draft.Constant("sites", Expr.Of 7.295e-8, "mol/g", "Sites on fresh catalyst (fitted to 4 h in the bed)")
    let oldConstants = customised draft (baseConstants draft gas.Kelvin)
    let old = catalyst draft gas siteDensity ("A", 1.0, oldConstants)
    let fresh = catalyst draft gas siteDensity ("B", 0.0, relativeToOld draft oldConstants)
    let bound = draft.State("bound", Expr.Of 34.7, "kg", "Butene bound in the polymer", min = 0.0, nominal = 34.7)
    let both (part: Turnover -> Expr) = part old.Turnover + part fresh.Turnover
    let total =
        {
            Ethylene = both _.Ethylene
            Butene = both _.Butene
            Hydrogen = both _.Hydrogen
            Polymer = both _.Polymer
        }
    let leaving = washout total.Polymer

    for state, source in Array.concat [ old.Sources; fresh.Sources; [| bound, buteneMass * total.Butene |] ] do
        draft.Der(state, source - leaving * state)

    declareProperties draft old fresh bound
    total, leaving
