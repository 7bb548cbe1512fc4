namespace Estimable.Engine.Compilation

open System.Collections.Generic
open Estimable.Engine.Compilation.Pieces

/// The weighted sums of stages that the two methods need, for the states or for one block of directions.
type internal StageSums =
    {
        /// For each Rosenbrock stage: its `Point` and `Carry`, from the stages before it.
        Implicit: Kernel[]
        /// `Next`, from the last Rosenbrock stage.
        ImplicitNext: Kernel
        /// For each explicit stage but the first: its `Point`, which for the last stage is `Next`.
        Explicit: Kernel[]
        /// The explicit error estimate, put where the Rosenbrock method has its own: in the eighth stage.
        ExplicitError: Kernel
        /// `Point`, from the stages and the interpolation weights.
        Interpolate: Kernel
    }

module internal StageSums =
    /// `kernel` gets a function that writes the statements for one row, given that row's slot in each register.
    let private create (g: Graph) (layout: Layout) (kernel: ((Register -> Slot) -> Statement[]) -> Kernel) =
        let shared index = g.Load(Slot.number Area.Shared index, Depends.State)
        let stage (j: int) : Register = enum (int Register.Stages + j)

        let sums (results: (Register -> int) -> (Register * int) list) =
            kernel (fun slotOf ->
                let load register = g.Load(slotOf register, Depends.State)
                [| for register, value in results load -> { Target = slotOf register; Value = value } |])

        let blend (load: Register -> int) (start: int) (weights: int[]) =
            weights
            |> Array.mapi (fun j w -> g.Multiply(w, load (stage j)))
            |> Array.fold (fun sum term -> g.Add(sum, term)) start

        let numbers (weights: float[]) = Array.map g.Number weights
        let scaled load (weights: float[]) (factor: int) =
            g.Multiply(blend load g.Zero (numbers weights), shared factor)
        let afterStage (load: Register -> int) j = g.Add(load Register.Point, load (stage j))

        let implicitStage i (load: Register -> int) =
            let fromCurrent weights = blend load (load Register.Current) (numbers weights)

            let point, carried =
                if i = Rodas.Stages then
                    fromCurrent Rodas.checkedWeights, Array.map (~-) Rodas.checkedSlopes
                else
                    (if i < Rodas.a.Length then fromCurrent Rodas.a[i] else afterStage load (i - 1)), Rodas.c[i]

            [ Register.Point, point; Register.Carry, scaled load carried layout.InverseStep ]

        let explicitStage i (load: Register -> int) =
            let target = if i = Tsitouras.Stages - 1 then Register.Next else Register.Point
            [ target, g.Add(load Register.Current, scaled load Tsitouras.a[i] layout.Step) ]

        let weights = Array.init Rodas.Stages (fun j -> shared (layout.Weights + j))

        {
            Implicit = Array.init (Rodas.Stages + 1) (implicitStage >> sums)
            ImplicitNext = sums (fun load -> [ Register.Next, afterStage load (Rodas.Stages - 1) ])
            Explicit = Array.init (Tsitouras.Stages - 1) (fun i -> sums (explicitStage (i + 1)))
            ExplicitError = sums (fun load -> [ stage (Rodas.Stages - 1), scaled load Tsitouras.error layout.Step ])
            Interpolate = sums (fun load -> [ Register.Point, blend load (load Register.Current) weights ])
        }

    /// Sums over registers of `length` vectors each.
    let ofVectors (g: Graph) (layout: Layout) (emitter: Emitter) (length: int) : StageSums =
        create g layout (fun row ->
            emitter.Loop("Sum", row (fun register -> Slot.vector Area.Block (int register * length)), length))

    /// The states are stored one by one, and a vector load must wait for such stores. For a few states that wait
    /// costs more than the vector saves.
    let ofStates (g: Graph) (layout: Layout) (emitter: Emitter) (states: int) : StageSums =
        let length = Lanes.vectorsFor states
        let slotOf state (register: Register) = Slot.number Area.Block (int register * length * Lanes.width + state)

        if states > 5 then
            ofVectors g layout emitter length
        else
            create g layout (fun row ->
                emitter.Kernel("Sum", Array.init states (slotOf >> row) |> Array.concat, Dictionary()))
