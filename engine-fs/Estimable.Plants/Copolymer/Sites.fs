/// The Ziegler-Natta kinetics of one type of catalyst site, by the method of moments. All constants are assumed.
///
///     potential -> vacant -> live chain -> dead chain + vacant site     (activation, initiation, transfer)
///     live chain + impurity -> dead chain + poisoned site               (the site recovers slowly)
///     live chain -> dead chain                                          (the site is lost)
///
/// Monomer 1 is ethylene and 2 is butene. Y0, Y1, Y2 are the moments of the live chains' lengths, X0, X1, X2 those
/// of the dead chains, and B1, B2 the monomer bound in either. All are amounts in the whole bed.
module internal Estimable.Plants.Copolymer.Sites

open Estimable.Engine.Modeling

/// What sets one site type apart. Rate constants are in m3/(mol.s) at 360 K.
type SiteType =
    {
        Suffix: string
        /// Butene adds to a chain that ends in ethylene.
        Kp12: float
        Kp22: float
        TransferToHydrogen: float
        TransferToButene: float
        /// At the base grade: potential, vacant and poisoned sites.
        StartSites: float[]
        StartLive: float[]
        StartDead: float[]
        StartBound: float[]
    }

/// Long chains with little butene.
let first: SiteType =
    {
        Suffix = "a"
        Kp12 = 2e-3
        Kp22 = 1.5e-3
        TransferToHydrogen = 1.4e-4
        TransferToButene = 6e-6
        StartSites = [| 0.12782; 0.241293; 0.355725 |]
        StartLive = [| 3.58435; 11376.0; 7.21983e7 |]
        StartDead = [| 396.293; 1.25775e6; 7.98239e9 |]
        StartBound = [| 1.25955e6; 9578.16 |]
    }

/// Short chains with much butene.
let second: SiteType =
    {
        Suffix = "b"
        Kp12 = 15e-3
        Kp22 = 6.2e-3
        TransferToHydrogen = 3.7e-4
        TransferToButene = 4e-5
        StartSites = [| 0.12782; 0.600976; 0.321327 |]
        StartLive = [| 3.23775; 3848.18; 9.14355e6 |]
        StartDead = [| 992.714; 1.17988e6; 2.80347e9 |]
        StartBound = [| 1.12136e6; 62364.2 |]
    }

/// What the sites feel of the reactor.
type Surroundings =
    {
        Ethylene: Expr
        Butene: Expr
        Hydrogen: Expr
        Impurity: Expr
        /// The Arrhenius factor of propagation, which is 1 at 360 K.
        Propagation: Expr
        /// The same for chain transfer.
        Transfer: Expr
        /// In kg/s.
        CatalystFeed: Expr
        /// The part of the bed that is discharged per second.
        Turnover: Expr
    }

/// What a site type takes from the gas, in mol/s.
type Uptake = { OfEthylene: Expr; OfButene: Expr; OfHydrogen: Expr; OfImpurity: Expr }

/// The states of one site type. They are declared first, because the bed's weight and so its turnover depend on them.
type Site(draft: ModelDraft, kind: SiteType) =
    let state (start: float) (name: string) (description: string) =
        draft.State(
            name + kind.Suffix,
            Expr.Of start,
            "mol",
            $"{description}, site type {kind.Suffix}",
            nominal = start
        )

    let constant (name: string) (value: float) (unit: string) (description: string) =
        draft.Parameter(name + kind.Suffix, Expr.Of value, unit, $"{description}, site type {kind.Suffix}", min = 0.0)

    let bimolecular name value description = constant name value "m3/(mol.s)" description

    let loading = constant "acat" 0.274 "mol/kg" "Potential sites in fresh catalyst"
    let ka = constant "ka" 5e-3 "1/s" "Activation"
    let ki = bimolecular "ki" 4e-4 "Initiation by ethylene"
    let kp11 = bimolecular "kp11" 0.085 "Ethylene after ethylene"
    let kp12 = bimolecular "kp12" kind.Kp12 "Butene after ethylene"
    let kp21 = bimolecular "kp21" 0.064 "Ethylene after butene"
    let kp22 = bimolecular "kp22" kind.Kp22 "Butene after butene"
    let kfH = bimolecular "kfH" kind.TransferToHydrogen "Transfer to hydrogen"
    let kf1 = bimolecular "kf1" 2.1e-6 "Transfer to ethylene"
    let kf2 = bimolecular "kf2" kind.TransferToButene "Transfer to butene"
    let kd = constant "kd" 1e-4 "1/s" "Deactivation"
    let kI = bimolecular "kI" 4e-3 "Poisoning"
    let kr = constant "kr" 3e-4 "1/s" "Recovery from poisoning"

    let potential = state kind.StartSites[0] "Np" "Potential sites"
    let vacant = state kind.StartSites[1] "Nv" "Vacant sites"
    let poisoned = state kind.StartSites[2] "Nq" "Poisoned sites"
    let live = Array.init 3 (fun k -> state kind.StartLive[k] $"Y{k}" $"Live moment {k}")
    let dead = Array.init 3 (fun k -> state kind.StartDead[k] $"X{k}" $"Dead moment {k}")
    let boundEthylene = state kind.StartBound[0] "B1" "Bound ethylene"
    let boundButene = state kind.StartBound[1] "B2" "Bound butene"

    member _.BoundEthylene: Expr = boundEthylene
    member _.BoundButene: Expr = boundButene

    /// A moment of all chains, live and dead.
    member _.Moment(order: int) : Expr = live[order] + dead[order]

    /// Gives each state its rate.
    member _.Balance(around: Surroundings) : Uptake =
        let balance (amount: Expr) (made: Expr) = draft.Der(amount, made - around.Turnover * amount)

        // The terminal model, with the chain ends in equilibrium. These are frequencies per live chain.
        let endsInEthylene = kp21 * around.Ethylene / (kp21 * around.Ethylene + kp12 * around.Butene)
        let average (afterEthylene: Expr) (afterButene: Expr) =
            afterButene + endsInEthylene * (afterEthylene - afterButene)
        let addsEthylene = around.Propagation * average kp11 kp21 * around.Ethylene
        let addsButene = around.Propagation * average kp12 kp22 * around.Butene
        let grows = addsEthylene + addsButene
        let toHydrogen = around.Transfer * kfH * around.Hydrogen
        let transfers = toHydrogen + around.Transfer * (kf1 * around.Ethylene + kf2 * around.Butene)
        let poisons = kI * around.Impurity
        let ends = transfers + poisons + kd

        let started = ki * around.Ethylene * vacant
        let adsorbed = poisons * live[0] - kr * poisoned
        let ethyleneBound = started + addsEthylene * live[0]

        balance potential (loading * around.CatalystFeed - ka * potential)
        balance vacant (ka * potential + transfers * live[0] + kr * poisoned - started - kd * vacant)
        balance poisoned adsorbed
        balance live[0] (started - ends * live[0])
        balance live[1] (started + grows * live[0] - ends * live[1])
        balance live[2] (started + grows * (2.0 * live[1] + live[0]) - ends * live[2])
        Array.iter2 (fun (ended: Expr) (growing: Expr) -> balance ended (ends * growing)) dead live
        balance boundEthylene ethyleneBound
        balance boundButene (addsButene * live[0])

        {
            OfEthylene = ethyleneBound
            OfButene = addsButene * live[0]
            OfHydrogen = toHydrogen * live[0]
            OfImpurity = adsorbed
        }
