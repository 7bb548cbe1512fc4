namespace Estimable.Engine.Compilation

open System.Collections.Generic
open Estimable.Engine.Modeling

/// A derivative of a rate that is not always zero: `Sign` times the Jacobian program's result number `Result`.
[<Struct>]
type internal Entry =
    {
        /// A state, or the number of states for time.
        Column: int
        Result: int
        Sign: float
    }

/// The rates' derivatives with respect to the states and time.
type internal Jacobian =
    {
        Rows: Entry[][]
        /// The distinct formulas among the entries. Mass balances repeat each one, often with the other sign.
        Formulas: int[]
    }

module internal Jacobian =
    let create (g: Graph) (model: ModelGraph) : Jacobian =
        let columnOf = Dictionary<int, int>()
        Array.append model.States [| model.Time |]
        |> Array.iteri (fun column node -> columnOf[node] <- column)
        let resultOf = Dictionary<int, int>()

        let entry (term: Differentiation.Term) =
            let formula, sign =
                match g[term.Slope] with
                | Node.Apply(Unary.Negate, inner) -> inner, -1.0
                | _ -> term.Slope, 1.0

            resultOf.TryAdd(formula, resultOf.Count) |> ignore
            { Column = columnOf[term.Source]; Result = resultOf[formula]; Sign = sign }

        let rows = Differentiation.gradients g model.Rates |> Array.map (Array.map entry)
        let formulas = Array.zeroCreate resultOf.Count

        for pair in resultOf do
            formulas[pair.Value] <- pair.Key

        { Rows = rows; Formulas = formulas }
