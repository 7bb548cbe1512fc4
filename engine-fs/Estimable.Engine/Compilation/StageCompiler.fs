namespace Estimable.Engine.Compilation

open System.Collections.Generic
open Estimable.Engine.Modeling
open Estimable.Engine.Compilation.Pieces

/// Compiles the linear solve of a Rosenbrock stage, which takes the rates in the input area to the increment in the
/// output area, and the error norm of a block.
/// `factors` is where the shared area holds the factorisation, as `StageMatrix` writes it.
[<Sealed>]
type internal StageCompiler(g: Graph, layout: Layout, emitter: Emitter, pattern: LuPattern, factors: int) =
    let n = pattern.Order.Length
    let nothingStored = Dictionary<int, Slot>()
    let load slot = g.Load(slot, Depends.State)
    let shared index = load (Slot.number Area.Shared index)
    let addProduct sum (a, b) = g.Add(sum, g.Multiply(a, b))

    /// Forward and back substitution. A small system stays in registers; a larger one goes through the output,
    /// which is aligned where the stack is not.
    let solve (name: string) (slotOf: Area -> int -> Slot) (rightHandSide: int -> int) =
        let statements = List<Statement>()
        let solved = Array.zeroCreate<int> n
        let inRegisters = n <= 12

        let substitute (start: int) (entries: int[]) =
            entries
            |> Array.fold (fun sum at -> addProduct sum (shared (factors + at), solved[pattern.Columns[at]])) start

        let keep state value isFinal =
            if isFinal || not inRegisters then
                statements.Add { Target = slotOf Area.Output state; Value = value }

            solved[state] <- if inRegisters then value else load (slotOf Area.Output state)

        for row in 0 .. n - 1 do
            let state, diagonal = pattern.Order[row], pattern.Diagonals[row]
            let sum = substitute (rightHandSide state) [| pattern.Starts[row] .. diagonal - 1 |]
            keep state (g.Multiply(sum, shared (factors + diagonal))) false

        for row in n - 1 .. -1 .. 0 do
            let state, upper = pattern.Order[row], [| pattern.Starts[row + 1] - 1 .. -1 .. pattern.Diagonals[row] + 1 |]

            if inRegisters || upper.Length > 0 then
                keep state (substitute solved[state] upper) true

        emitter.Kernel(name, statements.ToArray(), nothingStored)

    /// Σ sign · a · b over some of a row's entries, added to `start`.
    let addSigned (start: int) (entries: Entry[]) (factorsOf: Entry -> int * int) =
        let sumOf sign from =
            entries
            |> Array.filter (fun e -> e.Sign = sign)
            |> Array.map factorsOf
            |> Array.fold addProduct from
        g.Subtract(sumOf 1.0 start, sumOf -1.0 g.Zero)

    /// `results` is where the shared area holds the Jacobian program's values.
    member _.ForStates(jacobian: Jacobian, results: int) : Kernel =
        let length = Lanes.vectorsFor n

        let rightHandSide state =
            let carry = load (Slot.number Area.Block (int Register.Carry * length * Lanes.width + state))
            let inTime = jacobian.Rows[state] |> Array.filter (fun entry -> entry.Column = n)
            addSigned (g.Add(carry, load (Slot.number Area.Input state))) inTime (fun entry ->
                shared (results + entry.Result), shared layout.TimeWeight)

        solve "SolveStates" Slot.number rightHandSide

    /// The derivative of the states' stage equation, so the same matrix serves. Differentiating J adds (dJ) k, with
    /// the states' increment k in the slopes area and dJ at `results` in the block (Sandu, Daescu and Carmichael 2003).
    member _.ForDirections(jacobian: Jacobian, results: int, varies: bool[]) : Kernel =
        let factorsOf (entry: Entry) =
            load (Slot.vector Area.Block (results + entry.Result)),
            if entry.Column = n then
                shared layout.TimeWeight
            else
                load (Slot.number Area.Slopes entry.Column)

        let rightHandSide state =
            let carry = load (Slot.vector Area.Block (int Register.Carry * n + state))
            let varying = jacobian.Rows[state] |> Array.filter (fun entry -> varies[entry.Result])
            addSigned (g.Add(carry, load (Slot.vector Area.Input state))) varying factorsOf

        solve "SolveDirections" Slot.vector rightHandSide

    /// For each direction, the sum of the squared errors in the input area, each over its tolerance.
    member _.ErrorOfDirections() : Kernel =
        let size (register: Register) state =
            g.Apply(Unary.Abs, load (Slot.vector Area.Block (int register * n + state)))
        let halfRelative = g.Multiply(g.Number 0.5, shared layout.Relative)

        let add sum state =
            let tolerance =
                addProduct
                    (shared (layout.Floors + state))
                    (halfRelative, g.Add(size Register.Current state, size Register.Next state))
            let ratio = g.Divide(load (Slot.vector Area.Input state), tolerance)
            addProduct sum (ratio, ratio)

        let sum = Array.fold add g.Zero [| 0 .. n - 1 |]
        emitter.Kernel("Error", [| { Target = Slot.vector Area.Block layout.Error; Value = sum } |], nothingStored)
