/// The balances of a Ziegler-Natta terpolymerisation, derived from its reactions by the method of moments.
///
/// A chain holds n₁, n₂ and n₃ units of the three monomers. The moments of a population are its sums of 1, of nᵢ and
/// of nᵢnⱼ. Live chains are told apart by their last unit. The bulk is all chains, live and dead, so no dead moments
/// are needed, and the end of a chain's life changes no bulk moment.
module internal Estimable.Plants.Terpolymerisation

open Estimable.Engine.Modeling

type Monomer =
    | Ethylene
    | Propylene
    | Diene

let monomers: Monomer list = [ Ethylene; Propylene; Diene ]

/// What has a balance.
type Species =
    | Catalyst
    | ActiveSite
    | Cocatalyst
    | Hydrogen
    | Free of Monomer
    /// The number of live chains with this last unit.
    | Live of last: Monomer
    /// Their units of one monomer.
    | LiveUnits of last: Monomer * Monomer
    | Bulk
    | BulkUnits of Monomer
    /// The sum of nᵢnⱼ over the bulk, for i ≤ j.
    | BulkPairs of Monomer * Monomer

/// What a chain's death leaves at its site.
type Remnant =
    | VacantSite
    | NewChain of first: Monomer

/// A reaction with its rate constant. `by` is a second reactant, where there is one.
type Reaction =
    | Activation of k: Expr
    | Deactivation of by: Monomer option * k: Expr
    | Initiation of first: Monomer * k: Expr
    | Propagation of last: Monomer * added: Monomer * k: Expr
    | Termination of by: Monomer option * k: Expr
    | Transfer of by: Species * leaving: Remnant * k: Expr

/// What a reaction adds to the rate of each species that it touches.
type private Terms = (Species * Expr) list

// The new chain has n = 1 in its monomer and 0 in the others, so each of its moments is 1 or 0.
let private birth (first: Monomer) (rate: Expr) : Terms =
    (Free first, -rate)
    :: [
        for moment in [ Live first; LiveUnits(first, first); Bulk; BulkUnits first; BulkPairs(first, first) ] ->
            moment, rate
    ]

let private liveMoments (last: Monomer) : Species list = Live last :: [ for unit in monomers -> LiveUnits(last, unit) ]

// Every live chain dies at this frequency, whatever its length.
let private death (amount: Species -> Expr) (frequency: Expr) : Terms =
    [ for moment in List.collect liveMoments monomers -> moment, -(frequency * amount moment) ]

// Adding one unit of monomer a raises nₐ by 1, nₐnⱼ by nⱼ, and nₐ² by 2nₐ + 1. The chain now ends in a.
let private growth (amount: Species -> Expr) (last: Monomer) (added: Monomer) (frequency: Expr) : Terms =
    let flow moment = frequency * amount moment
    let rate = flow (Live last)

    [
        Free added, -rate
        LiveUnits(added, added), rate
        BulkUnits added, rate

        for other in monomers do
            let units = flow (LiveUnits(last, other))
            BulkPairs(min added other, max added other), (if other = added then 2.0 * units + rate else units)

        if added <> last then
            for before, after in List.zip (liveMoments last) (liveMoments added) do
                before, -flow before
                after, flow before
    ]

// A monomer is consumed only where it enters a chain: what the side reactions take of it is negligible.
let private termsOf (amount: Species -> Expr) (reaction: Reaction) : Terms =
    let frequency by (k: Expr) = by |> Option.fold (fun k monomer -> k * amount (Free monomer)) k

    match reaction with
    | Activation k -> [ Catalyst, -(k * amount Catalyst); ActiveSite, k * amount Catalyst ]
    | Deactivation(by, k) -> [ Catalyst, -(frequency by k * amount Catalyst) ]
    | Initiation(first, k) ->
        let rate = k * amount (Free first) * amount ActiveSite
        (ActiveSite, -rate) :: birth first rate
    | Propagation(last, added, k) -> growth amount last added (k * amount (Free added))
    | Termination(by, k) -> death amount (frequency by k)
    | Transfer(by, leaving, k) ->
        let rate = k * amount by * List.sumBy (Live >> amount) monomers

        [
            yield! death amount (k * amount by)

            if not by.IsFree then
                by, -rate

            match leaving with
            | VacantSite -> ActiveSite, rate
            | NewChain first -> yield! birth first rate
        ]

/// The net rate at which the reactions make each species.
let production (amount: Species -> Expr) (scheme: Reaction list) : Species -> Expr =
    let terms = List.collect (termsOf amount) scheme
    fun species -> terms |> List.filter (fst >> (=) species) |> List.sumBy snd
